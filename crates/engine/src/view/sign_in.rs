//! Signing in, and what some servers need first.

use rehome_model::{Role, named_enum};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

/// What signing in to a server takes.
#[derive(Debug, Clone, Serialize, TS)]
pub struct SignInTerms {
    /// What the person must supply before a sign-in can begin.
    pub needs: Option<SignInNeed>,
    /// The ways in which it signs people in, the one to try first at the front.
    pub flows: Vec<SignInFlow>,
    /// The return addresses to give when registering Rehome by hand.
    pub redirect_uris: Vec<String>,
}

named_enum! {
    /// Something without which a server will not recognise Rehome.
    pub enum SignInNeed {
        /// A client document at a public address.
        ClientDocument = "client_document",
        /// An id, and usually a secret, from the server's own pages.
        ClientId = "client_id",
    }
}

named_enum! {
    /// A way of signing in.
    pub enum SignInFlow {
        /// The usual way. Rehome renews the sign-in for as long as the server allows.
        Lasting = "lasting",
        /// It cannot be renewed, so the person approves again when it runs out.
        OneHour = "one_hour",
    }
}

named_enum! {
    /// How the browser hands a sign-in back to Rehome.
    pub enum ReturnPath {
        /// Through the app's link scheme, where the server takes one.
        DeepLink = "deep_link",
        /// Through a short-lived listener on this computer, which works on any desktop.
        Loopback = "loopback",
    }
}

/// A sign-in to begin.
#[derive(Debug, Clone, Deserialize, TS)]
pub struct SignInRequest {
    /// The account or server.
    pub address: String,
    /// The side that it is for.
    pub role: Role,
    /// Absent for the first of the server's flows.
    pub flow: Option<SignInFlow>,
    /// Absent unless the person has registered Rehome by hand.
    pub client: Option<PastedClient>,
    /// Whether to refuse any other account that the server grants, as a move under way must.
    pub only_this_account: bool,
}

impl SignInRequest {
    /// The usual sign-in.
    pub fn new(address: impl Into<String>, role: Role) -> Self {
        Self { address: address.into(), role, flow: None, client: None, only_this_account: false }
    }
}

/// What a server gave the person when they registered Rehome by hand.
#[derive(Debug, Clone, Deserialize, TS)]
pub struct PastedClient {
    /// The client id.
    pub id: String,
    /// The client secret, which may be empty.
    #[ts(type = "string")]
    pub secret: rehome_fediverse::Secret,
}

/// Names a sign-in that is under way.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize, TS)]
pub struct SignInId(pub u32);

/// A sign-in that waits for the person's approval in their browser.
#[derive(Debug, Clone, Serialize, TS)]
pub struct SignIn {
    /// For waiting on it, or giving it up.
    pub id: SignInId,
    /// The page to open in the browser.
    pub url: String,
    /// The way that it takes.
    pub flow: SignInFlow,
}

named_enum! {
    /// What signing out came to.
    pub enum SignOut {
        /// There was no sign-in.
        NotSignedIn = "not_signed_in",
        /// The server has withdrawn it.
        Revoked = "revoked",
        /// Rehome has forgotten it, but the server lets only the person withdraw it.
        Forgotten = "forgotten",
    }
}
