//! `inspect`, `login` and `logout`.

use std::io::IsTerminal;
use std::path::Path;

use rehome_engine::Keep;
use rehome_engine::view::{AccountCard, ErrorCode, Problem, ReturnPath};
use rehome_model::Role;
use serde_json::json;

use crate::failure::{Ending, Failure, Result};
use crate::{Context, output, text};

impl Context {
    pub async fn inspect(&self, address: &str) -> Result<Ending> {
        if Path::new(address).exists() {
            let mut card = self.engine.inspect_archive(address).await?;
            card.avatar = None;
            self.output.result(&json!({ "archive": card }), || text::archive(&card))?;
        } else {
            let source = without_avatar(self.engine.inspect(address, Role::Source).await?);
            let destination = without_avatar(self.engine.inspect(address, Role::Destination).await?);
            self.output.result(&json!({ "source": source, "destination": destination }), || {
                text::account(&source, &destination)
            })?;
        }
        Ok(Ending::Done)
    }

    pub async fn login(&self, address: &str, role: Role, open_browser: bool) -> Result<Ending> {
        let card = self.sign_in(address, role, open_browser).await?;
        if card.sign_in_is_temporary {
            // It would be forgotten on exit, and stay valid on the server with nobody to revoke it.
            self.engine.sign_out(&card.address, role).await?;
            let message = "There is no keyring to keep the sign-in in, so it was revoked again. Unlock your keyring, \
                           or let `rehome new` and `rehome run` sign you in each time, \
                           or set REHOME_SOURCE_TOKEN and REHOME_DESTINATION_TOKEN.";
            return Err(Failure::new(ErrorCode::SignInFailed, message));
        }
        let access =
            if role == Role::Source { "as the old account, which Rehome can only read" } else { "as the new account" };
        self.output
            .result(&card, || format!("Signed in to @{} {access}.", card.handle.as_deref().unwrap_or_default()))?;
        Ok(Ending::Done)
    }

    pub async fn logout(&self, address: &str) -> Result<Ending> {
        let mut revoked = Vec::new();
        for &role in Role::ALL {
            revoked.extend(self.engine.sign_out(address, role).await?.then_some(role));
        }
        let message =
            if revoked.is_empty() { "Rehome was not signed in there." } else { "Signed out. The sign-in is revoked." };
        self.output.result(&json!({ "revoked": revoked }), || message.to_owned())?;
        Ok(Ending::Done)
    }

    /// Signs in on the spot if that is the problem and a person is at the terminal. Otherwise the
    /// problem stands.
    pub async fn sign_in_for(&self, problem: Problem, address_of: impl FnOnce(Role) -> Option<String>) -> Result<()> {
        let attended = std::io::stdin().is_terminal() && std::io::stderr().is_terminal();
        let is_needed = |role: &Role| attended && !self.engine.has_token_from_environment(*role);
        let Some((role, address)) = problem.role.filter(is_needed).and_then(|role| Some((role, address_of(role)?)))
        else {
            return Err(Failure::Problem(problem));
        };
        if self.sign_in(&address, role, true).await?.sign_in_is_temporary {
            output::note("There is no keyring, so this sign-in lasts only until the command ends.");
        }
        Ok(())
    }

    async fn sign_in(&self, address: &str, role: Role, open_browser: bool) -> Result<AccountCard> {
        let sign_in = self.engine.begin_sign_in(address, role, ReturnPath::Loopback).await?;
        output::note(&format!("To sign in to {address}, approve Rehome on this page:\n{}", sign_in.url));
        if open_browser && open::that_detached(&sign_in.url).is_err() {
            output::note("No browser could be opened. Copy the address into one on this computer.");
        }
        tokio::select! {
            card = self.engine.finish_sign_in(sign_in.id, Keep::InKeyring) => Ok(without_avatar(card?)),
            _ = tokio::signal::ctrl_c() => Err(Failure::new(ErrorCode::SignInAbandoned, "The sign-in was given up.")),
        }
    }
}

/// A picture as a `data:` URL is only noise in a terminal.
fn without_avatar(card: AccountCard) -> AccountCard {
    AccountCard { avatar: None, ..card }
}
