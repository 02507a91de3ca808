//! The outbox: everything that the owner did, including what they later took back.

use std::cmp::Reverse;

use axum::http::StatusCode;
use jiff::{SignedDuration, Timestamp};
use serde_json::{Value, json};

use super::{View, objects, style};
use crate::http::{Call, Outcome, Refusal, activity_json, extend};
use crate::portability::Items;
use crate::world::{Episode, Id, Post, Visibility, World};

/// How long after one step of an episode the next comes. The world keeps no dates for them.
const LATER: SignedDuration = SignedDuration::from_hours(1);

#[derive(Clone)]
pub struct Activity<'a> {
    verb: &'static str,
    /// With the verb, this makes the activity's id.
    key: &'a Id,
    at: Timestamp,
    object: Object<'a>,
    /// The post whose audience the activity shares. Without one, it is private.
    addressed_as: Option<&'a Post>,
}

#[derive(Clone)]
enum Object<'a> {
    Post(&'a Post),
    BeforeEdit(&'a Post),
    Tombstone(&'a Post),
    Link(String),
    Activity(Box<Activity<'a>>),
}

impl<'a> Activity<'a> {
    fn private(verb: &'static str, key: &'a Id, at: Timestamp, uri: String) -> Self {
        Self { verb, key, at, object: Object::Link(uri), addressed_as: None }
    }

    fn about(verb: &'static str, post: &'a Post, at: Timestamp, object: Object<'a>) -> Self {
        Self { verb, key: &post.id, at, object, addressed_as: Some(post) }
    }

    fn and_undo(self) -> Vec<Self> {
        let object = Object::Activity(Box::new(self.clone()));
        let undo = Self { verb: "Undo", at: self.at + LATER, object, ..self };
        vec![self, undo]
    }

    pub fn is_public(&self) -> bool {
        self.addressed_as.is_some_and(|post| post.visibility == Visibility::Public)
    }

    fn id(&self, view: View<'_>) -> String {
        match (self.verb, self.addressed_as) {
            ("Create", Some(post)) => format!("{}/activity", post.uri),
            // The Mastodon API gives a boost this same id.
            ("Announce", Some(boost)) if boost.boost_of.is_some() => boost.uri.clone(),
            _ => view.url(&format!("activities/{}/{}", self.verb.to_lowercase(), self.key)),
        }
    }

    pub fn as_item(&self, view: View<'_>) -> Value {
        match view.options.items {
            Items::Inline => self.render(view),
            Items::ByReference => self.id(view).into(),
        }
    }

    fn render(&self, view: View<'_>) -> Value {
        let object = match &self.object {
            Object::Post(post) => objects::embedded(view, post),
            Object::BeforeEdit(post) => {
                let html = format!("{}<p>This line was edited out.</p>", post.html);
                objects::embedded(view, &Post { html, edited_at: None, ..(*post).clone() })
            }
            Object::Tombstone(post) => objects::tombstone(post),
            Object::Link(uri) => uri.clone().into(),
            Object::Activity(undone) => undone.as_item(view),
        };
        let is_copy = self.verb == "Create" && self.addressed_as.is_some_and(|post| !post.previously.is_empty());
        let mut activity = json!({
            "id": self.id(view),
            "type": if is_copy { json!(["Create", "Copy"]) } else { json!(self.verb) },
            "actor": view.world.actor_id(),
            "published": self.at,
            "object": object,
        });
        if let Some(post) = self.addressed_as {
            extend(&mut activity, objects::audience(view, post));
        }
        activity
    }
}

/// Newest first.
pub fn all(world: &World) -> Vec<Activity<'_>> {
    let of_posts = world.posts.values().flat_map(|post| of_post(world, post));
    let of_episodes = world.episodes.iter().flat_map(|(key, episode)| of_episode(world, key, episode));
    let mut activities: Vec<_> = of_posts.chain(of_people(world)).chain(of_episodes).collect();
    activities.sort_by_key(|activity| Reverse(activity.at));
    activities
}

fn of_post<'a>(world: &'a World, post: &'a Post) -> Vec<Activity<'a>> {
    let created = |verb, object| Activity::about(verb, post, post.created_at, object);
    let mut activities = match (post.boost_of.as_ref().and_then(|id| world.posts.get(id)), post.edited_at) {
        _ if post.author != world.owner.id => Vec::new(),
        (Some(original), _) => vec![created("Announce", Object::Link(original.uri.clone()))],
        (None, Some(edited_at)) => vec![
            created("Create", Object::BeforeEdit(post)),
            Activity::about("Update", post, edited_at, Object::Post(post)),
        ],
        (None, None) => vec![created("Create", Object::Post(post))],
    };
    let like = |key| Activity::private("Like", key, post.created_at + LATER, post.uri.clone());
    activities.extend(post.favourited.as_ref().map(like));
    activities
}

fn of_people(world: &World) -> impl Iterator<Item = Activity<'_>> {
    world.people.values().flat_map(|person| {
        let marks = [
            ("Follow", person.accepted_follow().map(|follow| &follow.cursor)),
            ("Block", person.blocked.as_ref()),
            ("Ignore", person.active_mute().map(|mute| &mute.cursor)),
        ];
        marks.into_iter().filter_map(|(verb, key)| Some(towards(world, verb, key?, &person.id)))
    })
}

fn towards<'a>(world: &World, verb: &'static str, key: &'a Id, person: &Id) -> Activity<'a> {
    Activity::private(verb, key, world.owner.created_at + LATER, world.actor_uri_of(person))
}

fn of_episode<'a>(world: &'a World, key: &'a Id, episode: &'a Episode) -> Vec<Activity<'a>> {
    let taken_back = |verb, post: &Id| {
        let post = world.posts.get(post)?;
        Some(Activity::private(verb, key, post.created_at + LATER, post.uri.clone()).and_undo())
    };
    match episode {
        Episode::Deleted(post) => vec![
            Activity::about("Create", post, post.created_at, Object::Post(post)),
            Activity::about("Delete", post, post.created_at + LATER, Object::Tombstone(post)),
        ],
        Episode::Purged(post) => vec![Activity::about("Create", post, post.created_at, Object::Tombstone(post))],
        Episode::Unliked(post) => taken_back("Like", post).unwrap_or_default(),
        Episode::Unboosted(post) => taken_back("Announce", post).unwrap_or_default(),
        Episode::Unfollowed(person) => towards(world, "Follow", key, person).and_undo(),
        Episode::Unblocked(person) => towards(world, "Block", key, person).and_undo(),
        Episode::Reported(person) => vec![towards(world, "Flag", key, person)],
    }
}

pub fn show(world: &mut World, call: &Call) -> Outcome {
    let view = View::of(world, call)?;
    let (key, url) = (call.id(), format!("{}{}", world.site.origin, call.uri.path()));
    let found = all(world).into_iter().find(|activity| *activity.key == key && activity.id(view) == url);
    let activity = found.filter(|found| found.is_public() || view.sees_everything()).ok_or_else(Refusal::not_found)?;
    Ok(activity_json(StatusCode::OK, style::document(view, activity.render(view))))
}
