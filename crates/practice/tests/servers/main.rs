//! The practice servers, tested over HTTP. One binary, so that it links once.

#![allow(clippy::unwrap_used)]

mod aliases;
mod client;
mod discovery;
mod emissary;
mod emissary_import;
mod faults;
mod follows;
mod gotosocial;
mod lola;
mod lola_sign_in;
mod mastodon;
mod moving;
mod moving_away;
mod oauth;
mod persistence;
mod portable;
mod reading;
mod replay;
mod signatures;
mod writing;
