//! Puts a link to the person's site on their new profile, as a write that Cancel undoes.

use std::sync::Arc;
use std::time::Duration;

use rehome_fediverse::{Oracle, OracleAnswer};
use rehome_messages::{phrase, say};
use rehome_model::{MoveId, ProfileField, ProfileSetting};
use rehome_vault::Write;

use super::{Goal, Worker};
use crate::jobs::Live;
use crate::moves::Move;
use crate::stages::REVIEWED;
use crate::view::{Activity, ErrorCode};
use crate::{Engine, Error, Result};

const LABEL: &str = "Older posts";
/// A job waits out any outage, but here somebody is watching a spinner.
const PATIENCE: Duration = Duration::from_secs(60);

impl Engine {
    /// Checks that a site answers, and adds it to the links on the new profile.
    pub async fn link_site(&self, id: &MoveId, address: &str) -> Result<()> {
        let (subject, _work_lock) = self.take(id, REVIEWED)?;
        let _account_lock = self.lock_account(&subject)?;
        let bad_address = |message: String| Error::new(ErrorCode::Address, message);
        let site = Oracle::at(address).map_err(|_| {
            bad_address(say!(
                "{address} is not a site's address. Give a full https:// address, with no ? or # in it.",
                address
            ))
        })?;
        let Some(new) = subject.outline.destination.clone().filter(|_| subject.survey().is_ok_and(|it| it.is_some()))
        else {
            return Err(Error::new(
                ErrorCode::NotPossible,
                phrase!("This move has no new profile that Rehome can change. Add the link there yourself."),
            ));
        };
        if site.is_local() && !new.server.is_local() {
            return Err(bad_address(say!(
                "{address} is on this computer, where your visitors cannot reach it.",
                address
            )));
        }
        if let OracleAnswer::Failure(status) = site.visit(&self.0.client).await? {
            return Err(bad_address(say!(
                "{address} answers {status}. Put the site online first; that can take a few minutes.",
                address,
                status
            )));
        }
        let worker = Worker::new(self.clone(), subject, Arc::new(Live::new(Activity::Copying)), Goal::Advance).await?;
        let unanswered = |_| {
            Error::new(
                ErrorCode::Server,
                say!("{host} does not answer just now. Try again later.", host = new.server.host()),
            )
        };
        tokio::time::timeout(PATIENCE, worker.add_site_link(site.address())).await.map_err(unanswered)?
    }
}

impl Move {
    /// The address of the site that Rehome has linked from the new profile.
    pub fn site_link(&self) -> Result<Option<String>> {
        Ok(self.vault.state("site_link")?)
    }
}

impl Worker {
    async fn add_site_link(&self, address: &str) -> Result<()> {
        let (Some(new), Some(survey)) = (&self.new, self.subject.survey()?) else { return Ok(()) };
        let item = self.vault().profile_or_stand_in()?;
        let (account, ours) = self.own_profile_writes(new, item).await?;
        let (mut fields, limits, earlier) =
            (account.profile.fields.clone(), &survey.capabilities.profile, self.subject.site_link()?);
        fields.retain(|field| field.value != address && Some(&field.value) != earlier.as_ref());
        if fields.len() >= limits.fields || address.len() > limits.field_characters {
            let message = phrase!(
                "Your new profile has no room for this link. Remove one of its links, or put the address in your bio."
            );
            return Err(Error::new(ErrorCode::NotPossible, message));
        }
        fields.push(field(address));
        // Cancel must go back to before Rehome's first change, not to before this one.
        let before = ours.into_iter().find_map(|write| match write {
            Write::Profile { before: before @ ProfileSetting::Fields(_), .. } => Some(before),
            _ => None,
        });
        let before = before.unwrap_or(ProfileSetting::Fields(account.profile.fields));
        self.write_profile_part(new, item, before, ProfileSetting::Fields(fields)).await?;
        Ok(self.vault().set_state("site_link", &address)?)
    }
}

pub(super) fn field(address: &str) -> ProfileField {
    ProfileField { name: LABEL.to_owned(), value: address.to_owned() }
}
