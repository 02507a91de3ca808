//! What a server makes possible, in plain words.

use rehome_fediverse::{Dialect, Server};
use rehome_messages::{phrase, say};
use rehome_model::{Posting, Role};

use crate::view::{Ability, Restriction, Support};

pub(super) fn abilities_of(server: &Server, role: Role) -> Vec<Ability> {
    let mut abilities = match role {
        Role::Source => as_source(server),
        Role::Destination => as_destination(server),
    };
    if server.dialect == Dialect::MastodonLike {
        abilities.push(ability(
            Support::Partly,
            phrase!("Rehome has not been tried with this kind of server, so some things may not work"),
        ));
    }
    abilities
}

/// What stands in the way of moving to a server.
pub(crate) fn restriction_of(server: &Server) -> Option<Restriction> {
    let (host, software) = (server.host(), &server.software);
    let instead = phrase!("Choose a new account on GoToSocial or Mastodon instead, or make a backup.");
    match server.posting() {
        Some(Posting::Backdated | Posting::AsNew) => None,
        Some(Posting::Pulled) => Some(Restriction {
            only_from: Some(software.clone()),
            message: say!(
                "{host} runs {software}, which gives apps no way to add old posts. It fetches them itself, \
                 and only from another {software} server, so this move cannot work. {instead}",
                host,
                software,
                instead
            ),
        }),
        None => Some(Restriction {
            only_from: None,
            message: say!(
                "{host} can hand an account over, but gives apps no way to add posts, so Rehome cannot move you there. {instead}",
                host,
                instead
            ),
        }),
    }
}

pub(crate) fn ability(support: Support, text: &str) -> Ability {
    Ability { support, text: text.to_owned() }
}

fn as_source(server: &Server) -> Vec<Ability> {
    let readable = match server.dialect {
        Dialect::Lola => phrase!("Posts, pictures, profile, follows, blocks and favourites can be read"),
        Dialect::Emissary => phrase!("Posts, pictures, profile, follows, folders and rules can be read"),
        _ => phrase!("Posts, pictures, profile, follows, blocks, lists and more can be read"),
    };
    let access = match server.portability {
        Some(_) => phrase!("Rehome only reads this account. At most, it tells the server where you are going"),
        None => phrase!("Rehome only reads this account, and cannot change it"),
    };
    let gap = match server.dialect {
        Dialect::Lola => Some(phrase!("It has no standard way to hand over lists, filters or bookmarks")),
        Dialect::Emissary => Some(phrase!("Emissary does not hand over the list of your followers")),
        _ => None,
    };
    [readable, access]
        .map(|text| ability(Support::Yes, text))
        .into_iter()
        .chain(gap.map(|text| ability(Support::No, text)))
        .collect()
}

fn as_destination(server: &Server) -> Vec<Ability> {
    let posts = match server.posting() {
        None => return vec![ability(Support::No, phrase!("It gives apps no way to add posts"))],
        Some(Posting::Pulled) => return as_pulling_destination(),
        Some(Posting::Backdated) => {
            ability(Support::Yes, phrase!("Posts arrive with their original dates, and nobody is notified"))
        }
        Some(Posting::AsNew) => ability(
            Support::Partly,
            phrase!(
                "Old posts cannot keep their dates here. They are saved on this computer, and you can post some again as new"
            ),
        ),
    };
    let gaps = match (server.has_domain_blocks(), server.has_featured_tags()) {
        (false, false) => Some(phrase!("It has no place for blocked servers or featured hashtags")),
        (false, true) => Some(phrase!("It has no place for blocked servers")),
        (true, false) => Some(phrase!("It has no place for featured hashtags")),
        (true, true) => None,
    };
    let rest = ability(Support::Yes, phrase!("Profile, blocks, mutes, filters and bookmarks can be copied"));
    [posts, rest].into_iter().chain(gaps.map(|text| ability(Support::No, text))).collect()
}

fn as_pulling_destination() -> Vec<Ability> {
    vec![
        ability(
            Support::Yes,
            phrase!(
                "It fetches your posts itself, from another Emissary only. Rehome backs up first, and checks afterwards"
            ),
        ),
        ability(
            Support::Partly,
            phrase!(
                "Current Emissary may fail to sign in to your old server. If so, nothing is copied, and nothing is lost"
            ),
        ),
        ability(Support::No, phrase!("It does not copy your name, biography or profile pictures")),
        ability(
            Support::No,
            phrase!(
                "Current Emissary does not publish that it is your new home (an alias). Until it does, followers cannot come along, and the checklist before the final move stays unmet"
            ),
        ),
    ]
}
