//! Web pages, so that a link to a profile, post or tag leads somewhere.
//!
//! They show what a visitor who is not signed in may see.

use axum::http::StatusCode;

use crate::http::{Call, Outcome, Refusal, html_page};
use crate::text::{self, escape};
use crate::world::{Post, Visibility, World};

const POSTS_SHOWN: usize = 40;

pub fn require_owner(world: &World, call: &Call) -> Result<(), Refusal> {
    let name = call.segment("username");
    let is_owner = name.eq_ignore_ascii_case(&world.owner.username)
        || (world.site.is_emissary() && name == world.owner.id.as_str());
    is_owner.then_some(()).ok_or_else(Refusal::not_found)
}

pub fn home(world: &mut World, _: &Call) -> Outcome {
    let (url, handle) = (escape(&world.profile_url_of(&world.owner.id)), escape(&world.owner_handle()));
    let body = format!(r#"<p>The account here is <a href="{url}">@{handle}</a>.</p>"#);
    Ok(html_page(StatusCode::OK, world.site.title(), &body))
}

pub fn profile(world: &mut World, call: &Call) -> Outcome {
    require_owner(world, call)?;
    let owner = &world.owner;
    let mut body = String::new();
    if let Some(avatar) = owner.avatar.as_ref().and_then(|id| world.media.get(id)) {
        body += &format!(r#"<img class="avatar" alt="" src="{}">"#, world.media_url(avatar));
    }
    body += &format!("<p>@{}</p>", escape(&world.owner_handle()));
    if let Some(target) = world.moved_to() {
        body += &format!("<p>This account has moved to <strong>{}</strong>.</p>", escape(&world.name_of_actor(target)));
    }
    body += &text::render(world, &owner.note, false).html;
    body += &latest(world, |_| true);
    let name = if owner.display_name.is_empty() { &owner.username } else { &owner.display_name };
    Ok(html_page(StatusCode::OK, name, &body))
}

pub fn owners_post(world: &mut World, call: &Call) -> Outcome {
    require_owner(world, call)?;
    post(world, call)
}

pub fn post(world: &mut World, call: &Call) -> Outcome {
    let post = world.posts.get(&call.id()).filter(|post| post.author == world.owner.id && post.visibility.is_open());
    Ok(match post {
        Some(post) => html_page(StatusCode::OK, &format!("A post by {}", world.owner.username), &article(world, post)),
        None => html_page(StatusCode::NOT_FOUND, "Nothing to show", "<p>This post is private, or it is gone.</p>"),
    })
}

pub fn tag(world: &mut World, call: &Call) -> Outcome {
    let name = call.segment("name").to_lowercase();
    Ok(html_page(StatusCode::OK, &format!("#{name}"), &latest(world, |post| post.tags.contains(&name))))
}

fn latest(world: &World, wanted: impl Fn(&Post) -> bool) -> String {
    let is_shown = |post: &&Post| {
        post.author == world.owner.id
            && post.visibility == Visibility::Public
            && post.boost_of.is_none()
            && wanted(post)
    };
    world.posts.values().rev().filter(is_shown).take(POSTS_SHOWN).map(|post| article(world, post)).collect()
}

fn article(world: &World, post: &Post) -> String {
    let mut content = format!(r#"<div dir="auto">{}</div>"#, post.html);
    for media in post.media.iter().filter_map(|id| world.media.get(id)) {
        let (url, alt) = (world.media_url(media), escape(media.description.as_deref().unwrap_or_default()));
        content += &if media.file.is_image() {
            format!(r#"<img src="{url}" alt="{alt}">"#)
        } else {
            format!(r#"<p><a href="{url}">Attached file</a> {alt}</p>"#)
        };
    }
    for (choice, votes) in post.poll.iter().flat_map(|poll| &poll.options) {
        content += &format!("<p>{}: {votes}</p>", escape(choice));
    }
    if !post.warning.is_empty() {
        content = format!("<details><summary>{}</summary>{content}</details>", escape(&post.warning));
    }
    if !post.title.is_empty() {
        content = format!("<h2>{}</h2>{content}", escape(&post.title));
    }
    let date = post.created_at.strftime("%-d %B %Y");
    format!(r#"<article><a href="{}">{date}</a>{content}</article>"#, escape(&post.url))
}
