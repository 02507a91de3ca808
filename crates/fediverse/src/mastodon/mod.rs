//! The adapter for the Mastodon API, as Mastodon, GoToSocial and servers like them speak it.

mod api;
mod destination;
mod entities;
mod instance;
mod people;
mod settings;
mod source;
mod statuses;

pub(crate) use api::Api;
pub(crate) use destination::MastodonDestination;
pub(crate) use instance::Instance;
pub(crate) use source::MastodonSource;
