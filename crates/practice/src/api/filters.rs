//! Keyword filters, in the API's second version.

use axum::http::StatusCode;
use jiff::Timestamp;
use serde_json::{Value, json};

use super::{entities, expiry};
use crate::http::{Call, Outcome, Refusal, ok};
use crate::text;
use crate::world::{Filter, Id, Keyword, Post, World};

const CONTEXTS: [&str; 5] = ["home", "notifications", "public", "thread", "account"];
const GOTOSOCIAL_KEYWORD_LENGTH: usize = 40;

fn keyword_id(filter: &Id, keyword: &Keyword) -> String {
    format!("{filter}{}", hex::encode(&keyword.keyword))
}

fn keyword_entity(filter: &Id, keyword: &Keyword) -> Value {
    json!({"id": keyword_id(filter, keyword), "keyword": keyword.keyword, "whole_word": keyword.whole_word})
}

fn entity(id: &Id, filter: &Filter) -> Value {
    let keywords = filter.keywords.iter().map(|keyword| keyword_entity(id, keyword));
    json!({
        "id": id,
        "title": filter.title,
        "context": filter.context,
        "expires_at": filter.expires_at.map(entities::timestamp),
        "filter_action": filter.action,
        "keywords": keywords.collect::<Value>(),
        "statuses": [],
    })
}

pub fn index(world: &mut World, _: &Call) -> Outcome {
    ok(world.filters.iter().map(|(id, filter)| entity(id, filter)).collect::<Value>())
}

pub fn show(world: &mut World, call: &Call) -> Outcome {
    let id = call.id();
    ok(entity(&id, world.filters.get(&id).ok_or_else(Refusal::not_found)?))
}

pub fn create(world: &mut World, call: &Call) -> Outcome {
    let params = &call.params;
    let keywords = params.groups("keywords_attributes").unwrap_or_default().into_iter().map(|keyword| Keyword {
        keyword: keyword.text("keyword").unwrap_or_default(),
        whole_word: keyword.flag("whole_word").unwrap_or(world.site.is_mastodon()),
    });
    let filter = Filter {
        title: params.text("title").unwrap_or_default(),
        context: params.list("context"),
        action: params.filled("filter_action").unwrap_or_else(|| "warn".to_owned()),
        expires_at: expiry(params, "expires_in"),
        keywords: keywords.collect(),
    };
    check(world, &filter)?;
    let id = world.new_id();
    let created = entity(&id, &filter);
    world.filters.insert(id, filter);
    ok(created)
}

fn check(world: &World, filter: &Filter) -> Result<(), Refusal> {
    let site = &world.site;
    let longest = site.dialect.pick(usize::MAX, GOTOSOCIAL_KEYWORD_LENGTH);
    let can_blur = site.is_gotosocial() || site.is_mastodon_since(4, 4);
    let problem = if filter.title.is_empty() {
        "a filter needs a title"
    } else if filter.context.is_empty() || !filter.context.iter().all(|context| CONTEXTS.contains(&context.as_str())) {
        "the filter's context is missing or unknown"
    } else if !matches!((filter.action.as_str(), can_blur), ("warn" | "hide", _) | ("blur", true)) {
        "unknown filter action"
    } else if !filter.keywords.iter().all(|keyword| (1..=longest).contains(&keyword.keyword.chars().count())) {
        "a keyword is empty or too long"
    } else if site.is_gotosocial() && world.filters.values().any(|other| other.title == filter.title) {
        return Err(Refusal::new(StatusCode::CONFLICT, "a filter with this title exists"));
    } else {
        return Ok(());
    };
    Err(Refusal::unprocessable(problem))
}

pub fn delete(world: &mut World, call: &Call) -> Outcome {
    world.filters.remove(&call.id()).ok_or_else(Refusal::not_found)?;
    ok(json!({}))
}

pub fn add_keyword(world: &mut World, call: &Call) -> Outcome {
    let text = call.params.filled("keyword").ok_or_else(|| Refusal::unprocessable("a keyword is empty"))?;
    let keyword = Keyword { keyword: text, whole_word: call.params.flag("whole_word").unwrap_or(false) };
    let added = keyword_entity(&call.id(), &keyword);
    world.filters.edit(&call.id()).ok_or_else(Refusal::not_found)?.keywords.push(keyword);
    ok(added)
}

pub fn delete_keyword(world: &mut World, call: &Call) -> Outcome {
    let is_it = |filter: &Id, keyword: &Keyword| keyword_id(filter, keyword) == call.segment("id");
    let owner = world.filters.iter().find(|(id, filter)| filter.keywords.iter().any(|it| is_it(id, it)));
    let id = owner.ok_or_else(Refusal::not_found)?.0.clone();
    if let Some(filter) = world.filters.edit(&id) {
        filter.keywords.retain(|keyword| !is_it(&id, keyword));
    }
    ok(json!({}))
}

/// GoToSocial applies `hide` filters to an account's listing, even to the
/// owner's own posts (`internal/processing/account/statuses.go`).
pub fn hides_from_profile(world: &World, post: &Post) -> bool {
    let applies = |filter: &&Filter| {
        filter.action == "hide"
            && filter.context.iter().any(|context| context == "account")
            && filter.expires_at.is_none_or(|end| end > Timestamp::now())
    };
    let mut keywords = world.filters.values().filter(applies).flat_map(|filter| &filter.keywords);
    world.site.is_gotosocial() && keywords.any(|keyword| occurs_in(keyword, post))
}

fn occurs_in(keyword: &Keyword, post: &Post) -> bool {
    let words = format!("{}\n{}", post.warning, text::strip_tags(&post.html)).to_lowercase();
    words.match_indices(&keyword.keyword.to_lowercase()).any(|(start, found)| {
        let is_inside_word = words[..start].ends_with(char::is_alphanumeric)
            || words[start + found.len()..].starts_with(char::is_alphanumeric);
        !(keyword.whole_word && is_inside_word)
    })
}
