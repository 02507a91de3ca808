//! The handles and URLs of what a world holds.

use super::{Id, Media, Person, Post, World};
use crate::loopback::origin_of;

impl World {
    pub fn owner_handle(&self) -> String {
        format!("{}@{}", self.owner.username, self.site.domain)
    }

    /// The full `user@host` of the owner or of anyone else.
    pub fn handle_of(&self, account: &Id) -> String {
        match self.people.get(account) {
            Some(person) => {
                let domain = person.domain.as_ref().unwrap_or(&self.site.domain);
                format!("{}@{domain}", person.username)
            }
            None => self.owner_handle(),
        }
    }

    /// The web page of the owner or of anyone else.
    pub fn profile_url_of(&self, account: &Id) -> String {
        match self.people.get(account) {
            Some(Person { addresses: Some(addresses), .. }) => addresses.page.clone(),
            Some(Person { domain: Some(domain), username, .. }) => format!("{}/@{username}", origin_of(domain)),
            Some(person) => self.site.profile_url(&person.username),
            None => self.site.profile_url(&self.owner.username),
        }
    }

    /// The ActivityPub id of the owner or of anyone else.
    pub fn actor_uri_of(&self, account: &Id) -> String {
        if self.site.is_emissary() && *account == self.owner.id {
            return self.site.profile_url(account.as_str());
        }
        match self.people.get(account).and_then(|person| person.addresses.as_ref()) {
            Some(addresses) => addresses.actor.clone(),
            None => self.profile_url_of(account).replacen("/@", "/users/", 1),
        }
    }

    /// Finds an account by its id or its page, whether or not this server has met them.
    pub fn account_at(&self, url: &str) -> Option<Id> {
        let mut everyone = self.people.keys().chain([&self.owner.id]);
        everyone.find(|id| self.profile_url_of(id) == url || self.actor_uri_of(id) == url).cloned()
    }

    /// The handle of an actor whom this server has met, or else its id.
    pub fn name_of_actor(&self, actor: &str) -> String {
        self.account_at(actor).map_or_else(|| actor.to_owned(), |id| self.handle_of(&id))
    }

    pub fn actor_id(&self) -> String {
        self.actor_uri_of(&self.owner.id)
    }

    /// The id by which a post names the one that it answers.
    pub fn replied_to<'a>(&'a self, post: &'a Post) -> Option<&'a str> {
        post.parent_uri.as_deref().or_else(|| Some(&self.posts.get(post.parent.as_ref()?)?.uri))
    }

    pub fn media_url(&self, media: &Media) -> String {
        let site = &self.site;
        if site.is_emissary() {
            return format!("{}/attachments/{}", self.actor_id(), media.id);
        }
        format!("{}{}/{}/original.{}", site.origin, site.files_path(), media.id, media.file.extension)
    }
}
