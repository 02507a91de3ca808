//! What Emissary's records amount to, in the terms of a [`Snapshot`].

use jiff::Timestamp;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::structs::{ZERO_ID, text};
use crate::snapshot::{FollowSnapshot, ListSnapshot, MuteSnapshot, Snapshot};
use crate::world::World;

/// One of Emissary's rules, whether or not it is in force.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct RuleSnapshot {
    /// `ACTOR`, `DOMAIN` or `TAG`.
    pub kind: String,
    /// `BLOCK`, `MUTE` or `LABEL`.
    pub action: String,
    /// A `user@host`, a domain or a tag.
    pub target: String,
    pub expires_at: Option<Timestamp>,
    /// It came from a blocklist that the owner follows, and is not their own.
    pub from_blocklist: bool,
}

/// Of the rules, `blocks`, `mutes` and `domain_blocks` take the owner's own that are in force.
pub fn complete(world: &World, snapshot: &mut Snapshot) {
    let records = |collection| world.records_in(collection).map(|(_, record)| record);
    let (follows, feeds): (Vec<_>, Vec<_>) = records("following").partition(|record| record["Method"] == "ACTIVITYPUB");
    snapshot.follows = follows.iter().map(|record| follow(record)).collect();
    snapshot.feeds = feeds.iter().map(|record| text(record, "URL").to_owned()).collect();
    let notes = follows.iter().map(|record| (account(record), text(record, "Notes").to_owned()));
    snapshot.notes = notes.filter(|(_, note)| !note.is_empty()).collect();
    snapshot.lists = records("folder").map(|folder| list(folder, &follows)).collect();

    let responses = |kind: &str| {
        let of_kind = records("response").rev().filter(|record| record["Type"] == kind);
        of_kind.map(|record| text(record, "Object").to_owned()).collect()
    };
    (snapshot.boosts, snapshot.favourites) = (responses("Announce"), responses("Like"));

    snapshot.rules = records("rule").map(|record| rule(world, record)).collect();
    for rule in &snapshot.rules {
        let (target, expires_at) = (rule.target.clone(), rule.expires_at);
        match (rule.kind.as_str(), rule.action.as_str()) {
            _ if rule.from_blocklist || expires_at.is_some_and(|end| end <= Timestamp::now()) => {}
            ("ACTOR", "BLOCK") => snapshot.blocks.push(target),
            ("ACTOR", "MUTE") => snapshot.mutes.push(MuteSnapshot { account: target, notifications: true, expires_at }),
            ("DOMAIN", "BLOCK") => snapshot.domain_blocks.push(target),
            _ => {}
        }
    }
}

fn account(following: &Value) -> String {
    text(following, "Username").trim_start_matches('@').to_owned()
}

fn follow(record: &Value) -> FollowSnapshot {
    let accepted = record["Status"] == "SUCCESS";
    FollowSnapshot { account: account(record), accepted, reblogs: true, notify: false, languages: Vec::new() }
}

fn list(folder: &Value, follows: &[&Value]) -> ListSnapshot {
    let members = follows.iter().filter(|record| record["FolderID"] == folder["FolderID"]);
    ListSnapshot {
        title: text(folder, "Label").to_owned(),
        replies_policy: "list".to_owned(),
        exclusive: false,
        members: members.map(|record| account(record)).collect(),
    }
}

fn rule(world: &World, record: &Value) -> RuleSnapshot {
    let key = text(record, "MatchKey").split_once(':').unwrap_or_default().1;
    let person = world.people.keys().find(|id| world.actor_uri_of(id) == key);
    let expiry = record["ExpireDate"].as_i64().filter(|&seconds| seconds != 0);
    RuleSnapshot {
        kind: text(record, "Type").to_owned(),
        action: text(record, "Action").to_owned(),
        target: person.map_or_else(|| key.to_owned(), |id| world.handle_of(id)),
        expires_at: expiry.and_then(|seconds| Timestamp::from_second(seconds).ok()),
        from_blocklist: record["FollowingID"] != ZERO_ID,
    }
}
