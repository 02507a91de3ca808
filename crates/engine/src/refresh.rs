//! Beginning a refresh, and giving one up.
//!
//! A pause and a crash both leave a refresh unfinished, and Resume goes on with it. It is given up
//! only so that an old account which is lost holds nothing up, and then it leaves a problem behind.

use rehome_messages::phrase;
use rehome_model::{Item, Kind, Record, Role, SourceId};

use crate::commands::has_work;
use crate::moves::Move;
use crate::stages::STARTED;
use crate::view::{ErrorCode, Stage};
use crate::{Engine, Error, Result};

/// The items that stand for what a refresh that was given up did not read.
const GAPS: [(Kind, &str); 2] = [(Kind::Post, "unread:refresh"), (Kind::Block, "unread:refresh:blocks")];

impl Engine {
    pub(crate) async fn begin_refresh(&self, subject: &Move) -> Result<()> {
        self.ensure_source_is_there(subject).await?;
        if subject.standing()?.stage == Stage::Planned {
            // A forecast must not keep an item from taking its newer record.
            subject.vault.requeue_present()?;
        }
        // In this order, a crash in between cannot leave items in doubt that no reading will confirm.
        subject.update_standing(|standing| {
            standing.needs_reading = true;
            standing.readings.clear();
        })?;
        Ok(subject.vault.doubt_presence()?)
    }

    /// Ends an unfinished refresh, if there is one, because the person has turned to something else.
    pub(crate) fn give_up_refresh(&self, subject: &Move) -> Result<()> {
        let standing = subject.standing()?;
        if !standing.is_refreshing() {
            return Ok(());
        }
        // One that stopped before it read anything has told the person so, and has changed nothing.
        let never_began = subject.outline.source.is_some() && standing.readings.is_empty() && standing.halt.is_some();
        self.cut_refresh_short(subject, !never_began)
    }

    /// Keeps what a refresh has read, and if it `leaves_gaps`, marks the rest as unread.
    pub(crate) fn cut_refresh_short(&self, subject: &Move, leaves_gaps: bool) -> Result<()> {
        let standing = subject.standing()?;
        let has_blocks = standing.readings.values().any(|it| it.kind == Kind::Block && it.finished);
        for (kind, id) in GAPS.into_iter().filter(|(kind, _)| leaves_gaps && (*kind == Kind::Post || !has_blocks)) {
            let reason = phrase!("The check for new posts was stopped before its end.").to_owned();
            subject.vault.add_items(&[Item::new(SourceId::new(id), Record::Unread { kind, reason }, String::new())])?;
        }
        subject.vault.recognise_threads()?;
        self.replan(subject)?;
        let more_to_copy = STARTED.contains(&standing.stage) && has_work(subject)?;
        let stage = if more_to_copy { standing.working_stage() } else { standing.stage };
        subject.update_standing(|it| (it.needs_reading, it.halt, it.stage) = (false, None, stage))
    }

    /// A job waits for its source for as long as it takes. One that is gone for good should be
    /// an error at once.
    pub(crate) async fn ensure_source_is_there(&self, subject: &Move) -> Result<()> {
        // Reading an account that has moved would take its empty list of followers for the truth.
        let may_have_moved = subject.outline.destination.is_some() && STARTED.contains(&subject.standing()?.stage);
        if may_have_moved && self.look_for_move(&subject.id).await? {
            return Err(Error::new(
                ErrorCode::NotPossible,
                phrase!("Your old account has moved, so there is nothing new to read."),
            ));
        }
        let Some(link) = &subject.outline.source else {
            return self.open_files(subject.outline.files.clone(), &subject.outline.answers, None).await.map(drop);
        };
        let session = self.session_of(link, Role::Source).await;
        match session.account().await {
            // The job asks for the sign-in, and waits out the rate limit.
            Err(rehome_fediverse::Error::SignInNeeded { .. }) => Ok(session.ping().await?),
            Ok(_) | Err(rehome_fediverse::Error::RateLimited { .. }) => Ok(()),
            Err(error) => Err(error.into()),
        }
    }
}

impl Move {
    /// A reading has come to its end, so nothing is left of a refresh that was given up.
    pub fn close_refresh_gaps(&self) -> Result<()> {
        GAPS.iter().try_for_each(|(_, id)| Ok(self.vault.remove_gap(&SourceId::new(*id))?))
    }
}
