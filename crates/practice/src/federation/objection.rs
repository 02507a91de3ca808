//! Why a server does not act on what another sent.

use axum::http::StatusCode;
use serde::{Deserialize, Serialize};

use super::Failure;
use crate::http::Refusal;

/// Why a request from another server was not acted on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, thiserror::Error)]
#[serde(rename_all = "snake_case")]
pub enum Objection {
    #[error("the request is not signed")]
    Unsigned,
    #[error("the request's date is too far from now")]
    StaleDate,
    #[error("the body is not the one that was signed")]
    WrongDigest,
    #[error("the signature was not made with the actor's key")]
    WrongSignature,
    #[error("the signing key is not published")]
    UnknownKey,
    #[error("the activity speaks for someone who did not sign it")]
    NotTheSigner,
    #[error("the activity has no id")]
    NoId,
    #[error("the new account could not be read")]
    UnknownTarget,
    #[error("the new account does not list the old one as an alias")]
    NoAlias,
    #[error("the account does not take this follower")]
    FollowRefused,
    /// The only one that asks the sender to try again.
    #[error("a server that had to be asked did not answer")]
    Unreachable,
}

impl Objection {
    /// What it means to the sender that a further request failed: `lasting`, unless it may yet succeed.
    pub(crate) fn from_failure(failure: &Failure, lasting: Self) -> Self {
        if failure.may_pass { Self::Unreachable } else { lasting }
    }

    /// Real servers look into a signed activity after they have answered, so its sender never learns of most.
    pub(crate) fn status(self) -> StatusCode {
        match self {
            Self::Unsigned
            | Self::StaleDate
            | Self::WrongDigest
            | Self::WrongSignature
            | Self::UnknownKey
            | Self::NotTheSigner => StatusCode::UNAUTHORIZED,

            Self::NoId | Self::UnknownTarget | Self::NoAlias => StatusCode::ACCEPTED,
            Self::FollowRefused => StatusCode::UNPROCESSABLE_ENTITY,
            Self::Unreachable => StatusCode::SERVICE_UNAVAILABLE,
        }
    }
}

impl From<Objection> for Refusal {
    fn from(objection: Objection) -> Self {
        Self::new(objection.status(), objection.to_string())
    }
}
