//! Everything that talks to a server: the HTTP client, discovery, sign-in and the adapters.
//!
//! All traffic goes through [`Client`], which vets addresses, caps answers and keeps to rate
//! limits. The engine reads a [`Source`] and writes to a [`Destination`], and asks their [`Server`] what
//! else is possible there.

#![warn(missing_docs)]

mod adapter;
mod address;
mod combined;
mod credentials;
mod departure;
mod discovery;
mod emissary;
mod error;
mod http;
mod lola;
mod mastodon;
pub mod oauth;
mod oracle;
mod salvage;
mod secret;
mod server;
mod session;

pub use self::http::{Client, Limit, Wait, WaitCause};
pub use adapter::{
    Batch, Collection, Connections, Destination, ExistingSetting, FoundAccount, Page, Relationship, Source, Upload,
};
pub use address::Address;
pub use credentials::Credentials;
pub use departure::Whereabouts;
pub use discovery::{Found, discover, discover_actor};
pub use error::{Error, NextStep, Result};
pub use lola::{Examination, Feature};
pub use oracle::{Oracle, OracleAnswer};
pub use salvage::{LostFile, Salvage};
pub use secret::Secret;
pub use server::{Dialect, OAuthEndpoints, Portability, Server};
pub use session::Session;
