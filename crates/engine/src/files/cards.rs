//! What the Accounts screen says about files.

use rehome_files::import::{Import, Part};
use rehome_messages::phrase;
use rehome_model::{ListKind, MediaLocation, Profile, Record, limits};

use crate::accounts::{ability, data_url};
use crate::error::blocking;
use crate::view::{Ability, FileAnswers, FileRow, FilesCard, Support};
use crate::{Engine, Result};

const FIRST_NAMES: usize = 5;
const PASSED_OVER: usize = 100;

impl Engine {
    /// What some files and folders hold, and what must be asked about them. Contacts no server.
    pub async fn inspect_files(&self, paths: Vec<String>, answers: FileAnswers) -> Result<FilesCard> {
        let (import, engine) = (self.open_new_files(&paths, &answers).await?, self.clone());
        let owner = import.parts().iter().find_map(Part::owner).or(answers.typed_owner()?);
        blocking(move || {
            let own = import.profiles().find(|(handle, _)| Some(handle) == owner.as_ref());
            let profile = match own.map(|(_, item)| item.record) {
                Some(Record::Profile(profile)) => *profile,
                _ => Profile::default(),
            };
            Ok(FilesCard {
                handle: owner.map(|owner| owner.to_string()),
                avatar: engine.avatar_of(&profile),
                name: profile.name,
                bytes: import.bytes(),
                files: rows_of(&import),
                passed_over: passed_over(&import),
                wants_owner: import.wants_owner(),
                abilities: abilities(&import),
            })
        })
        .await
    }

    fn avatar_of(&self, profile: &Profile) -> Option<String> {
        let picture = profile.avatar.as_ref().filter(|picture| picture.bytes <= limits::RECORD_BYTES)?;
        let MediaLocation::Archive { archive, entry } = &picture.location else { return None };
        let mut bytes = Vec::new();
        self.0.shelf.extract(archive, entry, &mut bytes).ok()?.ok()?;
        data_url(&bytes)
    }
}

/// Those that have something wrong with them come first, and say what.
pub(crate) fn passed_over(import: &Import) -> Vec<String> {
    let files = || import.passed_over().iter();
    let unusable = files().filter_map(|file| Some(format!("{}: {}", file.name, file.trouble.as_ref()?)));
    unusable
        .chain(files().filter(|file| file.trouble.is_none()).map(|file| file.name.clone()))
        .take(PASSED_OVER)
        .collect()
}

pub(crate) fn rows_of(import: &Import) -> Vec<FileRow> {
    let row = |part: &Part| FileRow {
        key: part.key.clone(),
        given: part.given.display().to_string(),
        name: part.name.clone(),
        holds: part.holds(),
        kind: part.list_kind().and_then(std::result::Result::ok),
        options: part.sheet().map(|sheet| sheet.options()).unwrap_or_default(),
        question: part.list_kind().and_then(std::result::Result::err),
        count: part.sheet().map(|sheet| sheet.len() as u64),
        first_names: part.sheet().map(|sheet| sheet.first_names(FIRST_NAMES)).unwrap_or_default(),
        remarks: part.remarks(),
    };
    import.parts().iter().map(row).collect()
}

fn abilities(import: &Import) -> Vec<Ability> {
    let may_be_follows =
        |part: &Part| part.is_complete_export() || matches!(part.list_kind(), Some(Ok(ListKind::Follows) | Err(_)));
    let lines = [
        Some(match import.parts_with_posts() > 0 {
            true => {
                ability(Support::Yes, phrase!("Your posts can be read from these files, even if the server is gone"))
            }
            false => ability(Support::No, phrase!("These files hold no posts")),
        }),
        (!import.parts().iter().any(may_be_follows)).then(|| {
            ability(
                Support::Partly,
                phrase!("The people you follow and block are in separate files. Add those too, if you have them"),
            )
        }),
        (import.owners().len() > 1)
            .then(|| ability(Support::Partly, phrase!("They are from more than one account, and would all be merged"))),
    ];
    lines.into_iter().flatten().collect()
}
