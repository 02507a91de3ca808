//! The practice servers, tested over HTTP. One binary, so that it links once.

#![allow(clippy::unwrap_used)]

mod client;
mod discovery;
mod emissary;
mod emissary_import;
mod faults;
mod gotosocial;
mod lola;
mod lola_sign_in;
mod mastodon;
mod oauth;
mod persistence;
mod portable;
mod reading;
mod replay;
mod writing;
