//! A new server that pulls by itself: Rehome writes nothing, and checks what the person's import did.
//!
//! The new account's export is read with its own token, and compared with the vault. The server's
//! oracle says which post is a copy of which, so old links are checked by the same step.

mod export;
mod judge;

use futures_util::{StreamExt, TryStreamExt, stream};
use jiff::Timestamp;
use rehome_fediverse::Source;
use rehome_messages::{say, say_count};
use rehome_model::{Outcome, limits};
use rehome_vault::Verdict;

use self::export::Expected;
use super::{Side, Worker};
use crate::view::{Activity, ErrorCode, Stage, Verification};
use crate::{Error, Result};

impl Worker {
    /// Checks the import, and returns the stage that the move is then in.
    pub(super) async fn check_import(&self, new: &Side<dyn Source>) -> Result<Stage> {
        let standing = self.subject.standing()?;
        let (export, expected) = self.look_at_import(new).await?;
        let has_posts = expected.iter().any(|it| it.item.record.as_post().is_some());
        let is_first_look = !standing.import_awaited;
        let shows_import =
            |it: &Expected| export.holds(it) && (it.copy_url.is_some() || (!has_posts && !is_first_look));
        if standing.verification.is_none() && !expected.is_empty() && !expected.iter().any(shows_import) {
            // What is there before the import is the person's own, and no sign of it.
            for it in expected.iter().filter(|it| is_first_look && export.holds(it)) {
                self.vault().settle(it.item.id, &Verdict::present())?;
            }
            self.subject
                .update_standing(|standing| (standing.stage, standing.import_awaited) = (Stage::Importing, true))?;
            let message = say!(
                "Nothing has arrived on {host} yet. Run the import on its page, wait until it has finished, then check again.",
                host = new.link.server.host()
            );
            return if is_first_look { Ok(Stage::Importing) } else { Err(Error::new(ErrorCode::YourTurn, message)) };
        }
        self.live.begin(Activity::Verifying, Some(expected.len() as u64));
        let checks: Vec<_> = expected.iter().map(|it| self.judge(new, &export, it)).collect();
        let count = async |matching, matches| Ok(matching + u64::from(matches));
        let matching = stream::iter(checks).buffer_unordered(limits::CONNECTIONS).try_fold(0, count).await?;
        let verification = Verification { at: Timestamp::now(), checked: expected.len() as u64, matching };
        self.subject.update_standing(|standing| standing.verification = Some(verification))?;
        Ok(Stage::Review)
    }

    /// Cancel: only the person can undo the import, so this waits until they have.
    pub(super) async fn check_import_undone(&self, new: &Side<dyn Source>) -> Result<()> {
        let standing = self.subject.standing()?;
        if standing.import_awaited || standing.verification.is_some() {
            let (export, expected) = self.look_at_import(new).await?;
            let has_posts = expected.iter().any(|it| it.item.record.as_post().is_some());
            // The person may have made the same follow or block by hand, and cannot be held to that.
            let is_left = |it: &&Expected| export.holds(it) && (it.copy_url.is_some() || !has_posts);
            if let left @ 1.. = expected.iter().filter(is_left).count() {
                let message = say_count!(
                    left as u64,
                    "{host} made the import itself, and only it can undo that. {count} of the imported items is still there. \
                 Press \"Undo Import\" on its import page, then check again.",
                    "{host} made the import itself, and only it can undo that. {count} of the imported items are still there. \
                 Press \"Undo Import\" on its import page, then check again.",
                    host = new.link.server.host()
                );
                return Err(Error::new(ErrorCode::YourTurn, message));
            }
            for it in expected
                .iter()
                .filter(|it| matches!(it.item.outcome, Outcome::Copied | Outcome::Changed) || it.item.new_url.is_some())
            {
                self.vault().set_pulled_copy(it.item.id, None)?;
                self.vault()
                    .settle(it.item.id, &if export.holds(it) { Verdict::present() } else { Verdict::undone() })?;
            }
        }
        Ok(self.vault().keep_unfinished()?)
    }
}
