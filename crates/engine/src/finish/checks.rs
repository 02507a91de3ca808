//! The lines of the checklist. One that cannot be checked says so, and is never taken as met.

use rehome_messages::{phrase, say};
use rehome_model::{Kind, Role};

use super::forwarding::Leads;
use super::old_account::no_new_posts;
use super::vault_checks::media_safe;
use super::{Crossing, End};
use crate::announce::Announcement;
use crate::error::blocking;
use crate::view::CheckState::{Met, Unknown, Unmet, Warning};
use crate::view::{Check, CheckCode, CheckState, ErrorCode, Remedy};
use crate::{Engine, Error, Result};

pub(super) type Finding = (CheckState, String, Option<Remedy>);

impl Engine {
    pub(super) async fn checks(&self, crossing: &Crossing, old: &End) -> Result<Vec<Check>> {
        let (subject, source) = (&crossing.subject, old.session.source(old.link.account.id.clone()));
        let (files, intact) = (subject.clone(), self.0.intact_files.clone());
        // A token from the environment may be anybody's.
        let as_owner = async || {
            crate::accounts::ensure_same_account(Some(&old.link.account.handle), &old.session.account().await?)
        };
        let posts = async {
            as_owner().await?;
            no_new_posts(subject, source.as_ref()).await
        };
        let followers = async {
            as_owner().await?;
            self.record_followers(crossing, source.as_ref()).await
        };
        let mut checks = vec![
            line(CheckCode::NoNewPosts, Role::Source, posts.await)?,
            line(CheckCode::NoProblems, Role::Destination, Box::pin(self.compare_before_move(subject)).await)?,
            line(CheckCode::MediaSafe, Role::Source, blocking(move || media_safe(&files, &intact)).await)?,
            line(CheckCode::FollowersRecorded, Role::Source, followers.await)?,
            line(CheckCode::Alias, Role::Destination, crossing.alias(old).await)?,
        ];
        if crossing.destination().is_some() {
            checks.push(line(CheckCode::Unlocked, Role::Destination, crossing.unlocked().await)?);
        }
        if let Some(finding) = self.old_links(crossing, old).await.transpose() {
            checks.push(line(CheckCode::OldLinks, Role::Source, finding)?);
        }
        Ok(checks)
    }

    async fn old_links(&self, crossing: &Crossing, old: &End) -> Result<Option<Finding>> {
        let subject = &crossing.subject;
        if subject.announced_between().is_none() {
            return Ok(None);
        }
        if let Err(error) = self.announce_move(subject, &old.session, &crossing.new.session).await {
            let problem = error.on_side(Role::Source).problem();
            let message = say!("Your old server has not been told where you are going. {why}", why = problem.message);
            return Ok(Some((Unmet, message, problem.role.map(|role| Remedy::SignIn { role }))));
        }
        let (state, message) = match (subject.announcement()?, subject.oracle()?) {
            (Some(Announcement::NoSuchStep { .. }), _) => return Ok(None),
            (_, None) => (Warning, phrase!("Links to your old posts will lead to your new profile. They can lead to each post, if you put a small page online first.").to_owned()),
            (_, Some(oracle)) => match self.check_oracle(subject, &oracle).await {
                Ok(Leads::ToCopies) => return Ok(Some((Met, say!("Links to your old posts will lead to their copies, through {oracle}.", oracle), None))),
                Ok(Leads::ToSite) => return Ok(Some((Met, say!("Links to your old posts will lead to your site, at {oracle}.", oracle), None))),
                Err(error) => (Warning, error.to_string()),
            },
        };
        Ok(Some((state, message, Some(Remedy::Forwarding))))
    }
}

/// A server's failure makes a line unknown. Any other stops the whole list.
fn line(code: CheckCode, role: Role, finding: Result<Finding>) -> Result<Check> {
    let (state, message, remedy) = match finding {
        Ok(finding) => finding,
        Err(error @ Error::Vault(_)) if error.problem().code != ErrorCode::Busy => return Err(error),
        Err(error) => {
            let needs_sign_in = matches!(error.problem().code, ErrorCode::SignInNeeded | ErrorCode::WrongAccount);
            (Unknown, format!("{} {error}", unchecked(code)), needs_sign_in.then_some(Remedy::SignIn { role }))
        }
    };
    Ok(Check { code, state, message, remedy })
}

fn unchecked(code: CheckCode) -> &'static str {
    match code {
        CheckCode::NoNewPosts => phrase!("Rehome could not check whether you have posted since."),
        CheckCode::NoProblems => phrase!("Rehome could not check the copies."),
        CheckCode::MediaSafe => phrase!("Rehome could not check your files."),
        CheckCode::FollowersRecorded => phrase!("Rehome could not check who follows you now."),
        CheckCode::Alias => phrase!("Rehome could not check the new account's alias."),
        CheckCode::Unlocked => phrase!("Rehome could not check whether followers need approval."),
        CheckCode::OldLinks => phrase!("Rehome could not check that the old server knows where you are going."),
    }
}

impl Crossing {
    async fn alias(&self, old: &End) -> Result<Finding> {
        let actor = old.session.actor_id(&old.link.account.handle).await?;
        self.subject.update_departure(|departure| departure.old_actor = Some(actor.clone()))?;
        self.checked_destination().await?;
        let (server, handle) = (&self.new.link.server, &old.link.account.handle);
        let page = server.alias_page().map(|url| Remedy::OpenPage { url: url.into() });
        let without = phrase!("Without that, no follower comes along.");
        Ok(match self.new.session.aliases(&self.new.link.account).await? {
            Some(aliases) if aliases.iter().any(|alias| alias == actor.as_str()) => {
                (Met, phrase!("Your new account names the old one as its alias.").to_owned(), None)
            }
            Some(_) if server.takes_alias() => (
                Unmet,
                say!("Your new account must name the old one as its alias. {without} Rehome can set it.", without),
                Some(Remedy::SetAlias),
            ),
            Some(_) if server.import_page().is_some() => (
                Unmet,
                say!(
                    "Your new server does not publish that this account is also your old one. {without} Current Emissary cannot, so wait for a version that does.",
                    without
                ),
                None,
            ),
            Some(_) => (
                Unmet,
                say!(
                    "Add @{handle} as an alias in your new account's settings. {without} It can take three minutes to show.",
                    handle,
                    without
                ),
                page,
            ),
            None => (
                Unknown,
                say!(
                    "{host} does not let Rehome see aliases. Make sure that @{handle} is one, in your new account's settings. {without}",
                    host = server.host(),
                    handle,
                    without
                ),
                page,
            ),
        })
    }

    async fn unlocked(&self) -> Result<Finding> {
        if !self.new.session.account().await?.profile.locked {
            return Ok((
                Met,
                phrase!("Followers can follow your new account without waiting for approval.").to_owned(),
                None,
            ));
        }
        let afterwards = match self.subject.vault.items_of(Kind::Follower)?.is_empty() {
            true => phrase!("You will have to accept them yourself, on the new server."),
            false => phrase!("Afterwards Rehome can accept those who follow you now."),
        };
        let message = say!(
            "Your new account is locked, so followers will arrive as requests. {afterwards} \
             If you unlock it instead, anyone can follow, and read your followers-only posts.",
            afterwards
        );
        Ok((Warning, message, self.new.link.server.lock_page().map(|url| Remedy::OpenPage { url: url.into() })))
    }
}
