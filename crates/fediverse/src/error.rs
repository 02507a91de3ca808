//! What can go wrong with a server, and what the caller should do about it.

use rehome_messages::say;
use rehome_model::limits;

/// The result of talking to a server.
pub type Result<T> = std::result::Result<T, Error>;

/// A failure to talk to a server. A message may quote the server, which may repeat what it was sent.
#[derive(Debug, thiserror::Error)]
#[allow(missing_docs)]
pub enum Error {
    #[error("{0}")]
    BadAddress(String),
    #[error("{}", say!(
        "{host} does not know the account @{handle}. Check the spelling, or paste the address of your profile page.",
        host, handle
    ))]
    NoSuchAccount { host: String, handle: String },
    #[error("{}", say!("{host} does not look like a Fediverse server. Paste the address of your profile page.", host))]
    NotAServer { host: String },
    #[error("{}", say!(
        "{host} runs {software}, which Rehome cannot work with yet. It works with Mastodon, GoToSocial, servers like them, Emissary, and any that offers LOLA account portability.",
        host, software
    ))]
    Unsupported { host: String, software: String },
    #[error("{}", say!(
        "{host} offers account portability, but does not say where a sign-in is completed (its token endpoint). Ask its admin.",
        host
    ))]
    NoTokenEndpoint { host: String },
    #[error("{}", say!(
        "{host} does not say which account is meant. Type your full handle, or paste the address of your profile page.",
        host
    ))]
    NoAccountNamed { host: String },
    #[error("{}", say!(
        "That sign-in is for another account on {host}. Nothing was changed. Switch to the right account in your browser, then sign in again.",
        host
    ))]
    OtherAccount { host: String },
    #[error("{}", say!(
        "{host} took the sign-in, but offers nothing of this account to read. Sign in again, or ask its admin whether account portability is switched on.",
        host
    ))]
    NothingOffered { host: String },
    #[error("{}", say!(
        "{host} lets in only apps that were registered there by hand. Register Rehome on its pages for developers, and give Rehome the client id and secret.",
        host
    ))]
    ClientIdNeeded { host: String },
    #[error("{}", say!("The sign-in file (client document) at {address} cannot be used. {fault}", address, fault))]
    ClientDocument { address: String, fault: String },
    #[error("{}", say!(
        "{host} points to {other} for this, and Rehome takes your sign-in to no other server. Ask its admin.",
        host, other
    ))]
    Elsewhere { host: String, other: String },
    #[error("{}", say!(
        "This account has moved away from {host}, which no longer gives its data. If you downloaded an archive first, Rehome can read that.",
        host
    ))]
    Moved { host: String },
    #[error("{}", say!(
        "{host} has turned Rehome away ({message}), and would block this computer if it went on. Nothing is lost: wait a few minutes, then resume.",
        host, message
    ))]
    Barred { host: String, message: String },
    #[error("{}", say!(
        "Rehome cannot reach {host} ({cause}). Check the address and your connection, then try again.",
        host, cause
    ))]
    Unreachable { host: String, cause: String },
    #[error("{}", say!("The connection to {host} broke off ({cause}). Try again.", host, cause))]
    Interrupted { host: String, cause: String },
    #[error("{}", say!("{host} is having trouble (error {status}). Try again later.", host, status))]
    ServerTrouble { host: String, status: u16 },
    #[error("{}", say!(
        "{host} sent an answer that Rehome cannot read ({reason}). It may be under maintenance; try again later.",
        host, reason
    ))]
    Garbled { host: String, reason: String },
    #[error("{}", say!("{host} asks Rehome to slow down. Try again in a few minutes.", host))]
    RateLimited { host: String },
    #[error("{}", say!(
        "Rehome is not signed in to {host}, or the sign-in has run out or been revoked. Nothing is lost: sign in again to continue.",
        host
    ))]
    SignInNeeded { host: String },
    #[error("{}", say!(
        "{host} has frozen this account, perhaps because it has already moved. It says \"{message}\". Its export page should still work, and Rehome can read the archive from there.",
        host, message
    ))]
    Frozen { host: String, message: String },
    #[error("{}", say!(
        "{host} refused, saying \"{message}\" (error {status}). If trying again does not help, ask its admin.",
        host, message, status
    ))]
    Refused { host: String, status: u16, message: String },
    #[error("{}", say!(
        "Something in front of {host}, such as a proxy or a firewall, answered in its place (error {status}). Try again later, and ask its admin if that does not help.",
        host,
        status = with_reason(*status)
    ))]
    Intercepted { host: String, status: u16 },
    #[error("{}", say!("{host} does not allow backdated posts. Ask its admin to allow them.", host))]
    BackdatingOff { host: String },
    #[error("{}", say!(
        "A server pointed Rehome to {host}, which is a private address. If it is your own server, type its address yourself.",
        host
    ))]
    PrivateAddress { host: String },
    #[error("{}", say!(
        "The address on {host} is not https, so Rehome will not use it. Plain http is only for servers on this computer. Try the address with https://, or ask its admin.",
        host
    ))]
    NotHttps { host: String },
    #[error("{}", say!(
        "{host} sent more than the limit of {limit}. Rehome stopped reading it. Ask its admin to look into this.",
        host, limit
    ))]
    TooLarge { host: String, limit: &'static str },
    #[error("{}", say!(
        "{host} redirected more than the limit of {limit} times. Check the address, or ask its admin.",
        host, limit = limits::REDIRECTS
    ))]
    TooManyRedirects { host: String },
    #[error("{}", say!(
        "Rehome could not set up secure connections on this computer ({cause}). Update your system, then try again.",
        cause = .0
    ))]
    Setup(String),
    #[error(transparent)]
    Io(#[from] std::io::Error),
}

