//! A fictional person's activities, in the form that Mastodon exports.
//!
//! The proportions lie between those of three real archives, whose records average 1.9 to 3.2 kB.

use fastrand::Rng;
use jiff::{SignedDuration, Timestamp};
use serde_json::{Value, json};

use crate::prose::{Prose, RARE_WORD, zipf};

pub const SERVER: &str = "https://mastodon.old.example";
pub const ACTOR: &str = "https://mastodon.old.example/users/marguerite";
const PUBLIC: &str = "https://www.w3.org/ns/activitystreams#Public";
const FIRST_SECOND: i64 = 1_451_606_400;
const TEN_YEARS: u64 = 315_000_000;
const RARE_POSTS: u64 = 5;

pub struct Writer {
    random: Rng,
    prose: Prose,
    posts: u64,
    written: u64,
}

impl Writer {
    pub fn of(posts: u64) -> Self {
        Self { random: Rng::with_seed(7), prose: Prose::new(), posts, written: 0 }
    }

    /// Whether something happens that does so this many times in a hundred.
    pub fn chance(&mut self, percent: u32) -> bool {
        self.random.u32(..100) < percent
    }

    /// Someone else's post, boosted after the one that was written last.
    pub fn boost(&mut self) -> Value {
        let (_, author) = self.somebody();
        json!({
            "id": format!("{ACTOR}/statuses/{}/activity", self.number(self.written) - 1), "type": "Announce", "actor": ACTOR,
            "published": self.date(self.written) - SignedDuration::from_secs(1), "to": [PUBLIC],
            "cc": [author, format!("{ACTOR}/followers")], "object": self.post_of(&author),
        })
    }

    /// The next post, with the file at this path in the archive and of this type.
    pub fn post(&mut self, file: Option<(&str, &str)>) -> Value {
        let (number, published) = (self.number(self.written), self.date(self.written));
        let id = format!("{ACTOR}/statuses/{number}");
        let (language, mut text) = self.text();
        let (mut tags, mut parent, mut mentioned) = (Vec::new(), None, None);
        if self.chance(25) {
            let (name, actor) = self.somebody();
            let page = actor.replace("/users/", "/@");
            text = format!(
                r#"<span class="h-card" translate="no"><a href="{page}" class="u-url mention">@<span>{name}</span></a></span> {text}"#
            );
            tags.push(json!({ "type": "Mention", "href": actor, "name": format!("@{name}") }));
            parent = self.chance(85).then(|| self.post_of(&actor));
            mentioned = Some(actor);
        } else if self.chance(15) && self.written > 0 {
            parent = Some(format!("{ACTOR}/statuses/{}", self.number(self.written - 1)));
        }
        if self.chance(25) {
            text += &self.link();
        }
        for _ in 0..if self.chance(10) { 2 } else { 0 } {
            let name = self.prose.invented(zipf(&mut self.random, 300.0));
            let page = format!("{SERVER}/tags/{name}");
            text += &format!(r#" <a href="{page}" class="mention hashtag" rel="tag">#<span>{name}</span></a>"#);
            tags.push(json!({ "type": "Hashtag", "href": page, "name": format!("#{name}") }));
        }
        let (to, cc) = self.audience(mentioned);
        let content = format!("<p>{text}</p>");
        let warning = self.chance(4).then(|| self.prose.word(&mut self.random));
        let attachment = file.map(|(path, media_type)| json!({
            "type": "Document", "mediaType": media_type, "url": format!("/{path}"), "name": self.prose.english(&mut self.random),
            "blurhash": "UBL_:rOpGG-oBUNG,qRj2so|=eE1w^n4S5NH", "focalPoint": [0, 0], "width": 16, "height": 16,
        }));
        self.written += 1;
        json!({
            "id": format!("{id}/activity"), "type": "Create", "actor": ACTOR, "published": published, "to": to, "cc": cc,
            "object": {
                "id": id, "type": "Note", "summary": warning, "inReplyTo": parent, "published": published,
                "url": format!("{SERVER}/@marguerite/{number}"), "attributedTo": ACTOR, "to": to, "cc": cc,
                "sensitive": warning.is_some(), "atomUri": id, "inReplyToAtomUri": parent,
                "conversation": format!("tag:mastodon.old.example,2020-01-01:objectId={}:objectType=Conversation", self.written),
                "content": content, "contentMap": { language: content }, "attachment": attachment.as_slice(), "tag": tags,
                "replies": { "id": format!("{id}/replies"), "type": "Collection", "first": {
                    "type": "CollectionPage", "next": format!("{id}/replies?only_other_accounts=true&page=true"),
                    "partOf": format!("{id}/replies"), "items": [],
                } },
            },
        })
    }

    fn text(&mut self) -> (&'static str, String) {
        let is_japanese = self.chance(8);
        let mut text = String::new();
        for sentence in 0..self.random.usize(1..=3) {
            text += if sentence == 0 { "" } else { [" ", " ", "<br />", "</p><p>"][self.random.usize(..4)] };
            text +=
                &if is_japanese { self.prose.japanese(&mut self.random) } else { self.prose.english(&mut self.random) };
        }
        if self.written.is_multiple_of((self.posts / RARE_POSTS).max(1)) {
            text = format!("{text} {RARE_WORD}");
        }
        (if is_japanese { "ja" } else { "en" }, text)
    }

    /// One in twenty leads to an earlier post of the person's own.
    fn link(&mut self) -> String {
        let address = if self.chance(5) && self.written > 0 {
            let earlier = self.random.u64(..self.written);
            format!("mastodon.old.example/@marguerite/{}", self.number(earlier))
        } else {
            let [site, first, second] = [(); 3].map(|()| self.prose.invented(self.random.usize(..20_000)));
            format!("www.{site}.example/articles/{first}-{second}-{}", self.random.u32(..))
        };
        let (shown, hidden) = address.split_at(30);
        format!(
            r#" <a href="https://{address}" target="_blank" rel="nofollow noopener noreferrer" translate="no"><span class="invisible">https://</span><span class="ellipsis">{shown}</span><span class="invisible">{hidden}</span></a>"#
        )
    }

    fn audience(&mut self, mentioned: Option<String>) -> (Vec<String>, Vec<String>) {
        let (public, followers) = (vec![PUBLIC.to_owned()], vec![format!("{ACTOR}/followers")]);
        let (to, cc) = match self.random.u32(..100) {
            0..8 if mentioned.is_some() => return (Vec::from_iter(mentioned), Vec::new()),
            0..80 => (public, followers),
            80..94 => (followers, public),
            _ => (followers, Vec::new()),
        };
        (to, cc.into_iter().chain(mentioned).collect())
    }

    fn somebody(&mut self) -> (String, String) {
        let person = zipf(&mut self.random, 3000.0);
        let name = self.prose.invented(person + 1000);
        let actor = format!("https://social.{}.example/users/{name}", self.prose.invented(person % 200));
        (name, actor)
    }

    fn post_of(&mut self, actor: &str) -> String {
        format!("{actor}/statuses/{}", self.random.u64(1 << 56..1 << 57))
    }

    fn date(&self, post: u64) -> Timestamp {
        Timestamp::from_second(FIRST_SECOND + (post * TEN_YEARS / self.posts) as i64).unwrap_or_default()
    }

    /// Mastodon's ids begin with the time.
    fn number(&self, post: u64) -> i64 {
        self.date(post).as_millisecond() << 16
    }
}
