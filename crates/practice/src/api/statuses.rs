//! Reading, deleting and marking posts that exist.

use serde_json::{Value, json};

use super::accounts::known_account;
use super::paging::{Page, PageSize, listing};
use super::{entities, filters};
use crate::http::{Call, Outcome, Refusal, ok};
use crate::records::Cause;
use crate::state::to_millisecond;
use crate::world::{Id, Post, Visibility, World};

fn is_visible(post: &Post, call: &Call) -> bool {
    post.known && (call.is_signed_in() || post.visibility.is_open())
}

pub fn visible_post<'a>(world: &'a World, call: &Call, id: &Id) -> Result<&'a Post, Refusal> {
    world.posts.get(id).filter(|post| is_visible(post, call)).ok_or_else(Refusal::not_found)
}

fn target<'a>(world: &'a World, call: &Call) -> Result<&'a Post, Refusal> {
    visible_post(world, call, &call.id())
}

fn own_target<'a>(world: &'a World, call: &Call) -> Result<&'a Post, Refusal> {
    Some(target(world, call)?).filter(|post| post.author == world.owner.id).ok_or_else(Refusal::not_found)
}

pub fn show(world: &mut World, call: &Call) -> Outcome {
    ok(entities::status(world, target(world, call)?))
}

pub fn source(world: &mut World, call: &Call) -> Outcome {
    let post = own_target(world, call)?;
    let mut entity = json!({"id": post.id, "text": post.source, "spoiler_text": post.warning_source});
    if world.site.is_gotosocial() {
        entity["content_type"] = entities::content_type(post).into();
    }
    ok(entity)
}

pub fn of_account(world: &mut World, call: &Call) -> Outcome {
    let account = known_account(world, call)?;
    let is_listed = |post: &Post| post.author == account && is_visible(post, call);
    let render = |post: &Post| (!filters::hides_from_profile(world, post)).then(|| entities::status(world, post));
    let asked = |name| call.params.flag(name).unwrap_or(false);
    if asked("pinned") {
        let pins = world.marked_posts(|post| &post.pinned).into_values().rev();
        return ok(pins.filter(|post| is_listed(post)).filter_map(render).collect::<Value>());
    }
    let (no_replies, no_boosts, only_media) = (asked("exclude_replies"), asked("exclude_reblogs"), asked("only_media"));
    let is_excluded = |post: &Post| {
        (no_replies && post.parent_author.as_ref().is_some_and(|author| *author != account))
            || (no_boosts && post.boost_of.is_some())
            || (only_media && post.media.is_empty())
    };
    let size = world.site.dialect.pick(PageSize::POSTS, PageSize::new(30, usize::MAX));
    Page::select(call, size, &world.posts, |post| is_listed(post) && !is_excluded(post)).respond(
        &world.site,
        call,
        render,
    )
}

pub fn bookmarks(world: &mut World, call: &Call) -> Outcome {
    marked(world, call, |post| &post.bookmarked)
}

pub fn favourites(world: &mut World, call: &Call) -> Outcome {
    marked(world, call, |post| &post.favourited)
}

fn marked(world: &World, call: &Call, mark: fn(&Post) -> &Option<Id>) -> Outcome {
    listing(&world.site, call, PageSize::POSTS, &world.marked_posts(mark), |post| entities::status(world, post))
}

pub fn delete(world: &mut World, call: &Call) -> Outcome {
    let post = own_target(world, call)?;
    let mut entity = entities::status(world, post);
    entity["text"] = post.source.clone().into();
    world.delete_post(&call.id());
    ok(entity)
}

/// Sets or clears a mark on the post in the path. Setting it twice changes nothing.
fn set_mark(world: &mut World, call: &Call, on: bool, mark: fn(&mut Post) -> &mut Option<Id>) -> Outcome {
    target(world, call)?;
    let cursor = world.new_id();
    if let Some(slot) = world.posts.edit(&call.id()).map(mark) {
        *slot = on.then(|| slot.take().unwrap_or(cursor));
    }
    show(world, call)
}

pub fn pin(world: &mut World, call: &Call) -> Outcome {
    let post = target(world, call)?;
    if post.author != world.owner.id || post.visibility == Visibility::Direct || post.boost_of.is_some() {
        return Err(Refusal::unprocessable("this post cannot be pinned"));
    }
    // Unlike the other marks, a repeated pin is an error.
    if post.pinned.is_some() {
        return Err(Refusal::unprocessable("status already pinned"));
    }
    let most = world.site.limits.pins;
    if world.marked_posts(|post| &post.pinned).len() >= most {
        return Err(Refusal::unprocessable(format!("no more than {most} posts can be pinned")));
    }
    set_mark(world, call, true, |post| &mut post.pinned)
}

pub fn unpin(world: &mut World, call: &Call) -> Outcome {
    set_mark(world, call, false, |post| &mut post.pinned)
}

pub fn bookmark(world: &mut World, call: &Call) -> Outcome {
    set_mark(world, call, true, |post| &mut post.bookmarked)
}

pub fn unbookmark(world: &mut World, call: &Call) -> Outcome {
    set_mark(world, call, false, |post| &mut post.bookmarked)
}

pub fn favourite(world: &mut World, call: &Call) -> Outcome {
    let post = target(world, call)?;
    if post.favourited.is_none() {
        world.notify(&post.author.clone(), Cause::Favourite, Some(&call.id()));
    }
    set_mark(world, call, true, |post| &mut post.favourited)
}

pub fn unfavourite(world: &mut World, call: &Call) -> Outcome {
    set_mark(world, call, false, |post| &mut post.favourited)
}

pub fn boost(world: &mut World, call: &Call) -> Outcome {
    let post = target(world, call)?;
    if !post.visibility.is_open() || post.boost_of.is_some() {
        return Err(Refusal::forbidden("this post cannot be boosted"));
    }
    if let Some(existing) = post.boosted.as_ref().and_then(|id| world.posts.get(id)) {
        return ok(entities::status(world, existing));
    }
    let boost = world.store_boost(&call.id(), to_millisecond(jiff::Timestamp::now()));
    world.announce(&boost);
    ok(entities::status(world, &boost))
}

pub fn unboost(world: &mut World, call: &Call) -> Outcome {
    if let Some(boost) = target(world, call)?.boosted.clone() {
        world.delete_post(&boost);
    }
    show(world, call)
}
