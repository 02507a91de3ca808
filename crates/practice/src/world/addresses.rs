//! The handles and URLs of what a world holds.

use super::{Id, Media, Person, Post, World};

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
            Some(Person { domain: Some(domain), username, .. }) => format!("https://{domain}/@{username}"),
            Some(person) => self.site.profile_url(&person.username),
            None => self.site.profile_url(&self.owner.username),
        }
    }

    /// The ActivityPub id of the owner or of anyone else.
    pub fn actor_uri_of(&self, account: &Id) -> String {
        if self.site.is_emissary() && *account == self.owner.id {
            return self.site.profile_url(account.as_str());
        }
        self.profile_url_of(account).replacen("/@", "/users/", 1)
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
