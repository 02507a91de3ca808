//! Failures of the practice machinery itself, as opposed to a server's refusals.

use std::io;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("the practice server could not listen on port {port} of this computer: {source}")]
    Listen { port: u16, source: io::Error },
    #[error("the practice server could not read or write its saved state: {0}")]
    State(#[from] io::Error),
    #[error("the practice server's saved state is damaged: {0}")]
    DamagedState(#[from] serde_json::Error),
    #[error("a practice picture could not be drawn: {0}")]
    Picture(#[from] image::ImageError),
    #[error("the practice server stopped while it was starting: {0}")]
    Interrupted(#[from] tokio::task::JoinError),
    #[error("that is not the address of a practice server on this computer")]
    NotLoopback,
    #[error("the practice server could not be reached: {0}")]
    Unreachable(#[from] reqwest::Error),
    #[error("the practice server answered the sign-in with status {0} and no callback")]
    NoCallback(u16),
    #[error("the import failed: {0}")]
    Import(String),
    #[error("the practice server's signing key is unusable: {0}")]
    Key(String),
    #[error("the practice server did not move the account: {0}")]
    Move(String),
}
