//! The checklist before the Move, the alias, and sending the person to the old server's page.

use jiff::Timestamp;
use rehome_messages::{phrase, say};
use rehome_model::{MoveId, Role, Setting, SettingKind};
use rehome_vault::Write;

use super::watch::Sighting;
use super::{Crossing, words};
use crate::stages::STARTED;
use crate::view::{CheckState, Checklist, ErrorCode, Prospect};
use crate::{Engine, Error, Result};

impl Engine {
    /// Checks, on the servers as they are now, everything that must hold before the Move.
    pub async fn checklist(&self, id: &MoveId) -> Result<Checklist> {
        self.checklist_of(&self.crossing(id).await?).await
    }

    /// Has the new account name the old one as its alias, beside any that it has. Cancel removes it.
    pub async fn set_alias(&self, id: &MoveId) -> Result<()> {
        let crossing = self.crossing(id).await?;
        let destination = crossing.checked_destination().await?.filter(|_| crossing.new.link.server.takes_alias());
        self.wait_for_checklist().await;
        let (subject, _work_lock) = self.take(id, STARTED)?;
        let _account_lock = self.lock_account(&subject)?;
        let (Some(old), Some(destination), Some(profile)) = (&crossing.old, destination, subject.vault.profile()?)
        else {
            let message =
                phrase!("Rehome cannot set the alias here. Add it in the new account's settings, then check again.");
            return Err(Error::new(ErrorCode::NotPossible, message));
        };
        let actor = String::from(old.session.actor_id(&old.link.account.handle).await?);
        let others: Vec<_> = destination.settings(SettingKind::Alias).await?.into_iter().map(|it| it.key).collect();
        if others.contains(&actor) {
            return Ok(());
        }
        let setting = Setting::Alias { actor, others };
        let write = |id| Write::Setting { setting: setting.clone(), id };
        subject.vault.intend(profile.id, &write(None), Timestamp::now())?;
        match destination.add(&setting).await {
            Ok(id) => Ok(subject.vault.record(profile.id, &write(Some(id)))?),
            Err(error) if error.may_have_arrived() => Err(error.into()),
            Err(error) => {
                subject.vault.retract(profile.id, &write(None))?;
                Err(Error::from(error).on_side(Role::Destination))
            }
        }
    }

    /// Checks everything once more, and returns the page on which the person approves the Move.
    /// A check that could not be made stops this unless the person goes on `despite_unknown`.
    pub async fn begin_move(&self, id: &MoveId, despite_unknown: bool) -> Result<String> {
        let crossing = self.crossing(id).await?;
        let checklist = self.checklist_of(&crossing).await?;
        let Some(old) = crossing.old.as_ref().filter(|_| checklist.prospect == Prospect::Possible) else {
            return Err(Error::new(ErrorCode::NotPossible, checklist.instructions));
        };
        let first = |state| checklist.checks.iter().find(|check| check.state == state);
        if let Some(unmet) = first(CheckState::Unmet) {
            return Err(Error::new(
                ErrorCode::NotPossible,
                say!("It is not safe to move yet. {why}", why = unmet.message),
            ));
        }
        if let Some(unknown) = first(CheckState::Unknown).filter(|_| !despite_unknown) {
            return Err(Error::new(ErrorCode::Question, unknown.message.clone()));
        }
        // The server keeps one destination for a grant, and another move may have named its own since.
        if self.has_rival_announcement(&crossing.subject)? {
            self.announce_anew(&crossing.subject, &old.session, &crossing.new.session)
                .await
                .map_err(|error| error.on_side(Role::Source))?;
        }
        let page = old.session.move_page().await?.map_or_else(|| old.link.account.url.clone(), String::from);
        self.skip_following(id)?;
        crossing.subject.update_departure(|departure| departure.page_opened = Some(Timestamp::now()))?;
        Ok(page)
    }

    async fn checklist_of(&self, crossing: &Crossing) -> Result<Checklist> {
        let new = &crossing.new.link;
        let ended = |prospect, instructions: String| Checklist {
            target: format!("@{}", new.account.handle),
            prospect,
            checks: Vec::new(),
            consequences: Vec::new(),
            erases_account: false,
            instructions,
            announcement: words::announcement(&crossing.subject, new),
        };
        let no_move = |why: String| {
            ended(
                Prospect::Impossible,
                say!(
                    "{why} Only the old server can ask your followers to come along, so tell them yourself, with a post from your new account.",
                    why
                ),
            )
        };
        let Some(old) = &crossing.old else {
            return Ok(no_move(phrase!("This move is from an archive. If your old server still works, use the page for moving in its settings.").to_owned()));
        };
        match self.sighting(crossing).await? {
            Sighting::MovedHere => {
                return Ok(ended(
                    Prospect::Done,
                    say!("Your old account has moved to @{handle}.", handle = new.account.handle),
                ));
            }
            Sighting::MovedTo(other) => {
                return Ok(no_move(say!("Your old account has already moved, to {other}.", other)));
            }
            Sighting::Unknown if old.session.ping().await.is_err() => {
                // Otherwise it is this computer that is offline.
                crossing.new.session.ping().await?;
                return Ok(no_move(say!(
                    "{host} does not answer. If it is only down for a while, check again later. If it is gone, no Move is possible.",
                    host = old.link.server.host()
                )));
            }
            Sighting::NotMoved | Sighting::Absent | Sighting::Unknown => {}
        }
        let new_actor = crossing.new.session.actor_id(&new.account.handle).await?;
        let has_page = old.session.move_page().await?.is_some();
        Ok(Checklist {
            checks: Box::pin(self.checks(crossing, old)).await?,
            consequences: words::consequences(&old.link),
            erases_account: old.link.server.move_erases_account(),
            target: words::target(&old.link, new, new_actor.as_str()),
            ..ended(Prospect::Possible, words::instructions(&old.link, new, new_actor.as_str(), has_page))
        })
    }
}
