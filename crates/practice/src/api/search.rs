//! Finding accounts and posts by handle or address.
//!
//! `resolve` reaches only the built-in directory, never the network. A search
//! by name is fuzzy, and lists near matches before the exact one, so that a
//! client that takes the first result is caught.

use serde_json::{Value, json};

use super::entities;
use crate::http::{Call, Outcome, Refusal, ok};
use crate::world::{Id, World};

pub fn search(world: &mut World, call: &Call) -> Outcome {
    let query = call.params.filled("q").ok_or_else(|| Refusal::bad_request("the query is missing"))?;
    let query = query.trim();
    let resolve = call.params.flag("resolve").unwrap_or(false);
    let wants = |kind| call.params.filled("type").is_none_or(|asked| asked == kind);
    let is_url = query.starts_with("https://") || query.starts_with("http://");

    let mut accounts = if wants("accounts") { find_accounts(world, query, is_url, resolve) } else { Vec::new() };
    accounts.truncate(call.params.number("limit").map_or(20, |limit| limit as usize));
    let post = if wants("statuses") && is_url { find_post(world, query, resolve) } else { None };
    let posts = post.iter().filter_map(|id| world.posts.get(id));
    ok(json!({
        "accounts": accounts.iter().map(|id| entities::account(world, id)).collect::<Value>(),
        "statuses": posts.map(|post| entities::status(world, post)).collect::<Value>(),
        "hashtags": [],
    }))
}

fn find_accounts(world: &mut World, query: &str, is_url: bool, resolve: bool) -> Vec<Id> {
    let exact = if is_url { world.account_at(query) } else { world.find_account(query) };
    if resolve && let Some(id) = &exact {
        world.meet(id);
    }
    let handle = query.trim_start_matches('@').to_lowercase();
    let (name, domain) = handle.split_once('@').unwrap_or((&handle, ""));
    // GoToSocial answers a whole handle with that account or with nothing.
    let is_fuzzy = !is_url && (world.site.is_mastodon() || domain.is_empty());
    let mut found = world.people.ids_where(|person| {
        is_fuzzy && person.known && person.username.starts_with(name) && exact.as_ref() != Some(&person.id)
    });
    found.extend(exact.filter(|id| world.knows(id)));
    found
}

fn find_post(world: &mut World, url: &str, resolve: bool) -> Option<Id> {
    let post = world.posts.values().find(|post| post.url == url || post.uri == url)?;
    let id = post.id.clone();
    if post.known {
        return Some(id);
    }
    // A fetch is signed as the server, which no followers-only post admits.
    (resolve && post.visibility.is_open()).then(|| {
        world.fetch_post(&id);
        id
    })
}
