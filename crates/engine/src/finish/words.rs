//! The Move in the terms of each old server.

use rehome_fediverse::Dialect;
use rehome_model::Posting;

use crate::moves::{Link, Move};

/// What the old server will do, gravest first.
pub(super) fn consequences(old: &Link) -> Vec<String> {
    let followers = "Your followers' servers are asked to follow your new account instead. That cannot be taken back.";
    let lines: &[&str] = match old.server.dialect {
        Dialect::Emissary => &[
            "{host} erases your account at once: every post, picture, follow and follower. It cannot be restored.",
            "It does that even if no follower can be told, and the message cannot be sent again.",
            "Followers on GoToSocial servers will not come along, because those cannot read Emissary's message.",
            "You are signed out for good. Old links lead to the address that Rehome, or your new server, has given.",
        ],
        Dialect::Lola => &[
            "{host} may delete your posts and close your account, as the standard describes. Its page will say.",
            followers,
            "Expect to be signed out for good.",
        ],
        Dialect::Mastodon => &[
            followers,
            "{host} locks your old account: you can no longer post there, and Rehome can no longer read it.",
            "You cannot move again for 30 days.",
            "Your old posts stay where they are, and your old profile points to the new one.",
        ],
        Dialect::GoToSocial => &[
            followers,
            "You can no longer post from your old account, and it cannot later move anywhere else.",
            "Your old posts stay on {host}, and your old profile points to the new one.",
        ],
        Dialect::MastodonLike => &[followers, "Rehome does not know what else {host} does. Read its page with care."],
    };
    lines.iter().map(|line| line.replace("{host}", &old.server.host())).collect()
}

pub(super) fn erases_account(old: &Link) -> bool {
    matches!(old.server.dialect, Dialect::Emissary | Dialect::Lola)
}

/// The new account, as the old server's page wants it.
pub(super) fn target(old: &Link, new: &Link, new_actor: &str) -> String {
    if old.server.dialect == Dialect::GoToSocial { new_actor.to_owned() } else { format!("@{}", new.account.handle) }
}

/// What to do on the page that will open.
pub(super) fn instructions(old: &Link, new: &Link, new_actor: &str, has_page: bool) -> String {
    let (handle, host) = (&new.account.handle, new.server.host());
    match old.server.dialect {
        _ if !has_page => format!(
            "Your old server names no page for this, so Rehome opens your profile. Look in its settings for \"Move\" or \"Migration\", and give @{handle}."
        ),
        Dialect::Emissary if new.server.posting() == Some(Posting::Pulled) => {
            format!(
                "Find the entry that names {host}, not the one for Rehome. Press \"Move Permanently\", tick the boxes and confirm."
            )
        }
        Dialect::Emissary => {
            format!("Find the newest entry that names {host}. Press \"Move Permanently\", tick the boxes and confirm.")
        }
        Dialect::Lola => format!("Check that the page names @{handle}, then confirm there."),
        // It refuses a profile's web page, and keeps its copy of the new actor for a few seconds.
        Dialect::GoToSocial => format!(
            "Under \"Move Account\", enter exactly {new_actor} and your password. If it refuses at first, wait ten seconds and try again."
        ),
        Dialect::Mastodon | Dialect::MastodonLike => format!("Enter {handle} as the new account, and your password."),
    }
}

/// The old handle is written so that it mentions nobody.
pub(super) fn announcement(subject: &Move, new: &Link) -> String {
    let old = subject.outline.owner.as_ref();
    let before =
        old.map_or_else(|| "This".to_owned(), |old| format!("I used to be {} on {}, and this", old.user(), old.host()));
    format!(
        "I have moved! {before} is my home now: {}\n\n\
         If you followed me {}, please follow me here. A boost helps others find me.",
        new.account.url,
        if old.is_some() { "there" } else { "before" }
    )
}

/// Why a server's followers may be missing, and what can be done.
pub(super) fn advice(old: Dialect, some_arrived: bool) -> String {
    let why = match (some_arrived, old) {
        (true, _) => {
            "Others on this server have arrived, so it has heard. These accounts may be unused, or still in its queue."
        }
        (false, Dialect::Emissary) => {
            "Nobody from this server has arrived. It may be down, or run GoToSocial, which cannot read Emissary's message."
        }
        (false, _) => {
            "Nobody from this server has arrived. It may be busy or down; your old server keeps trying for a while."
        }
    };
    format!("{why} If nothing changes in a day or two, send them a message, or post the announcement.")
}
