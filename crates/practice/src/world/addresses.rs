//! The handles and URLs of what a world holds.

use super::{Id, Media, Person, World};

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
        self.profile_url_of(account).replacen("/@", "/users/", 1)
    }

    pub fn actor_id(&self) -> String {
        self.actor_uri_of(&self.owner.id)
    }

    pub fn media_url(&self, media: &Media) -> String {
        let site = &self.site;
        format!("{}{}/{}/original.{}", site.origin, site.files_path(), media.id, media.file.extension)
    }
}
