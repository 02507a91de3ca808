//! Accounts: how they are named, and what a profile holds.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::{Attachment, MediaLocation, SourceId, named_enum};

named_enum! {
    /// Which side of a move an account is on.
    pub enum Role {
        /// The old account, which is only ever read.
        Source = "source",
        /// The new account.
        Destination = "destination",
    }
}

/// `user@host`, in the one spelling that makes equal accounts compare equal: lower case, with
/// an international domain in its ASCII form.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Handle {
    user: String,
    host: String,
}

impl Handle {
    /// Builds a handle from its two halves, or `None` if either cannot be one.
    pub fn new(user: &str, host: &str) -> Option<Self> {
        let allowed = |c: char| c.is_alphanumeric() || "_-.~+".contains(c);
        if user.is_empty() || !user.chars().all(allowed) {
            return None;
        }
        Some(Self { user: user.to_lowercase(), host: ascii_host(host)? })
    }

    /// Reads `user@host` or `@user@host`.
    pub fn parse(text: &str) -> Option<Self> {
        let (user, host) = text.strip_prefix('@').unwrap_or(text).split_once('@')?;
        Self::new(user, host)
    }

    /// Reads a name as a server prints it, where its own accounts have no domain.
    pub fn parse_on(text: &str, own_host: &str) -> Option<Self> {
        let text = text.strip_prefix('@').unwrap_or(text);
        if text.contains('@') { Self::parse(text) } else { Self::new(text, own_host) }
    }

    /// The part before the `@`.
    pub fn user(&self) -> &str {
        &self.user
    }

    /// The domain, with its port if it has one.
    pub fn host(&self) -> &str {
        &self.host
    }

    /// Whether blocking `domain` would cover this account. Domain blocks include subdomains.
    pub fn is_on_domain(&self, domain: &str) -> bool {
        ascii_host(domain).is_some_and(|domain| {
            self.host.strip_suffix(&domain).is_some_and(|rest| rest.is_empty() || rest.ends_with('.'))
        })
    }
}

impl fmt::Display for Handle {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}@{}", self.user, self.host)
    }
}

/// A domain (and port, if any) in lower-case ASCII, or `None` if the text is anything more.
pub fn ascii_host(text: &str) -> Option<String> {
    if text.contains(|c: char| c.is_whitespace() || "/\\@?#".contains(c)) {
        return None;
    }
    let url = url::Url::parse(&format!("https://{text}")).ok()?;
    let host = url.host_str()?.trim_end_matches('.');
    match url.port() {
        _ if host.is_empty() => None,
        Some(port) => Some(format!("{host}:{port}")),
        None => Some(host.to_owned()),
    }
}

/// Somebody else's account, as far as the source identifies it.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct AccountRef {
    /// Absent when the source gives only an actor id.
    pub handle: Option<Handle>,
    /// The actor id, or failing that the profile page.
    pub url: String,
    /// The display name, which may be empty.
    pub name: String,
}

impl AccountRef {
    /// `user@host`, or the actor id when no handle is known.
    pub fn source_id(&self) -> SourceId {
        SourceId::new(self.handle.as_ref().map_or_else(|| self.url.clone(), Handle::to_string))
    }
}

/// One row of a profile's table of links and facts, as plain text.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct ProfileField {
    /// The label.
    pub name: String,
    /// The content.
    pub value: String,
}

/// What an account says about itself.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Profile {
    /// The display name.
    pub name: String,
    /// The biography, as the person would type it.
    pub bio: String,
    /// The table of links and facts.
    pub fields: Vec<ProfileField>,
    /// Absent when the server shows its default picture.
    pub avatar: Option<Attachment>,
    /// Absent when the server shows its default picture.
    pub header: Option<Attachment>,
    /// Whether new followers need approval.
    pub locked: bool,
    /// Whether the account is marked as automated.
    pub bot: bool,
    /// Whether the account agrees to be listed in directories.
    pub discoverable: bool,
}

impl Profile {
    /// The avatar (0) or the header (1).
    pub fn picture(&self, position: usize) -> Option<&Attachment> {
        if position == 0 { self.avatar.as_ref() } else { self.header.as_ref() }
    }

    /// The web address of the avatar (0) or the header (1).
    pub fn picture_url(&self, position: usize) -> Option<&str> {
        match &self.picture(position)?.location {
            MediaLocation::Web { url } => Some(url),
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings_of_one_account_are_equal() {
        let plain = Handle::parse("ann@xn--bcher-kva.example").unwrap();
        assert_eq!(Handle::parse("@Ann@Bücher.Example.").unwrap(), plain);
        assert_eq!(Handle::parse_on("ANN", "bücher.example").unwrap(), plain);
    }

    #[test]
    fn a_handle_is_nothing_but_a_user_and_a_host() {
        for text in ["ann", "@ann@", "@@host", "ann@host/path", "a b@host", "ann@bo@host", "ann@."] {
            assert_eq!(Handle::parse(text), None, "{text}");
        }
    }

    #[test]
    fn a_domain_covers_its_subdomains_but_not_lookalikes() {
        let handle = Handle::parse("ann@social.town.example").unwrap();
        assert!(handle.is_on_domain("Town.example"));
        assert!(handle.is_on_domain("social.town.example"));
        assert!(!handle.is_on_domain("own.example"));
    }
}
