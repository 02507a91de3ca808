//! The checklist's look at the new account, and at the files that were gone.

use std::sync::Arc;

use jiff::{SignedDuration, Timestamp};
use rehome_messages::phrase;
use rehome_model::{Kind, Outcome, Posting};

use super::checks::Finding;
use super::vault_checks::no_problems;
use crate::jobs::Live;
use crate::moves::Move;
use crate::view::CheckState::{Met, Unmet};
use crate::view::{Activity, Remedy};
use crate::work::{self, Goal};
use crate::{Engine, Result};

/// The pages of posts that can be read while somebody watches a spinner, within any usual rate limit.
const PAGES: u64 = 40;
/// The same for a server that pulls by itself, which is asked about each post.
const PULLED_POSTS: u64 = 300;
/// How long a comparison stands for an account that is too large to compare at each look.
const RECENT: SignedDuration = SignedDuration::from_mins(15);

impl Engine {
    /// Compares the new account with the vault, and says whether any problem is then open.
    pub(super) async fn compare_before_move(&self, subject: &Move) -> Result<Finding> {
        if !subject.standing()?.is_at_rest() {
            return no_problems(subject);
        }
        let _turn = self.0.comparing.lock().await;
        let _work_lock = subject.vault.lock()?;
        work::ask_again_for_gone_files(self.clone(), subject.clone()).await?;
        if is_small(subject)? {
            let _account_lock = self.lock_account(subject)?;
            work::run(self.clone(), subject.clone(), Arc::new(Live::new(Activity::Verifying)), Goal::Checklist).await?;
            return no_problems(subject);
        }
        let is_recent =
            subject.standing()?.verification.is_some_and(|it| Timestamp::now().duration_since(it.at) < RECENT);
        Ok(match no_problems(subject)? {
            (Met, ..) if !is_recent => (
                Unmet,
                phrase!("Rehome must read your new account back once more, which takes a while at its size.")
                    .to_owned(),
                Some(Remedy::Verify),
            ),
            finding => finding,
        })
    }
}

fn is_small(subject: &Move) -> Result<bool> {
    let tallies = subject.vault.tallies()?;
    let posts: u64 =
        tallies.iter().filter(|it| it.kind == Kind::Post && it.outcome != Outcome::Kept).map(|it| it.count).sum();
    let page = subject.survey()?.and_then(|survey| survey.capabilities.allowances.posts_in_a_page).unwrap_or(40);
    Ok(posts <= if subject.outline.posting() == Some(Posting::Pulled) { PULLED_POSTS } else { PAGES * page })
}
