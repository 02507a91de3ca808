//! Making a move: finding both sides, and refusing a pair that cannot work.

use jiff::Timestamp;
use rehome_files::import::{Import, Part};
use rehome_messages::{phrase, say};
use rehome_model::{Handle, MoveId, Role};

use crate::accounts::restriction_of;
use crate::files::is_path;
use crate::jobs::Locks;
use crate::moves::Outline;
use crate::view::{ErrorCode, FileAnswers, NewMove};
use crate::work::Goal;
use crate::{Engine, Error, Result};

impl Engine {
    /// Makes a move, and starts reading its source. Nothing is written to any server.
    pub async fn create_move(&self, new: NewMove) -> Result<MoveId> {
        let (paths, addresses): (Vec<String>, Vec<String>) = new.from.into_iter().partition(|from| is_path(from));
        let import = self.open_new_files(&paths, &new.answers).await?;
        ensure_answered(&import)?;
        let files_owner = import.parts().iter().find_map(Part::owner).or(new.answers.typed_owner()?);
        let old = match addresses.as_slice() {
            [address] => Some(self.find(address, Role::Source).await?),
            [] if !paths.is_empty() => None,
            [] => {
                return Err(Error::new(
                    ErrorCode::NotPossible,
                    phrase!("Give your old account, or the files that you have from it."),
                ));
            }
            [one, other, ..] => {
                let message = say!(
                    "Neither {one} nor {other} is a file on this computer, and a move has only one old account. Check the names, or make a move for each.",
                    one,
                    other
                );
                return Err(Error::new(ErrorCode::NotPossible, message));
            }
        };
        let found = match &new.to {
            Some(address) => Some(self.find(address, Role::Destination).await?),
            None => None,
        };
        if let Some(new) = found.as_ref().map(|found| &found.server)
            && let Some(restriction) = restriction_of(new)
            && !old.as_ref().is_some_and(|old| new.pulls_from(&old.server))
        {
            return Err(Error::new(ErrorCode::NotPossible, restriction.message));
        }
        let old_handle = old.as_ref().map_or(files_owner.as_ref(), |old| old.handle.as_ref());
        ensure_different(old_handle, found.as_ref().and_then(|found| found.handle.as_ref()))?;

        let mut links = [None, None];
        for (link, (found, role)) in links.iter_mut().zip([(&old, Role::Source), (&found, Role::Destination)]) {
            if let Some(found) = found {
                *link = Some(self.signed_in_link(found, role).await?);
            }
        }
        let [source, destination] = links;
        let owner = source.as_ref().map(|link| &link.account.handle).or(old_handle).cloned();
        ensure_different(owner.as_ref(), destination.as_ref().map(|link| &link.account.handle))?;
        let subject = self.save_new_move(Outline {
            created: Timestamp::now(),
            practice: new.practice,
            owner,
            source,
            files: paths.iter().map(std::path::absolute).collect::<std::io::Result<_>>()?,
            // By key, which holds in any working folder.
            answers: FileAnswers { kinds: import.answers(), ..new.answers },
            appearances: import.appearances(),
            destination,
        })?;
        // Beside a live account, the files are read after it, which may be hours from now.
        if subject.outline.source.is_none() {
            self.0.shelf.reuse_once(&subject.outline.files);
        }
        let (id, work_lock) = (subject.id.clone(), subject.vault.lock()?);
        self.launch(subject, Locks { _work: work_lock, _account: None }, Goal::Advance).map(|()| id)
    }
}

fn ensure_answered(import: &Import) -> Result<()> {
    let question = |part: &Part| {
        let names = part.sheet()?.first_names(3);
        let start = (!names.is_empty()).then(|| say!("It begins with {names}.", names = names.join(", ")));
        let question = part.list_kind()?.err()?;
        Some(start.into_iter().fold(question, |question, start| format!("{question} {start}")))
    };
    let questions: Vec<String> = import.parts().iter().filter_map(question).collect();
    if questions.is_empty() { Ok(()) } else { Err(Error::new(ErrorCode::Question, questions.join("\n"))) }
}

fn ensure_different(old: Option<&Handle>, new: Option<&Handle>) -> Result<()> {
    match old.filter(|_| old == new) {
        Some(handle) => Err(Error::new(
            ErrorCode::SameAccount,
            say!("Both sides are @{handle}. Give the account that you are moving to as the new one.", handle),
        )),
        None => Ok(()),
    }
}
