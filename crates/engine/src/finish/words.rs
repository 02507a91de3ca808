//! The Move in the terms of each old server.

use rehome_fediverse::Dialect;
use rehome_messages::{phrase, say};
use rehome_model::Posting;

use crate::moves::{Link, Move};

/// What the old server will do, gravest first.
pub(super) fn consequences(old: &Link) -> Vec<String> {
    let host = old.server.host();
    let followers =
        phrase!("Your followers' servers are asked to follow your new account instead. That cannot be taken back.")
            .to_owned();
    match old.server.dialect {
        Dialect::Emissary => vec![
            say!(
                "{host} erases your account at once: every post, picture, follow and follower. It cannot be restored.",
                host
            ),
            phrase!("It does that even if no follower can be told, and the message cannot be sent again.").to_owned(),
            phrase!(
                "Followers on GoToSocial servers will not come along, because those cannot read Emissary's message."
            )
            .to_owned(),
            phrase!(
                "You are signed out for good. Old links lead to the address that Rehome, or your new server, has given."
            )
            .to_owned(),
        ],
        Dialect::Lola => vec![
            say!(
                "{host} may delete your posts and close your account, as the standard describes. Its page will say.",
                host
            ),
            followers,
            phrase!("Expect to be signed out for good.").to_owned(),
        ],
        Dialect::Mastodon => vec![
            followers,
            say!(
                "{host} locks your old account: you can no longer post there, and Rehome can no longer read it.",
                host
            ),
            phrase!("You cannot move again for 30 days.").to_owned(),
            phrase!("Your old posts stay where they are, and your old profile points to the new one.").to_owned(),
        ],
        Dialect::GoToSocial => vec![
            followers,
            phrase!("You can no longer post from your old account, and it cannot later move anywhere else.").to_owned(),
            say!("Your old posts stay on {host}, and your old profile points to the new one.", host),
        ],
        Dialect::MastodonLike => {
            vec![followers, say!("Rehome does not know what else {host} does. Read its page with care.", host)]
        }
    }
}

/// The new account, as the old server's page wants it.
pub(super) fn target(old: &Link, new: &Link, new_actor: &str) -> String {
    if old.server.dialect == Dialect::GoToSocial { new_actor.to_owned() } else { format!("@{}", new.account.handle) }
}

/// What to do on the page that will open.
pub(super) fn instructions(old: &Link, new: &Link, new_actor: &str, has_page: bool) -> String {
    let (handle, host) = (&new.account.handle, new.server.host());
    match old.server.dialect {
        _ if !has_page => say!(
            "Your old server names no page for this, so Rehome opens your profile. Look in its settings for \"Move\" or \"Migration\", and give @{handle}.",
            handle
        ),
        Dialect::Emissary if new.server.posting() == Some(Posting::Pulled) => {
            say!(
                "Find the entry that names {host}, not the one for Rehome. Press \"Move Permanently\", tick the boxes and confirm.",
                host
            )
        }
        Dialect::Emissary => {
            say!(
                "Find the newest entry that names {host}. Press \"Move Permanently\", tick the boxes and confirm.",
                host
            )
        }
        Dialect::Lola => say!("Check that the page names @{handle}, then confirm there.", handle),
        // It refuses a profile's web page, and keeps its copy of the new actor for a few seconds.
        Dialect::GoToSocial => say!(
            "Under \"Move Account\", enter exactly {new_actor} and your password. If it refuses at first, wait ten seconds and try again.",
            new_actor
        ),
        Dialect::Mastodon | Dialect::MastodonLike => {
            say!("Enter {handle} as the new account, and your password.", handle)
        }
    }
}

/// The old handle is written so that it mentions nobody.
pub(super) fn announcement(subject: &Move, new: &Link) -> String {
    let address = &new.account.url;
    match &subject.outline.owner {
        Some(old) => say!(
            "I have moved! I used to be {user} on {host}, and this is my home now: {address}\n\n\
             If you followed me there, please follow me here. A boost helps others find me.",
            user = old.user(),
            host = old.host(),
            address
        ),
        None => say!(
            "I have moved! This is my home now: {address}\n\n\
             If you followed me before, please follow me here. A boost helps others find me.",
            address
        ),
    }
}

/// Why a server's followers may be missing, and what can be done.
pub(super) fn advice(old: Dialect, some_arrived: bool) -> String {
    let why = match (some_arrived, old) {
        (true, _) => {
            phrase!(
                "Others on this server have arrived, so it has heard. These accounts may be unused, or still in its queue."
            )
        }
        (false, Dialect::Emissary) => {
            phrase!(
                "Nobody from this server has arrived. It may be down, or run GoToSocial, which cannot read Emissary's message."
            )
        }
        (false, _) => {
            phrase!(
                "Nobody from this server has arrived. It may be busy or down; your old server keeps trying for a while."
            )
        }
    };
    say!("{why} If nothing changes in a day or two, send them a message, or post the announcement.", why)
}
