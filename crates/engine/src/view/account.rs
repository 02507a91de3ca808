//! The Accounts screen: what discovery found, and signing in.

use rehome_model::{Role, named_enum};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::{FileAnswers, SignInTerms};

/// An account or server, as far as it can be known before or after sign-in.
#[derive(Debug, Clone, Serialize, TS)]
pub struct AccountCard {
    /// The side that the card describes it for.
    pub role: Role,
    /// An address that finds exactly this account or server again.
    pub address: String,
    /// `user@host`; absent for a bare server before sign-in.
    pub handle: Option<String>,
    /// The display name, where the server shows it.
    pub name: Option<String>,
    /// The avatar as a `data:` URL, where the server shows it.
    pub avatar: Option<String>,
    /// The server's address.
    pub server: String,
    /// The server's software, spelled for people.
    pub software: String,
    /// The software's version, which may be empty.
    pub version: String,
    /// Whether Rehome holds a working sign-in for this role.
    pub signed_in: bool,
    /// True when there is no keyring, so that the sign-in lasts only until Rehome quits.
    pub sign_in_is_temporary: bool,
    /// What will be possible.
    pub abilities: Vec<Ability>,
    /// What stands in the way of moving to it, if anything.
    pub restriction: Option<Restriction>,
    /// What signing in to it takes.
    pub sign_in: SignInTerms,
    /// The handle that was typed, if the server granted access to another account instead.
    pub replaces: Option<String>,
}

/// A new account that cannot take every old one.
#[derive(Debug, Clone, Serialize, TS)]
pub struct Restriction {
    /// The software that the old server must run. With none, no old account will do.
    pub only_from: Option<String>,
    /// Why any other cannot work, and what to do instead.
    pub message: String,
}

named_enum! {
    /// How far something is possible.
    pub enum Support {
        /// Fully.
        Yes = "yes",
        /// With a catch, which the text explains.
        Partly = "partly",
        /// Not at all.
        No = "no",
    }
}

/// One line of what a server makes possible.
#[derive(Debug, Clone, Serialize, TS)]
pub struct Ability {
    /// How far.
    pub support: Support,
    /// What, in plain words.
    pub text: String,
}

/// What a new move is from and to.
#[derive(Debug, Clone, Default, Deserialize, TS)]
pub struct NewMove {
    /// The old account's address, the paths of files and folders, or both.
    pub from: Vec<String>,
    /// What the person has said about those files.
    #[serde(default)]
    pub answers: FileAnswers,
    /// The new account's address; absent for a backup.
    pub to: Option<String>,
    /// Whether both accounts are on practice servers.
    pub practice: bool,
}
