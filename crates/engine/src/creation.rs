//! Making a move: finding both sides, and refusing a pair that cannot work.

use std::path::{Path, PathBuf};

use jiff::Timestamp;
use rehome_files::Archive;
use rehome_model::{Handle, MoveId, Role};

use crate::accounts::restriction_of;
use crate::error::blocking;
use crate::moves::Outline;
use crate::view::{ErrorCode, NewMove};
use crate::work::Goal;
use crate::{Engine, Error, Result};

impl Engine {
    /// Makes a move, and starts reading its source. Nothing is written to any server.
    pub async fn create_move(&self, new: NewMove) -> Result<MoveId> {
        let [from] = new.from.as_slice() else {
            return Err(Error::new(
                ErrorCode::NotPossible,
                "Give one old account or one archive. Rehome cannot merge several yet.",
            ));
        };
        let (archive, old) = if is_path(from) {
            let path = PathBuf::from(from);
            (Some(blocking(move || Ok(Archive::open(&path)?)).await?), None)
        } else {
            (None, Some(self.find(from, Role::Source).await?))
        };
        let found = match &new.to {
            Some(address) => Some(self.find(address, Role::Destination).await?),
            None => None,
        };
        let old_software = old.as_ref().map(|old| &old.server.software);
        if let Some(restriction) = found.as_ref().and_then(|found| restriction_of(&found.server))
            && restriction.only_from.as_ref().is_none_or(|only| Some(only) != old_software)
        {
            return Err(Error::new(ErrorCode::NotPossible, restriction.message));
        }
        let old_handle = archive.as_ref().map(Archive::owner).or(old.as_ref().and_then(|old| old.handle.as_ref()));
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
            owner: owner.ok_or(rehome_files::Error::NoActor)?,
            source,
            archives: archive.iter().map(|archive| archive.path().to_owned()).collect(),
            destination,
        })?;
        let (id, work_lock) = (subject.id.clone(), subject.vault.lock()?);
        self.launch(subject, work_lock, Goal::Advance).map(|()| id)
    }
}

/// Whether the person meant a file. One that is not there should be reported as a missing file,
/// not looked up as a server.
fn is_path(text: &str) -> bool {
    let looks_like_one =
        text.starts_with(['/', '.', '~', '\\']) || [".zip", ".gz", ".tar", ".json"].iter().any(|it| text.ends_with(it));
    Path::new(text).exists()
        || Path::new(text).is_absolute()
        || (looks_like_one && !text.contains("://") && !text.contains('@'))
}

fn ensure_different(old: Option<&Handle>, new: Option<&Handle>) -> Result<()> {
    match old.filter(|_| old == new) {
        Some(handle) => Err(Error::new(
            ErrorCode::SameAccount,
            format!("Both sides are @{handle}. Give the account that you are moving to as the new one."),
        )),
        None => Ok(()),
    }
}
