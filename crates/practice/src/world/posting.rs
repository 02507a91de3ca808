//! Making, announcing and deleting the owner's posts.
//!
//! Storing a post and announcing it are separate steps, since a backdated post
//! is stored without anyone hearing of it. Nothing here validates: refusals
//! belong to the API.

use bytes::Bytes;
use jiff::Timestamp;
use sha2::{Digest, Sha256};

use super::{Id, Poll, Post, Visibility, Withheld, World};
use crate::faults::Alteration;
use crate::records::{Cause, Contact};
use crate::text;

/// A post as its author wrote it.
#[derive(Default)]
pub struct Draft {
    pub title: String,
    pub text: String,
    pub warning: String,
    pub markdown: bool,
    pub visibility: Visibility,
    pub withheld: Option<Withheld>,
    /// The account's default when `None`.
    pub language: Option<String>,
    pub sensitive: bool,
    pub media: Vec<Id>,
    pub poll: Option<Poll>,
    pub parent: Option<Id>,
}

impl World {
    /// Renders a draft, without storing it.
    pub fn compose(&self, mut draft: Draft, id: Id, mut created_at: Timestamp) -> Post {
        if self.site.is_emissary() {
            draft = draft.fit_to_emissary();
            created_at = Timestamp::from_second(created_at.as_second()).unwrap_or(created_at);
        }
        let body = text::render(self, &draft.text, draft.markdown);
        let warning = text::warning(self, &draft.warning, draft.markdown);
        // GoToSocial lets a warning imply `sensitive` only when there is media to hide.
        let implied_sensitive = !warning.is_empty() && (!self.site.is_gotosocial() || !draft.media.is_empty());
        let parent = draft.parent.and_then(|parent| self.posts.get(&parent));
        Post {
            author: self.owner.id.clone(),
            uri: self.site.post_uri(&self.owner.username, &id),
            url: self.site.post_url(&self.owner.username, &id),
            id,
            known: true,
            created_at,
            visibility: draft.visibility,
            withheld: draft.withheld,
            title: draft.title,
            language: draft.language.unwrap_or_else(|| self.owner.language.clone()),
            sensitive: draft.sensitive || implied_sensitive,
            markdown: draft.markdown,
            source: draft.text,
            warning_source: draft.warning,
            html: body.html,
            warning,
            mentions: body.mentions,
            tags: body.tags,
            media: draft.media,
            poll: draft.poll,
            parent: parent.map(|parent| parent.id.clone()),
            parent_author: parent.map(|parent| parent.author.clone()),
            ..Post::default()
        }
    }

    /// Stores one of the owner's posts, silently.
    pub fn store_post(&mut self, post: Post) {
        for id in &post.media {
            if let Some(media) = self.media.edit(id) {
                media.attached = true;
            }
        }
        for account in &post.mentions {
            self.meet(account);
        }
        if let Some(parent) = post.parent.as_ref().and_then(|id| self.posts.edit(id)) {
            parent.replies += 1;
        }
        let owner = self.owner.edit();
        owner.statuses_count += 1;
        owner.last_status_at = Some(post.created_at);
        self.posts.insert(post.id.clone(), post);
    }

    /// Stores the owner's boost of `original`, silently.
    pub fn store_boost(&mut self, original: &Id, created_at: Timestamp) -> Post {
        let id = Id::at(self.site.dialect, created_at);
        let mut boost = self.compose(Draft::default(), id.clone(), created_at);
        boost.boost_of = Some(original.clone());
        boost.uri.push_str(self.site.dialect.pick("/activity", ""));
        if let Some(original) = self.posts.edit(original) {
            original.boosted = Some(id);
        }
        self.store_post(boost.clone());
        boost
    }

    /// Records everyone whom a real server would tell about `post`.
    pub fn announce(&mut self, post: &Post) {
        for account in &post.mentions {
            self.notify(account, Cause::Mention, Some(&post.id));
        }
        for (target, cause) in [(&post.boost_of, Cause::Boost), (&post.quote_of, Cause::Quote)] {
            if let Some(target) = target.as_ref().and_then(|id| self.posts.get(id)) {
                self.notify(&target.author.clone(), cause, Some(&post.id));
            }
        }
        if post.visibility != Visibility::Direct {
            for follower in self.people.ids_where(|person| person.accepted_follower().is_some()) {
                let contact = self.contact(&follower, Cause::Post, Some(&post.id));
                self.deliveries.push(contact);
            }
        }
    }

    pub fn notify(&mut self, account: &Id, cause: Cause, post: Option<&Id>) {
        if *account != self.owner.id {
            let contact = self.contact(account, cause, post);
            self.notifications.push(contact);
        }
    }

    pub fn contact(&self, account: &Id, cause: Cause, post: Option<&Id>) -> Contact {
        Contact { account: self.handle_of(account), cause, post: post.map(Id::to_string) }
    }

    /// Gives one of the owner's posts new words, as an edit does.
    pub fn edit_post(&mut self, id: &Id, source: &str) {
        let html = text::render(self, source, false).html;
        if let Some(post) = self.posts.edit(id) {
            post.source = source.to_owned();
            post.html = html;
            post.edited_at = Some(Timestamp::now());
        }
    }

    /// Changes a post as only a faulty server would, with no mark of an edit.
    pub fn alter_post(&mut self, id: &Id, how: Alteration) {
        let neighbours = self.people.ids_where(|person| person.domain.is_none());
        let Some(post) = self.posts.edit(id) else { return };
        match how {
            Alteration::Widen => post.visibility = Visibility::Public,
            Alteration::Mention => post.mentions.extend(neighbours.into_iter().take(1)),
            Alteration::Reword => post.html.push_str("<p>Sent from my server</p>"),
            Alteration::EmptyFiles => {
                for id in post.media.clone() {
                    let Some(media) = self.media.edit(&id) else { continue };
                    media.file.sha256 = hex::encode(Sha256::digest([]));
                    // A server that could not even store that has emptied the file all the same.
                    let _ = self.files.put(&media.file, Bytes::new());
                }
            }
        }
    }

    /// Deletes one of the owner's posts. Its files stay, free to be attached again.
    pub fn delete_post(&mut self, id: &Id) {
        let Some(post) = self.posts.remove(id) else {
            return;
        };
        for id in &post.media {
            if let Some(media) = self.media.edit(id) {
                media.attached = false;
            }
        }
        if let Some(parent) = post.parent.and_then(|id| self.posts.edit(&id)) {
            parent.replies = parent.replies.saturating_sub(1);
        }
        if let Some(original) = post.boost_of.and_then(|id| self.posts.edit(&id)) {
            original.boosted = None;
        }
        if let Some(boost) = post.boosted {
            self.delete_post(&boost);
        }
        let owner = self.owner.edit();
        owner.statuses_count = owner.statuses_count.saturating_sub(1);
    }
}