/// What a caller should do after an error.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum NextStep {
    /// It may pass. Try again, after checking that a write did not arrive.
    Retry,
    /// Ask the person to sign in.
    SignIn,
    /// This request will not work, but others may.
    GiveUp,
    /// No other request will work either.
    Stop,
}

impl Error {
    /// What to do about it.
    pub fn next_step(&self) -> NextStep {
        match self {
            Self::Unreachable { .. }
            | Self::Interrupted { .. }
            | Self::ServerTrouble { .. }
            | Self::Garbled { .. }
            | Self::Intercepted { .. }
            | Self::RateLimited { .. } => NextStep::Retry,
            Self::SignInNeeded { .. } => NextStep::SignIn,
            Self::Frozen { .. } | Self::Barred { .. } | Self::NothingOffered { .. } | Self::Setup(_) | Self::Io(_) => {
                NextStep::Stop
            }
            Self::BadAddress(_)
            | Self::NoSuchAccount { .. }
            | Self::NotAServer { .. }
            | Self::Unsupported { .. }
            | Self::NoTokenEndpoint { .. }
            | Self::NoAccountNamed { .. }
            | Self::OtherAccount { .. }
            | Self::ClientIdNeeded { .. }
            | Self::ClientDocument { .. }
            | Self::Elsewhere { .. }
            | Self::Moved { .. }
            | Self::Refused { .. }
            | Self::BackdatingOff { .. }
            | Self::PrivateAddress { .. }
            | Self::NotHttps { .. }
            | Self::TooLarge { .. }
            | Self::TooManyRedirects { .. } => NextStep::GiveUp,
        }
    }

    /// The message for a log, which must hold no token and no post: it quotes nothing that a server said.
    pub fn for_log(&self) -> String {
        match self {
            Self::Refused { host, status, .. } => format!("{host} answered {status}"),
            Self::Garbled { host, .. } => format!("{host} sent an unreadable answer"),
            Self::Barred { host, .. } => format!("{host} turned Rehome away"),
            Self::Frozen { host, .. } => format!("{host} has frozen the account"),
            Self::Unsupported { host, .. } => format!("{host} runs other software"),
            Self::NoSuchAccount { host, .. } => format!("{host} does not know the account"),
            Self::ClientDocument { .. } => "the client document cannot be used".to_owned(),
            Self::BadAddress(_) => "an address cannot be used".to_owned(),
            Self::NotAServer { .. }
            | Self::NoTokenEndpoint { .. }
            | Self::NoAccountNamed { .. }
            | Self::OtherAccount { .. }
            | Self::NothingOffered { .. }
            | Self::ClientIdNeeded { .. }
            | Self::Elsewhere { .. }
            | Self::Moved { .. }
            | Self::Unreachable { .. }
            | Self::Interrupted { .. }
            | Self::ServerTrouble { .. }
            | Self::Intercepted { .. }
            | Self::RateLimited { .. }
            | Self::SignInNeeded { .. }
            | Self::BackdatingOff { .. }
            | Self::PrivateAddress { .. }
            | Self::NotHttps { .. }
            | Self::TooLarge { .. }
            | Self::TooManyRedirects { .. }
            | Self::Setup(_)
            | Self::Io(_) => self.to_string(),
        }
    }

    /// Whether the server may have carried out the request all the same.
    pub fn may_have_arrived(&self) -> bool {
        matches!(
            self,
            Self::Interrupted { .. }
                | Self::ServerTrouble { .. }
                | Self::Garbled { .. }
                | Self::Intercepted { .. }
                | Self::TooLarge { .. }
        )
    }

    /// Whether the server itself says that the thing asked for does not exist.
    pub fn is_not_found(&self) -> bool {
        matches!(self, Self::Refused { status: 404 | 410, .. })
    }

    /// The status of a refusal, whether the server itself gave it or something in front of it.
    pub fn refusal_status(&self) -> Option<u16> {
        match self {
            Self::Refused { status, .. } | Self::Intercepted { status, .. } => Some(*status),
            _ => None,
        }
    }
}

/// Turns "not found" into `None`.
pub(crate) fn if_found<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(error) if error.is_not_found() => Ok(None),
        other => other.map(Some),
    }
}

/// A status with its usual words, which are all that a proxy's page has to say.
fn with_reason(status: u16) -> String {
    let reason = reqwest::StatusCode::from_u16(status).ok().and_then(|status| status.canonical_reason());
    reason.map_or_else(|| status.to_string(), |reason| format!("{status}, {reason}"))
}
