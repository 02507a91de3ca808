//! An object as a post.

use jiff::Timestamp;
use rehome_messages::phrase;
use serde_json::Value;

use super::audience::audience;
use super::files::{files_of, kind_by_type};
use super::values::{date, each, has_type, link, string};
use super::{Actor, Locate, web_page};
use crate::{Breadcrumb, Poll, PollOption, Post, Record, Reply, text};

const POST_TYPES: [&str; 9] =
    ["Note", "Question", "Article", "Page", "Image", "Video", "Audio", "Event", "ChatMessage"];
const TITLED_TYPES: [&str; 5] = ["Article", "Page", "Video", "Audio", "Event"];
const QUOTE_KEYS: [&str; 4] = ["quote", "quoteUri", "quoteUrl", "_misskey_quote"];

fn is_post(object: &Value) -> bool {
    POST_TYPES.iter().any(|name| has_type(object, name))
}

/// A vote in a poll is a note that replies with only the name of its choice.
fn is_vote(object: &Value) -> bool {
    let has = |key: &str| string(&object[key]).is_some();
    let is_bare = !has("content") && object["contentMap"].is_null() && each(&object["attachment"]).len() == 0;
    has_type(object, "Note") && has("name") && link(&object["inReplyTo"]).is_some() && is_bare
}

impl Actor {
    /// An object's id and record, or why it has none. `activity` supplies what the object omits.
    pub(super) fn object(
        &self,
        object: &Value,
        activity: &Value,
        locate: Locate<'_>,
    ) -> Result<(String, Record), &'static str> {
        if object.is_string() && has_type(activity, "Create") {
            return Err(phrase!("it gives the address of a post, but not the post itself"));
        }
        let id = object["id"].as_str().ok_or(phrase!("it has no id"))?.to_owned();
        if is_vote(object) {
            return Ok((id, Record::Other("Answer".to_owned())));
        }
        let published = date(&object["published"]).or_else(|| date(&activity["published"]));
        // `content` also lists the files that posts attach, which have no date of their own.
        if !is_post(object) || (published.is_none() && kind_by_type(object).is_some()) {
            let name = each(&object["type"]).find_map(Value::as_str).ok_or(phrase!("it has no type"))?;
            return Ok((id, Record::Other(text::shorten(name, 100))));
        }
        if [&object["attributedTo"], &object["actor"], &activity["actor"]].into_iter().any(|it| self.is_absent_from(it))
        {
            return Err(phrase!("it names another author"));
        }
        let post = self.post(object, activity, published.ok_or(phrase!("it has no date"))?, locate);
        Ok((id, Record::Post(Box::new(post))))
    }

    /// Whether a property names somebody, but not this actor.
    pub(super) fn is_absent_from(&self, authors: &Value) -> bool {
        link(authors).is_some() && each(authors).filter_map(link).all(|author| author != self.id)
    }

    fn post(&self, object: &Value, activity: &Value, published: Timestamp, locate: Locate<'_>) -> Post {
        let translation = object["contentMap"].as_object().and_then(|map| map.iter().next());
        let content = object["content"].as_str().or_else(|| translation?.1.as_str()).unwrap_or_default();
        let html = match object["mediaType"].as_str().and_then(|it| it.split(';').next()) {
            Some("text/markdown") => text::html_of_markdown(content),
            Some("text/plain") => text::html_of_plain_text(content),
            _ => content.to_owned(),
        };
        let is_titled = TITLED_TYPES.iter().any(|name| has_type(object, name));
        let is_only_named = content.is_empty() && kind_by_type(object).is_none();
        let sensitive = object["sensitive"] == true;
        // Where ids do not begin with the actor's, the vault tells later which parents are its own.
        // Mastodon may name a parent from the days of OStatus only by its `tag:` id.
        let parent = link(&object["inReplyTo"]).or_else(|| link(&object["inReplyToAtomUri"]));
        let reply = parent.map(|parent| match parent.strip_prefix(&self.id) {
            Some(rest) if rest.starts_with('/') => Reply::Own { address: parent.to_owned() },
            _ => Reply::Other { url: parent.to_owned() },
        });
        Post {
            url: web_page(object).map(str::to_owned),
            aliases: string(&object["atomUri"]).filter(|alias| object["id"] != *alias).into_iter().collect(),
            previously: each(&object["previously"]).filter_map(breadcrumb).collect(),
            title: string(&object["name"]).filter(|_| is_titled || is_only_named),
            // An article's summary is an abstract, unless the article is marked sensitive.
            warning: string(&object["summary"]).filter(|_| !is_titled || sensitive),
            sensitive,
            language: translation.map(|(language, _)| language.clone()),
            reply,
            quote: QUOTE_KEYS.iter().find_map(|key| link(&object[key])).map(str::to_owned),
            poll: poll(object),
            attachments: files_of(object, locate),
            custom_emoji: each(&object["tag"]).any(|tag| has_type(tag, "Emoji")),
            ..Post::new(published, audience(object, activity, &self.followers), html)
        }
    }
}

fn breadcrumb(crumb: &Value) -> Option<Breadcrumb> {
    Some(Breadcrumb { id: link(crumb)?.to_owned(), actor: link(&crumb["actor"]).map(str::to_owned) })
}

fn poll(object: &Value) -> Option<Poll> {
    let options = each(&object["oneOf"]).chain(each(&object["anyOf"])).map(|option| PollOption {
        title: string(&option["name"]).unwrap_or_default(),
        votes: option["replies"]["totalItems"].as_u64(),
    });
    // Pleroma and Akkoma list the voters instead of counting them.
    let listed = || object["voters"].as_array().map(|voters| voters.len() as u64);
    Some(Poll { options: options.collect(), voters: object["votersCount"].as_u64().or_else(listed) })
        .filter(|poll| !poll.options.is_empty())
}
