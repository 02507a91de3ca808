//! Everything that talks to a server: the HTTP client, discovery, sign-in and the adapters.
//!
//! All traffic goes through [`Client`], which vets addresses, caps answers and keeps to rate
//! limits. The engine sees a server only as a [`Source`] or a [`Destination`].

#![warn(missing_docs)]

mod adapter;
mod address;
mod discovery;
mod error;
mod http;
mod mastodon;
pub mod oauth;
mod secret;
mod server;

pub use self::http::{Client, Wait, WaitCause};
pub use adapter::{Collection, Connections, Destination, ExistingSetting, Page, Session, Source, Upload};
pub use address::Address;
pub use discovery::{Found, discover};
pub use error::{Error, NextStep, Result};
pub use secret::Secret;
pub use server::{Dialect, OAuthEndpoints, Server};
