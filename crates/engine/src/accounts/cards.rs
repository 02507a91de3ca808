//! What the Accounts screen says about an account or an archive.

use std::path::{Path, PathBuf};

use base64::prelude::{BASE64_STANDARD, Engine as _};
use rehome_fediverse::{Dialect, Found, Server};
use rehome_files::Archive;
use rehome_model::{Handle, MediaLocation, Posting, Record, RemoteAccount, Role, limits};

use crate::error::blocking;
use crate::view::{Ability, AccountCard, ArchiveCard, ErrorCode, Support};
use crate::{Engine, Result};

impl Engine {
    /// What is at an address, and what could move from it or to it. Writes nothing.
    pub async fn inspect(&self, address: &str, role: Role) -> Result<AccountCard> {
        let found = self.find(address).await?;
        let account = match self.signed_in_account(&found, role).await {
            Ok(account) => Some(account),
            Err(error) if matches!(error.problem().code, ErrorCode::SignInNeeded | ErrorCode::WrongAccount) => None,
            Err(error) => return Err(error),
        };
        Ok(self.card(&found, account, role).await)
    }

    pub(super) async fn card(&self, found: &Found, account: Option<RemoteAccount>, role: Role) -> AccountCard {
        let server = &found.server;
        let (handle, name, avatar_url) = match &account {
            Some(RemoteAccount { handle, profile, .. }) => (Some(handle), Some(&profile.name), profile.picture_url(0)),
            None => (found.handle.as_ref(), found.name.as_ref(), found.avatar_url.as_deref()),
        };
        let avatar = match avatar_url {
            Some(url) => self.0.client.trusting(&server.typed_hosts).small_file(url).await.ok(),
            None => None,
        };
        let saved = if account.is_some() { self.0.grants.find(server, handle, role).await } else { None };
        AccountCard {
            role,
            address: address_of(server, handle),
            handle: handle.map(Handle::to_string),
            name: name.filter(|name| !name.is_empty()).cloned(),
            avatar: avatar.as_deref().and_then(data_url),
            server: server.host(),
            software: server.software.clone(),
            version: server.version.clone(),
            signed_in: account.is_some(),
            sign_in_is_temporary: saved.is_some_and(|saved| saved.temporary),
            abilities: match role {
                Role::Source => as_source(server),
                Role::Destination => as_destination(server),
            },
        }
    }

    /// Whose an archive is, and what could move from it. Contacts no server.
    pub async fn inspect_archive(&self, path: impl AsRef<Path>) -> Result<ArchiveCard> {
        let path = PathBuf::from(path.as_ref());
        blocking(move || {
            let mut archive = Archive::open(&path)?;
            let Record::Profile(profile) = archive.profile().record.clone() else {
                return Err(rehome_files::Error::NoActor.into());
            };
            let mut avatar = Vec::new();
            if let Some(picture) = profile.avatar.filter(|picture| picture.bytes <= limits::RECORD_BYTES)
                && let MediaLocation::Archive { entry, .. } = &picture.location
                && archive.extract(entry, &mut avatar).is_err()
            {
                avatar.clear();
            }
            Ok(ArchiveCard {
                path: archive.path().display().to_string(),
                handle: archive.owner().to_string(),
                name: profile.name,
                avatar: data_url(&avatar),
                bytes: archive.bytes(),
                abilities: vec![
                    ability(
                        Support::Yes,
                        "Posts, pictures, profile and bookmarks can be read, even if the server is gone",
                    ),
                    ability(Support::No, "An archive holds no follows, followers, blocks or lists"),
                ],
            })
        })
        .await
    }
}

/// An address that finds this account, or with no handle this server, again.
pub(crate) fn address_of(server: &Server, handle: Option<&Handle>) -> String {
    format!("{}{}", server.origin, handle.map(|handle| format!("@{}", handle.user())).unwrap_or_default())
}

/// The type comes from the bytes, and only plain picture formats pass.
fn data_url(bytes: &[u8]) -> Option<String> {
    let mime = image::guess_format(bytes).ok()?.to_mime_type();
    Some(format!("data:{mime};base64,{}", BASE64_STANDARD.encode(bytes)))
}

fn ability(support: Support, text: &str) -> Ability {
    Ability { support, text: text.to_owned() }
}

fn untested(server: &Server) -> Option<Ability> {
    let text = "Rehome has not been tried with this kind of server, so some things may not work";
    (server.dialect == Dialect::MastodonLike).then(|| ability(Support::Partly, text))
}

fn as_source(server: &Server) -> Vec<Ability> {
    let always = [
        ability(Support::Yes, "Posts, pictures, profile, follows, blocks, lists and more can be read"),
        ability(Support::Yes, "Rehome only reads this account, and cannot change it"),
    ];
    always.into_iter().chain(untested(server)).collect()
}

fn as_destination(server: &Server) -> Vec<Ability> {
    let posts = match server.posting() {
        Posting::Backdated => ability(Support::Yes, "Posts arrive with their original dates, and nobody is notified"),
        Posting::AsNew => ability(
            Support::Partly,
            "Old posts cannot keep their dates here. They are saved on this computer, and you can post some again as new",
        ),
    };
    let missing = [(server.has_domain_blocks(), "blocked servers"), (server.has_featured_tags(), "featured hashtags")];
    let missing: Vec<&str> = missing.into_iter().filter(|(has, _)| !has).map(|(_, what)| what).collect();
    let gaps =
        (!missing.is_empty()).then(|| ability(Support::No, &format!("It has no place for {}", missing.join(" or "))));
    let rest = ability(Support::Yes, "Profile, blocks, mutes, filters and bookmarks can be copied");
    [posts, rest].into_iter().chain(gaps).chain(untested(server)).collect()
}
