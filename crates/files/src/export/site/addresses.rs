//! What each old address of the person's stands for.

use std::collections::HashMap;

use crate::forwarding::address::{self, Key};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Target {
    Profile,
    /// A shown post, by its number.
    Post(usize),
    /// A post that is not shown. Its addresses are known only so that none is ever written.
    Hidden,
}

#[derive(Default)]
pub(super) struct Addresses(HashMap<String, Target>);

impl Addresses {
    /// The first claim stands, but a hidden post's never does: it must make no difference to the site.
    pub fn add(&mut self, address: &str, target: Target) {
        if address.is_empty() {
            return;
        }
        let key = address::plain(address).map_or_else(|| exact(address), |url| Key::of(&url).as_str().to_owned());
        let known = self.0.entry(key).or_insert(target);
        if *known == Target::Hidden {
            *known = target;
        }
    }

    /// Forgives what forwarding forgives, such as an added fragment.
    pub fn find(&self, address: &str) -> Option<Target> {
        let Some(url) = address::plain(address) else { return self.0.get(&exact(address)).copied() };
        std::iter::once(Key::of(&url)).chain(Key::shortened(&url)).find_map(|key| self.0.get(key.as_str())).copied()
    }

    /// The number of the shown post at an address.
    pub fn post(&self, address: &str) -> Option<usize> {
        match self.find(address)? {
            Target::Post(number) => Some(number),
            Target::Profile | Target::Hidden => None,
        }
    }

    pub fn keys(&self) -> impl Iterator<Item = (&str, Target)> {
        self.0.iter().map(|(key, target)| (key.as_str(), *target))
    }
}

/// The key of an id that is no web address, as in `assets/forward.js`. No other key has a space.
fn exact(id: &str) -> String {
    format!(" {id}")
}
