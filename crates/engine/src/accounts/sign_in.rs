//! Sign-ins under way, and the callbacks that end them.
//!
//! A callback counts only if its `state` is that of a sign-in that is still waiting. Any other
//! changes nothing, and gets an explanation.

use std::collections::HashMap;
use std::sync::Mutex;

use rehome_fediverse::oauth::{self, Answer, Authorization, Callback};
use rehome_fediverse::{Found, NextStep, Secret, Session};
use rehome_model::Role;
use tokio::sync::oneshot;
use url::Url;

use super::{Keep, ensure_same_account, loopback};
use crate::view::{AccountCard, ErrorCode, ReturnPath, SignIn, SignInId};
use crate::{Engine, Error, Result, lock};

/// Where a server sends the browser back to the desktop app.
pub const DEEP_LINK_REDIRECT: &str = "org.rehome.app://oauth/callback";

#[derive(Default)]
pub(crate) struct SignIns {
    /// Every sign-in of this process, by id, so that a late callback can be explained.
    callbacks: Mutex<Vec<(Secret, Phase)>>,
    unfinished: Mutex<HashMap<SignInId, Unfinished>>,
}

enum Phase {
    Waiting(oneshot::Sender<Answer>),
    Answered,
    Abandoned,
}

struct Unfinished {
    found: Found,
    role: Role,
    authorization: Authorization,
    answer: oneshot::Receiver<Answer>,
}

impl Engine {
    /// Prepares a sign-in. Open its URL in the browser, then await [`Engine::finish_sign_in`].
    pub async fn begin_sign_in(&self, address: &str, role: Role, back: ReturnPath) -> Result<SignIn> {
        let found = self.find(address).await?;
        let redirect = match back {
            ReturnPath::DeepLink => DEEP_LINK_REDIRECT.to_owned(),
            ReturnPath::Loopback => loopback::listen(self.clone(), self.0.config.timing.sign_in).await?,
        };
        let redirect = Url::parse(&redirect).map_err(|error| Error::new(ErrorCode::SignInFailed, error.to_string()))?;
        let client = self.0.client.trusting(&found.server.typed_hosts);
        let authorization = oauth::begin(&client, &found.server, role, redirect).await?;

        let (sender, answer) = oneshot::channel();
        let mut callbacks = lock(&self.0.sign_ins.callbacks);
        let sign_in = SignIn { id: SignInId(callbacks.len() as u32), url: authorization.url.to_string() };
        callbacks.push((authorization.state.clone(), Phase::Waiting(sender)));
        lock(&self.0.sign_ins.unfinished).insert(sign_in.id, Unfinished { found, role, authorization, answer });
        Ok(sign_in)
    }

    /// Takes the address that the browser came back with.
    pub fn deliver_callback(&self, url: &str) -> Result<()> {
        let unexpected = |what: &str| Error::new(ErrorCode::UnexpectedCallback, format!("{what} Nothing was changed."));
        let foreign =
            || unexpected("A sign-in link arrived that Rehome did not ask for, or asked for before it last closed.");
        let callback = Url::parse(url).ok().as_ref().and_then(Callback::parse).ok_or_else(foreign)?;
        let mut callbacks = lock(&self.0.sign_ins.callbacks);
        let (_, phase) = callbacks.iter_mut().find(|(state, _)| *state == callback.state).ok_or_else(foreign)?;
        let delivered = match std::mem::replace(phase, Phase::Answered) {
            Phase::Answered => return Err(unexpected("That sign-in link was already used.")),
            Phase::Waiting(sender) => sender.send(callback.answer).is_ok(),
            Phase::Abandoned => false,
        };
        if !delivered {
            *phase = Phase::Abandoned;
            return Err(unexpected("That sign-in link is from an earlier attempt. Please sign in again."));
        }
        Ok(())
    }

    /// Stops waiting for a sign-in.
    pub fn abandon_sign_in(&self, id: SignInId) {
        if let Some((_, phase @ Phase::Waiting(_))) = lock(&self.0.sign_ins.callbacks).get_mut(id.0 as usize) {
            *phase = Phase::Abandoned;
        }
    }

    /// Waits for the browser, then gets and saves the token.
    pub async fn finish_sign_in(&self, id: SignInId, keep: Keep) -> Result<AccountCard> {
        let abandoned =
            || Error::new(ErrorCode::SignInAbandoned, "Rehome stopped waiting for that sign-in. Please try again.");
        let unfinished = lock(&self.0.sign_ins.unfinished).remove(&id);
        let Unfinished { found, role, authorization, answer } = unfinished.ok_or_else(abandoned)?;
        let (server, host) = (&found.server, found.server.host());
        let code = match tokio::time::timeout(self.0.config.timing.sign_in, answer).await {
            Ok(Ok(Answer::Approved(code))) => code,
            Ok(Ok(Answer::Declined)) => {
                let message = format!(
                    "You did not allow access on {host}, so nothing was changed. Sign in again when you are ready."
                );
                return Err(Error::new(ErrorCode::SignInDeclined, message));
            }
            Ok(Ok(Answer::Failed(reason))) => {
                let message =
                    format!("{host} could not sign you in ({reason}). Nothing was changed. Please try again.");
                return Err(Error::new(ErrorCode::SignInFailed, message));
            }
            Ok(Err(_)) | Err(_) => return Err(abandoned()),
        };

        let client = self.0.client.trusting(&server.typed_hosts);
        let grant = authorization.finish(&client, &code).await.map_err(|error| {
            Error::new(
                ErrorCode::SignInFailed,
                format!("The sign-in could not be completed. Please try again. {error}"),
            )
        })?;
        let session = Session { client: client.clone(), server: server.clone(), token: Some(grant.token.clone()) };
        let checked = async {
            let account = session.account().await?;
            ensure_same_account(found.handle.as_ref(), &account).map(|()| account)
        };
        let checked = checked.await;
        let unwanted = match &checked {
            Ok(account) => {
                let replaced = self.0.grants.find(server, Some(&account.handle), role).await;
                self.0.grants.save(server, &account.handle, role, &grant, keep).await;
                replaced.map(|saved| saved.grant).filter(|replaced| replaced.token != grant.token)
            }
            Err(_) => Some(grant),
        };
        if let Some(unwanted) = unwanted
            && let Err(error) = unwanted.revoke(&client, server).await
        {
            tracing::warn!(%error, "a token that is no longer needed could not be revoked");
        }
        Ok(self.card(&found, Some(checked?), role).await)
    }

    /// Revokes a saved sign-in and forgets it. Returns whether there was one. If the server cannot
    /// be reached, the sign-in stays, so that it can still be revoked later.
    pub async fn sign_out(&self, address: &str, role: Role) -> Result<bool> {
        let Found { server, handle, .. } = self.find(address).await?;
        let Some(saved) = self.0.grants.find(&server, handle.as_ref(), role).await else { return Ok(false) };
        match saved.grant.revoke(&self.0.client.trusting(&server.typed_hosts), &server).await {
            Err(error) if error.next_step() == NextStep::Retry => return Err(error.into()),
            // A server refuses to revoke a token that it has already forgotten.
            _ => self.0.grants.forget(saved).await,
        }
        Ok(true)
    }
}
