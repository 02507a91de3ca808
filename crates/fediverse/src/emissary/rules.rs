//! Emissary's rules as blocks, mutes, domain blocks and filters.

use jiff::Timestamp;
use rehome_messages::phrase;
use rehome_model::text::web_url;
use rehome_model::{AccountRef, Filter, FilterKeyword, Handle, Item, Kind, Mute, Record, SourceId, ascii_host};

use super::records::{Exported, id};

impl Exported<'_> {
    /// A rule that has run out, came from somebody else's list, or has no counterpart is only kept.
    pub fn rule(&self, now: Timestamp) -> Item {
        let (Some(sort), Some(action), Some(trigger)) = (self.text("Type"), self.text("Action"), self.text("Trigger"))
        else {
            return self.unreadable(Kind::Block, phrase!("it does not say what it applies to"));
        };
        let expires =
            self.record["ExpireDate"].as_i64().filter(|at| *at > 0).and_then(|at| Timestamp::from_second(at).ok());
        let kept = |what: &str| self.other(what, Some(&format!("{} {trigger}", action.to_lowercase())));
        if id(self.record, "FollowingID").is_some() {
            return kept("Rule from a list that you follow");
        }
        if expires.is_some_and(|at| at <= now) {
            return kept("Rule that has run out");
        }
        // The trigger is as the person typed it, and the key what the server made of that.
        let resolved = self.text("MatchKey").and_then(|key| key.split_once(':')).map_or(trigger, |(_, value)| value);
        let unusable = || self.unreadable(Kind::Block, phrase!("it names no account or server"));
        match (sort, action) {
            ("ACTOR", "BLOCK" | "MUTE") => {
                let handle = Handle::parse(trigger).or_else(|| Handle::parse(resolved));
                if handle.is_none() && web_url(resolved).is_none() {
                    return unusable();
                }
                let account = AccountRef { handle, url: resolved.to_owned(), name: String::new() };
                let id = account.source_id();
                let mute = |account| Record::Mute(Mute { account, notifications: true, expires });
                self.item(id, if action == "BLOCK" { Record::Block(account) } else { mute(account) })
            }
            ("DOMAIN", "BLOCK") => ascii_host(resolved)
                .map_or_else(unusable, |domain| self.item(SourceId::new(&domain), Record::DomainBlock(domain))),
            ("TAG", "BLOCK" | "MUTE" | "LABEL") => {
                let keyword = format!("#{}", trigger.trim_start_matches('#'));
                let filter = Filter {
                    title: self.text("Label").filter(|_| action == "LABEL").unwrap_or(&keyword).to_owned(),
                    contexts: ["home", "notifications", "public", "thread"].map(str::to_owned).to_vec(),
                    action: if action == "LABEL" { "warn" } else { "hide" }.to_owned(),
                    expires,
                    keywords: vec![FilterKeyword { keyword, whole_word: true }],
                    single_posts: 0,
                };
                self.item(self.own_id(), Record::Filter(filter))
            }
            _ => kept("Rule"),
        }
    }
}
