//! How a server comes to know other accounts, and how it is known to them.

use super::{Addresses, Id, Person, World};
use crate::error::Error;
use crate::federation::{Actor, Key};

impl World {
    /// Finds `user` or `user@host`, whether or not this server has met them.
    pub fn find_account(&self, handle: &str) -> Option<Id> {
        let handle = handle.trim().trim_start_matches('@');
        let acct = match handle.split_once('@') {
            Some((username, domain)) if self.site.is_local(domain) => username,
            _ => handle,
        };
        if acct.eq_ignore_ascii_case(&self.owner.username) {
            return Some(self.owner.id.clone());
        }
        let person = self.people.values().find(|person| person.acct().eq_ignore_ascii_case(acct));
        person.map(|person| person.id.clone())
    }

    pub fn is_local(&self, account: &Id) -> bool {
        self.people.get(account).is_none_or(|person| person.domain.is_none())
    }

    pub fn knows(&self, account: &Id) -> bool {
        *account == self.owner.id || self.people.get(account).is_some_and(|person| person.known)
    }

    /// What a real server does by fetching a remote account.
    pub fn meet(&mut self, account: &Id) {
        if !self.knows(account)
            && let Some(person) = self.people.edit(account).filter(|person| !person.unreachable)
        {
            person.known = true;
            if let Some(successor) = person.moved_to.clone() {
                self.meet(&successor);
            }
        }
    }

    /// What a real server does by fetching a remote post.
    pub fn fetch_post(&mut self, id: &Id) {
        if let Some(post) = self.posts.edit(id) {
            post.known = true;
            let author = post.author.clone();
            self.meet(&author);
        }
    }

    /// Finds a handle in the directory and meets the account, unless its server is gone.
    pub fn resolve(&mut self, handle: &str) -> Option<Id> {
        let account = self.find_account(handle)?;
        self.meet(&account);
        self.knows(&account).then_some(account)
    }

    /// As [`World::find_account`], but a stranger with a whole handle joins the directory.
    pub fn find_or_add_account(&mut self, handle: &str) -> Option<Id> {
        self.find_account(handle).or_else(|| {
            let (username, domain) = handle.trim().trim_start_matches('@').split_once('@')?;
            let domain = (!self.site.is_local(domain)).then(|| domain.to_owned());
            Some(self.add_person(Person { username: username.to_owned(), domain, ..Person::default() }))
        })
    }

    /// Meets an account that was read from another server, and keeps its key.
    pub fn remember(&mut self, actor: &Actor) -> Id {
        if let Some(key) = &actor.public_key {
            self.known_keys.insert(key.id.as_str().into(), key.clone());
        }
        let account = self.account_at(&actor.id).unwrap_or_else(|| {
            self.add_person(Person {
                username: actor.preferred_username.clone(),
                domain: Some(actor.domain.clone()),
                display_name: actor.name.clone(),
                addresses: Some(Addresses { actor: actor.id.clone(), page: actor.url.clone() }),
                ..Person::default()
            })
        });
        self.meet(&account);
        account
    }

    fn add_person(&mut self, person: Person) -> Id {
        let id = self.new_id();
        self.people.insert(id.clone(), Person { id: id.clone(), ..person });
        id
    }

    pub fn add_alias(&mut self, actor: &str) {
        if !self.owner.aliases.iter().any(|alias| alias == actor) {
            self.owner.edit().aliases.push(actor.to_owned());
        }
    }

    /// What the actor lists in `alsoKnownAs`.
    pub fn published_aliases(&self) -> Vec<String> {
        if self.site.is_emissary() && !self.site.emissary.publishes_alias {
            return Vec::new();
        }
        let mut aliases = self.owner.aliases.clone();
        let import = self.import.as_ref().filter(|import| import.token.is_some() && !aliases.contains(&import.source));
        aliases.extend(import.map(|import| import.source.clone()));
        aliases
    }

    /// The key of every account here. It is saved, since other servers keep its public half.
    pub fn key(&mut self) -> Result<Key, Error> {
        match &*self.key {
            Some(key) => Ok(key.clone()),
            None => Ok(self.key.edit().insert(Key::of_this_process()?).clone()),
        }
    }
}
