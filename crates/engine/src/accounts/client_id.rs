//! How a server is to know Rehome: by a client document, by registering, or by an id that the
//! person pastes, in that order.

use std::path::Path;

use rehome_fediverse::oauth::{App, ClientDocument};
use rehome_fediverse::{Found, Server};
use rehome_messages::say;
use rehome_model::Role;

use super::loopback;
use crate::settings::Settings;
use crate::view::{ErrorCode, PastedClient, SignInFlow, SignInNeed, SignInTerms};
use crate::{Engine, Error, Result};

impl Engine {
    /// The address of the client document in use: the person's, or else this build's.
    pub fn client_document(&self) -> Result<Option<String>> {
        Ok(Settings::load(self.home())?.client_document.or_else(|| self.0.config.client_document.clone()))
    }

    /// Whether a client document could be at this address.
    pub fn check_client_document_address(address: &str) -> Result<()> {
        Ok(ClientDocument::at(address).map(drop)?)
    }

    /// Writes the client document for the address at which it is to be put online.
    pub fn write_client_document(&self, address: &str, to: &Path) -> Result<()> {
        let text = ClientDocument::at(address)?.text(&self.fixed_redirects());
        std::fs::write(to, text).map_err(|error| Error::unwritable(to, &error))
    }

    /// Checks the client document at an address, and uses it from now on. `None` forgets it.
    pub async fn use_client_document(&self, address: Option<&str>) -> Result<()> {
        let document = address.map(ClientDocument::at).transpose()?;
        if let Some(document) = &document {
            document.check(&self.0.client, &self.fixed_redirects()).await?;
        }
        let mut settings = Settings::load(self.home())?;
        settings.client_document = document.map(|document| document.address().to_string());
        settings.save(self.home())
    }

    pub(super) async fn sign_in_terms(&self, found: &Found, role: Role) -> SignInTerms {
        let server = &found.server;
        let is_ready = server.registers_apps()
            || self.document_for(server).is_ok_and(|document| document.is_some())
            || self.earlier_pasted_app(found, role).await.is_some();
        SignInTerms {
            needs: (!is_ready).then(|| need_of(server)),
            flows: flows_of(server),
            redirect_uris: self.fixed_redirects(),
        }
    }

    /// The identity to sign in with, or `None` to register one.
    pub(super) async fn app_for(
        &self,
        found: &Found,
        role: Role,
        pasted: Option<&PastedClient>,
    ) -> Result<Option<App>> {
        let server = &found.server;
        if let Some(PastedClient { id, secret }) = pasted.filter(|pasted| !pasted.id.trim().is_empty()) {
            return Ok(Some(App::pasted(server, id, secret)));
        }
        let mut fault = None;
        if let Some(document) = self.document_for(server)? {
            // Emissary keeps the first document that it reads, so a bad one must never reach it.
            match document.check(&self.0.client, &self.fixed_redirects()).await {
                Ok(()) => return Ok(Some(App::of_document(document.address()))),
                Err(error) => fault = Some(error.into()),
            }
        }
        if server.registers_apps() {
            return Ok(None);
        }
        let lack = || match need_of(server) {
            SignInNeed::ClientId => rehome_fediverse::Error::ClientIdNeeded { host: server.host() }.into(),
            SignInNeed::ClientDocument => {
                let message = say!(
                    "{host} lets in only apps that are described in a small public sign-in file (a client document). \
                     Rehome can write one for you to put online.",
                    host = server.host()
                );
                Error::new(ErrorCode::ClientDocument, message)
            }
        };
        self.earlier_pasted_app(found, role).await.map(Some).ok_or_else(|| fault.unwrap_or_else(lack))
    }

    fn document_for(&self, server: &Server) -> Result<Option<ClientDocument>> {
        if !server.portability.as_ref().is_some_and(|lola| lola.client_documents) {
            return Ok(None);
        }
        // No other server can read a file on this computer, and a practice move uses no network.
        let suits = |document: &ClientDocument| match document.is_local() {
            true => server.is_local(),
            false => !(server.is_local() && server.registers_apps()),
        };
        Ok(self.client_document()?.as_deref().map(ClientDocument::at).transpose()?.filter(suits))
    }

    async fn earlier_pasted_app(&self, found: &Found, role: Role) -> Option<App> {
        self.0.grants.find(&found.server, found.handle.as_ref(), role).await?.grant.pasted_app().cloned()
    }

    fn fixed_redirects(&self) -> Vec<String> {
        self.0.config.callback_ports.iter().copied().map(loopback::redirect_to).collect()
    }
}

fn need_of(server: &Server) -> SignInNeed {
    let takes_documents = server.portability.as_ref().is_some_and(|lola| lola.client_documents);
    if takes_documents { SignInNeed::ClientDocument } else { SignInNeed::ClientId }
}

pub(super) fn flows_of(server: &Server) -> Vec<SignInFlow> {
    match server.portability.as_ref().is_some_and(|lola| lola.implicit) && !server.registers_apps() {
        true if server.has_doubtful_code_flow() => vec![SignInFlow::OneHour, SignInFlow::Lasting],
        true => vec![SignInFlow::Lasting, SignInFlow::OneHour],
        false => vec![SignInFlow::Lasting],
    }
}
