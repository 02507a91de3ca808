//! Sign-ins, from opening the browser to saving the grant.

use std::collections::HashMap;
use std::sync::{Arc, Mutex};

use rehome_fediverse::oauth::{self, Answer, Approval, Authorization, Grant, Terms};
use rehome_fediverse::{Found, Session, discover_actor};
use rehome_messages::{phrase, say};
use tokio::sync::oneshot;
use url::Url;

use super::callbacks::Callbacks;
use super::client_id::flows_of;
use super::loopback::Listeners;
use super::{Keep, link_of, wrong_account};
use crate::moves::Link;
use crate::view::{AccountCard, ErrorCode, ReturnPath, SignIn, SignInFlow, SignInId, SignInRequest};
use crate::{Engine, Error, Result, lock};

/// Where a server sends the browser back to the desktop app.
pub const DEEP_LINK_REDIRECT: &str = "org.rehome.app://oauth/callback";

#[derive(Default)]
pub(crate) struct SignIns {
    callbacks: Arc<Callbacks>,
    listeners: Listeners,
    unfinished: Mutex<HashMap<SignInId, Unfinished>>,
}

struct Unfinished {
    found: Found,
    request: SignInRequest,
    authorization: Authorization,
    answer: oneshot::Receiver<Answer>,
}

impl Engine {
    /// Prepares a sign-in. Open its URL in the browser, then await [`Engine::finish_sign_in`].
    pub async fn begin_sign_in(&self, request: SignInRequest, back: ReturnPath) -> Result<SignIn> {
        let (role, sign_ins) = (request.role, &self.0.sign_ins);
        let found = self.find(&request.address, role).await?;
        let server = &found.server;
        if server.needs_named_account() && server.actor().is_none() {
            return Err(rehome_fediverse::Error::NoAccountNamed { host: server.host() }.into());
        }
        let flows = flows_of(server);
        let Some(flow) = flows.into_iter().find(|flow| request.flow.is_none_or(|wanted| wanted == *flow)) else {
            let message = say!("{host} has no one-hour sign-in. Use the usual one.", host = server.host());
            return Err(Error::new(ErrorCode::NotPossible, message));
        };
        let app = self.app_for(&found, role, request.client.as_ref()).await?;
        let listen = |ports| sign_ins.listeners.open(ports, sign_ins.callbacks.clone(), self.0.config.timing.sign_in);
        let redirect = match (&app, back) {
            // An identity that was made beforehand names its return addresses.
            (Some(_), _) => listen(&self.0.config.callback_ports).await?,
            (None, ReturnPath::Loopback) => listen(&[0]).await?,
            (None, ReturnPath::DeepLink) => DEEP_LINK_REDIRECT.to_owned(),
        };
        let redirect = Url::parse(&redirect).map_err(|error| Error::new(ErrorCode::SignInFailed, error.to_string()))?;
        let terms = Terms { role, redirect, app, implicit: flow == SignInFlow::OneHour };
        let authorization = oauth::begin(&self.0.client.trusting(&server.typed_hosts), server, terms).await?;

        let (id, answer) = sign_ins.callbacks.expect(authorization.state.clone());
        let url = authorization.url.to_string();
        lock(&sign_ins.unfinished).insert(id, Unfinished { found, request, authorization, answer });
        Ok(SignIn { id, url, flow })
    }

    /// Takes the address that the browser came back with.
    pub fn deliver_callback(&self, url: &str) -> Result<()> {
        self.0.sign_ins.callbacks.deliver(url)
    }

    /// Stops waiting for a sign-in.
    pub fn abandon_sign_in(&self, id: SignInId) {
        self.0.sign_ins.callbacks.abandon(id);
    }

    /// Waits for the browser, then gets and saves the grant. One that it replaces is revoked.
    pub async fn finish_sign_in(&self, id: SignInId, keep: Keep) -> Result<AccountCard> {
        let unfinished = lock(&self.0.sign_ins.unfinished).remove(&id);
        let Unfinished { found: typed, request, authorization, answer } = unfinished.ok_or_else(abandoned)?;
        let approval = self.approval(answer, &typed.server.host()).await?;
        let client = self.0.client.trusting(&typed.server.typed_hosts);
        let mut grant = authorization.finish(&client, approval).await.map_err(|error| {
            Error::new(
                ErrorCode::SignInFailed,
                say!("The sign-in could not be completed. Please try again. {error}", error),
            )
        })?;
        let (found, link) = match self.granted_account(&typed, &request, &grant).await {
            Ok(granted) => granted,
            Err(error) => {
                self.revoke_unwanted(&grant, &typed.server).await;
                return Err(error);
            }
        };
        grant.actor = link.server.actor().cloned();
        let replaced = self.0.grants.replace(&link, request.role, &grant, keep).await?;
        if let Some(replaced) = replaced.filter(|replaced| replaced.token != grant.token)
            && !self.revoke_unwanted(&replaced, &link.server).await
        {
            self.note_grant_left_behind(&link, request.role)?;
        }
        self.announce_new_grant(&link, request.role).await?;
        let replaces = typed.handle.as_ref().filter(|_| !is_as_typed(&typed, &link)).map(ToString::to_string);
        Ok(AccountCard { replaces, ..self.card(&found, Some(link), request.role).await })
    }

    async fn approval(&self, answer: oneshot::Receiver<Answer>, host: &str) -> Result<Approval> {
        match tokio::time::timeout(self.0.config.timing.sign_in, answer).await {
            Ok(Ok(Answer::Approved(approval))) => Ok(approval),
            Ok(Ok(Answer::Declined)) => {
                let message = say!(
                    "You did not allow access on {host}, so nothing was changed. Sign in again when you are ready.",
                    host
                );
                Err(Error::new(ErrorCode::SignInDeclined, message))
            }
            Ok(Ok(Answer::Failed(reason))) => {
                let message = say!(
                    "{host} could not sign you in ({reason}). Nothing was changed. Please try again.",
                    host,
                    reason
                );
                Err(Error::new(ErrorCode::SignInFailed, message))
            }
            Ok(Err(_)) | Err(_) => Err(abandoned()),
        }
    }

    /// The account that a grant opens. In LOLA, one that the server names replaces the one typed.
    async fn granted_account(&self, typed: &Found, request: &SignInRequest, grant: &Grant) -> Result<(Found, Link)> {
        let found = match grant.actor.as_ref().filter(|actor| Some(*actor) != typed.server.actor()) {
            Some(actor) => {
                let named = discover_actor(&self.0.client, &typed.server, actor).await?;
                Found { server: named.server.for_role(request.role), ..named }
            }
            None => typed.clone(),
        };
        let link = match link_of(Session::with_token(&self.0.client, &found.server, Some(grant.token.clone()))).await {
            Err(rehome_fediverse::Error::SignInNeeded { host }) => {
                Err(rehome_fediverse::Error::NothingOffered { host })
            }
            link => link,
        }?;
        let may_replace = grant.actor_was_named && !request.only_this_account;
        match &typed.handle {
            Some(wanted) if !may_replace && !is_as_typed(typed, &link) => Err(wrong_account(wanted, &link.account)),
            _ => Ok((found, link)),
        }
    }
}

fn is_as_typed(typed: &Found, link: &Link) -> bool {
    typed.server.origin == link.server.origin
        && typed.handle.as_ref().is_none_or(|handle| handle.user() == link.account.handle.user())
}

fn abandoned() -> Error {
    Error::new(ErrorCode::SignInAbandoned, phrase!("Rehome stopped waiting for that sign-in. Please try again."))
}
