//! What can go wrong with a server, and what the caller should do about it.

use rehome_model::limits;

/// The result of talking to a server.
pub type Result<T> = std::result::Result<T, Error>;

/// A failure to talk to a server. A message may quote the server, which may repeat what it was sent.
#[derive(Debug, thiserror::Error)]
#[allow(missing_docs)]
pub enum Error {
    #[error("{0}")]
    BadAddress(String),
    #[error(
        "{host} does not know the account @{handle}. Check the spelling, or paste the address of your profile page."
    )]
    NoSuchAccount { host: String, handle: String },
    #[error("{host} does not look like a Fediverse server. Paste the address of your profile page.")]
    NotAServer { host: String },
    #[error(
        "{host} runs {software}, which Rehome cannot work with yet. It works with Mastodon, GoToSocial, servers like them, Emissary, and any that offers LOLA account portability."
    )]
    Unsupported { host: String, software: String },
    #[error(
        "{host} offers account portability, but does not say where a sign-in is completed (its token endpoint). Ask its admin."
    )]
    NoTokenEndpoint { host: String },
    #[error(
        "{host} does not say which account is meant. Type your full handle, or paste the address of your profile page."
    )]
    NoAccountNamed { host: String },
    #[error(
        "That sign-in is for another account on {host}. Nothing was changed. Switch to the right account in your browser, then sign in again."
    )]
    OtherAccount { host: String },
    #[error(
        "{host} took the sign-in, but offers nothing of this account to read. Sign in again, or ask its admin whether account portability is switched on."
    )]
    NothingOffered { host: String },
    #[error(
        "{host} lets in only apps that were registered there by hand. Register Rehome on its pages for developers, and give Rehome the client id and secret."
    )]
    ClientIdNeeded { host: String },
    #[error("The client document at {address} cannot be used. {fault}")]
    ClientDocument { address: String, fault: String },
    #[error("{host} points to {other} for this, and Rehome takes your sign-in to no other server.")]
    Elsewhere { host: String, other: String },
    #[error("This account has moved away from {host}, which no longer gives its data.")]
    Moved { host: String },
    #[error(
        "{host} has turned Rehome away ({message}), and would block this computer if it went on. Nothing is lost: wait a few minutes, then resume."
    )]
    Barred { host: String, message: String },
    #[error("Rehome cannot reach {host} ({cause}). Check the address and your connection, then try again.")]
    Unreachable { host: String, cause: String },
    #[error("The connection to {host} broke off ({cause}). Try again.")]
    Interrupted { host: String, cause: String },
    #[error("{host} is having trouble (error {status}). Try again later.")]
    ServerTrouble { host: String, status: u16 },
    #[error("{host} sent an answer that Rehome cannot read ({reason}). It may be under maintenance; try again later.")]
    Garbled { host: String, reason: String },
    #[error("{host} asks Rehome to slow down. Try again in a few minutes.")]
    RateLimited { host: String },
    #[error(
        "Rehome is not signed in to {host}, or the sign-in has run out or been revoked. Nothing is lost: sign in again to continue."
    )]
    SignInNeeded { host: String },
    #[error(
        "{host} has frozen this account, perhaps because it has already moved. It says \"{message}\". Its export page should still work, and Rehome can read the archive from there."
    )]
    Frozen { host: String, message: String },
    #[error("{host} answered {status}: {message}")]
    Refused { host: String, status: u16, message: String },
    #[error("{host} does not allow backdated posts.")]
    BackdatingOff { host: String },
    #[error(
        "A server pointed Rehome to {host}, which is a private address. If it is your own server, type its address yourself."
    )]
    PrivateAddress { host: String },
    #[error(
        "The address on {host} is not https, so Rehome will not use it. Plain http is only for servers on this computer."
    )]
    NotHttps { host: String },
    #[error("{host} sent more than the limit of {limit}.")]
    TooLarge { host: String, limit: &'static str },
    #[error("{host} redirected more than the limit of {} times.", limits::REDIRECTS)]
    TooManyRedirects { host: String },
    #[error("Rehome could not set up secure connections on this computer: {0}")]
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
            Self::Interrupted { .. } | Self::ServerTrouble { .. } | Self::Garbled { .. } | Self::TooLarge { .. }
        )
    }

    /// Whether the server says that the thing asked for does not exist.
    pub fn is_not_found(&self) -> bool {
        matches!(self, Self::Refused { status: 404 | 410, .. })
    }
}

/// Turns "not found" into `None`.
pub(crate) fn if_found<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(error) if error.is_not_found() => Ok(None),
        other => other.map(Some),
    }
}
