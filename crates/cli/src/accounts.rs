//! `inspect`, `login` and `logout`.

use std::io::IsTerminal;

use rehome_engine::view::{
    AccountCard, ErrorCode, FileAnswers, PastedClient, Problem, ReturnPath, SignInFlow, SignInRequest, SignOut,
};
use rehome_engine::{Keep, Secret, is_path};
use rehome_model::Role;
use serde_json::json;

use crate::arguments::Login;
use crate::failure::{Ending, Failure, Result};
use crate::{Context, files, interrupt, output, text};

const GIVEN_UP: &str =
    "The sign-in was given up. If the server's page showed an error, `rehome login --flow one_hour` may work.";

impl Context {
    pub async fn inspect(&self, address: &str) -> Result<Ending> {
        if is_path(address) {
            let mut card = self.engine.inspect_files(vec![address.to_owned()], FileAnswers::default()).await?;
            card.avatar = None;
            self.output.result(&json!({ "archive": card }), || files::card(&card))?;
        } else {
            let source = without_avatar(self.engine.inspect(address, Role::Source).await?);
            let destination = without_avatar(self.engine.inspect(address, Role::Destination).await?);
            let lola = self.engine.examine(address).await?;
            self.output.result(&json!({ "source": source, "destination": destination, "lola": lola }), || {
                text::account(&source, &destination, lola.as_ref())
            })?;
        }
        Ok(Ending::Done)
    }

    pub async fn login(&self, Login { address, role, no_browser, flow, client_id }: Login) -> Result<Ending> {
        let client = client_id.map(|id| client_secret().map(|secret| PastedClient { id, secret })).transpose()?;
        let card =
            self.sign_in(SignInRequest { flow, client, ..SignInRequest::new(address, role) }, !no_browser).await?;
        if card.sign_in_is_temporary {
            // It would be forgotten on exit, and stay valid on the server with nobody to revoke it.
            self.engine.sign_out(&card.address, role).await?;
            let message = "There is no keyring to keep the sign-in in, so it was revoked again. Unlock your keyring, \
                           or let `rehome new` and `rehome run` sign you in each time, \
                           or set REHOME_SOURCE_TOKEN and REHOME_DESTINATION_TOKEN.";
            return Err(Failure::new(ErrorCode::SignInFailed, message));
        }
        let access =
            if role == Role::Source { "as the old account, which Rehome only reads" } else { "as the new account" };
        self.output
            .result(&card, || format!("Signed in to @{} {access}.", card.handle.as_deref().unwrap_or_default()))?;
        Ok(Ending::Done)
    }

    pub async fn logout(&self, address: &str) -> Result<Ending> {
        let (mut revoked, mut forgotten) = (Vec::new(), Vec::new());
        for &role in Role::ALL {
            match self.engine.sign_out(address, role).await? {
                SignOut::Revoked => revoked.push(role),
                SignOut::Forgotten => forgotten.push(role),
                SignOut::NotSignedIn => {}
            }
        }
        let message = match (revoked.is_empty(), forgotten.is_empty()) {
            (_, false) => {
                "Signed out, but the server does not let Rehome withdraw the sign-in. Remove Rehome in your settings there."
            }
            (false, _) => "Signed out. The sign-in is revoked.",
            (true, _) => "Rehome was not signed in there.",
        };
        self.output.result(&json!({ "revoked": revoked, "forgotten": forgotten }), || message.to_owned())?;
        Ok(Ending::Done)
    }

    /// Signs in on the spot if that is the problem and a person is at the terminal. Otherwise the
    /// problem stands.
    pub async fn sign_in_for(
        &self,
        problem: Problem,
        request_for: impl FnOnce(Role) -> Option<SignInRequest>,
    ) -> Result<AccountCard> {
        let attended = std::io::stdin().is_terminal() && std::io::stderr().is_terminal();
        let is_needed = |role: &Role| attended && !self.engine.has_token_from_environment(*role);
        let Some(request) = problem.role.filter(is_needed).and_then(request_for) else {
            return Err(Failure::Problem(problem));
        };
        let card = self.sign_in(request, true).await?;
        if card.sign_in_is_temporary {
            output::note("There is no keyring, so this sign-in lasts only until the command ends.");
        }
        Ok(card)
    }

    async fn sign_in(&self, request: SignInRequest, open_browser: bool) -> Result<AccountCard> {
        let (address, role) = (request.address.clone(), request.role);
        let sign_in = match self.engine.begin_sign_in(request, ReturnPath::Loopback).await {
            Err(error) if error.problem().code == ErrorCode::ClientId => {
                let uris = self.engine.inspect(&address, role).await?.sign_in.redirect_uris.join(" ");
                let how = format!("Its return addresses are {uris}. Then run `rehome login {address} --client-id ID`.");
                return Err(Failure::new(ErrorCode::ClientId, format!("{error} {how}")));
            }
            sign_in => sign_in?,
        };
        output::note(&format!("To sign in to {address}, approve Rehome on this page:\n{}", sign_in.url));
        if sign_in.flow == SignInFlow::OneHour {
            output::note("This sign-in lasts an hour. After that, approve again, and Rehome carries on where it was.");
        }
        if open_browser && open::that_detached(&sign_in.url).is_err() {
            output::note("No browser could be opened. Copy the address into one on this computer.");
        }
        let card = tokio::select! {
            card = self.engine.finish_sign_in(sign_in.id, Keep::InKeyring) => without_avatar(card?),
            () = interrupt::pressed() => return Err(Failure::new(ErrorCode::SignInAbandoned, GIVEN_UP)),
        };
        if let Some((typed, granted)) = card.replaces.as_ref().zip(card.handle.as_ref()) {
            output::note(&format!(
                "The server gave access to @{granted}, not @{typed}. Its address is {}",
                card.address
            ));
        }
        Ok(card)
    }
}

/// Never from an argument, which other users of the computer could see.
fn client_secret() -> Result<Secret> {
    if let Ok(secret) = std::env::var("REHOME_CLIENT_SECRET") {
        return Ok(Secret::new(secret));
    }
    output::note("Paste the client secret and press Enter, or just Enter if there is none:");
    Ok(Secret::new(std::io::stdin().lines().next().transpose()?.unwrap_or_default()))
}

/// A picture as a `data:` URL is only noise in a terminal.
fn without_avatar(card: AccountCard) -> AccountCard {
    AccountCard { avatar: None, ..card }
}
