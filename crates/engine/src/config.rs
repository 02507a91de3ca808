//! What the engine takes from its surroundings.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use etcetera::BaseStrategy;
use rehome_fediverse::Secret;
use rehome_messages::phrase;
use rehome_model::Role;

use crate::view::ErrorCode;
use crate::{Error, Result, SecretStore, SystemKeyring};

/// Development builds keep their moves and sign-ins apart from real ones.
const NAME: &str = if cfg!(debug_assertions) { "rehome-dev" } else { "rehome" };

/// Client documents that are online name these, so they can be added to only with a new document.
/// There are several in case one is taken.
const CALLBACK_PORTS: [u16; 3] = [47831, 47832, 47833];

/// The engine's settings.
#[derive(Clone)]
pub struct Config {
    /// The folder that holds all moves.
    pub home: PathBuf,
    /// Where sign-ins are kept.
    pub secrets: Arc<dyn SecretStore>,
    /// A token that stands in for sign-in to the old account. It is never saved.
    pub source_token: Option<Secret>,
    /// A token that stands in for sign-in to the new account. It is never saved.
    pub destination_token: Option<Secret>,
    /// The client document to use unless the person has set another.
    pub client_document: Option<String>,
    /// The ports on which a sign-in comes back when its return address was fixed beforehand.
    pub callback_ports: Vec<u16>,
    /// How long to wait for things.
    pub timing: Timing,
}

/// How long the engine waits.
#[derive(Debug, Clone, Copy)]
pub struct Timing {
    /// For a silent connection, before giving it up.
    pub stall: Duration,
    /// Before the first repeat of a failed request. Later pauses double.
    pub backoff: Duration,
    /// For a write whose answer was lost to land, before looking for it.
    pub settle: Duration,
    /// For the person to approve a sign-in. A Mastodon code lasts ten minutes.
    pub sign_in: Duration,
    /// Between two looks for a Move that is expected.
    pub watch: Duration,
}

impl Default for Timing {
    fn default() -> Self {
        let seconds = Duration::from_secs;
        Self { stall: seconds(90), backoff: seconds(1), settle: seconds(3), sign_in: seconds(600), watch: seconds(30) }
    }
}

impl Config {
    /// The settings for real use: the system keyring, any tokens in `REHOME_SOURCE_TOKEN` and
    /// `REHOME_DESTINATION_TOKEN`, and `home`, or else `REHOME_HOME`, or else the data folder.
    pub fn new(home: Option<PathBuf>) -> Result<Self> {
        let from_environment = std::env::var_os("REHOME_HOME").filter(|home| !home.is_empty()).map(PathBuf::from);
        let data_folder =
            || etcetera::base_strategy::choose_native_strategy().ok().map(|folders| folders.data_dir().join(NAME));
        let home = home.or(from_environment).or_else(data_folder).ok_or_else(|| {
            Error::new(
                ErrorCode::Storage,
                phrase!("Rehome cannot find your home folder. Set REHOME_HOME to a folder for its data."),
            )
        })?;
        let token = |name| std::env::var(name).ok().filter(|it| !it.trim().is_empty()).map(|it| Secret::new(it.trim()));
        Ok(Self {
            source_token: token("REHOME_SOURCE_TOKEN"),
            destination_token: token("REHOME_DESTINATION_TOKEN"),
            // A distributor who hosts a client document names it when building.
            client_document: option_env!("REHOME_CLIENT_DOCUMENT").filter(|it| !it.is_empty()).map(str::to_owned),
            ..Self::isolated(std::path::absolute(home)?, Arc::new(SystemKeyring::new(NAME)))
        })
    }

    /// Settings that take nothing from the environment.
    pub fn isolated(home: PathBuf, secrets: Arc<dyn SecretStore>) -> Self {
        Self {
            home,
            secrets,
            source_token: None,
            destination_token: None,
            client_document: None,
            callback_ports: CALLBACK_PORTS.to_vec(),
            timing: Timing::default(),
        }
    }

    pub(crate) fn token(&self, role: Role) -> Option<&Secret> {
        match role {
            Role::Source => self.source_token.as_ref(),
            Role::Destination => self.destination_token.as_ref(),
        }
    }
}
