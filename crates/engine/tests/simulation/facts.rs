//! An account as a list of statements that hold on any server, so that two runs can be compared.

use std::collections::BTreeMap;

use rehome_engine::view::ItemView;
use rehome_model::Outcome;
use rehome_practice::{PostSnapshot, Server, Snapshot};

use crate::pool::tally;

/// Each statement, with how often it is true.
pub struct Facts(BTreeMap<String, usize>);

impl Facts {
    /// The new account, and what the person is told of each kind of item.
    pub fn of(account: &Snapshot, items: &[ItemView], [old, new]: [&Server; 2]) -> Self {
        let name = |id: &String| match account.posts.iter().find(|post| post.id == *id || post.uri == *id) {
            Some(post) => post.text.chars().take(30).collect(),
            None => id.clone(),
        };
        // Addresses hold ports and ids, which differ from run to run.
        let plain = |word: &str| match account.posts.iter().find(|post| word == post.url) {
            Some(post) => format!("<{}>", name(&post.id)),
            None if word.contains(old.url()) => "<old server>".to_owned(),
            None if word.contains(new.url()) => "<new server>".to_owned(),
            None => word.to_owned(),
        };
        let post = |post: &PostSnapshot| {
            let words = post.text.split_whitespace().map(plain).collect::<Vec<_>>().join(" ");
            let date = (post.created_at.to_string().starts_with("2021")).then_some(post.created_at);
            let PostSnapshot { visibility, warning, sensitive, language, media, .. } = post;
            let parent = post.parent.as_ref().map(name);
            format!(
                "post {words:?} {date:?} {visibility:?} {warning:?} {sensitive} {language} under {parent:?} {media:?}"
            )
        };
        let profile = &account.profile;
        let mut facts = vec![
            format!("name {:?}", profile.display_name),
            format!("bio {:?} {:?}", profile.note, profile.fields),
            format!("avatar {:?}", profile.avatar),
            format!("header {:?}", profile.header),
            format!("switches {:?}", [profile.locked, profile.bot, profile.discoverable, profile.indexable]),
            format!(
                "defaults {:?}",
                (profile.default_visibility, profile.default_sensitive, &profile.default_language)
            ),
        ];
        facts.extend(account.posts.iter().map(post));
        let named = [
            ("pin", &account.pins),
            ("bookmark", &account.bookmarks),
            ("scheduled", &account.scheduled),
            ("boost", &account.boosts),
            ("favourite", &account.favourites),
            ("follower", &account.followers),
            ("block", &account.blocks),
            ("domain block", &account.domain_blocks),
            ("endorsement", &account.endorsements),
            ("featured tag", &account.featured_tags),
            ("followed tag", &account.followed_tags),
            ("alias", &account.aliases),
        ];
        facts.extend(named.iter().flat_map(|(kind, all)| all.iter().map(move |it| format!("{kind} {}", name(it)))));
        facts.extend(account.follows.iter().map(|it| format!("{it:?}")));
        facts.extend(account.mutes.iter().map(|it| format!("{it:?}")));
        facts.extend(account.filters.iter().map(|it| format!("{it:?}")));
        facts.extend(account.notes.iter().map(|it| format!("note {it:?}")));
        for list in &account.lists {
            facts.push(format!("list {:?} {}", list.title, list.exclusive));
            facts.extend(list.members.iter().map(|member| format!("member {member} of {:?}", list.title)));
        }
        facts.extend(items.iter().map(|item| match item.outcome {
            Outcome::Copied | Outcome::Changed => format!("report: a {} is copied", item.kind),
            outcome => format!("report: a {} is {outcome}, {:?}", item.kind, item.notes.first().map(|it| it.code)),
        }));
        let host = new.url().trim_start_matches("http://");
        Self(tally(facts.into_iter().map(|fact| fact.replace(host, "<new server>"))))
    }

    /// The statements that are true more often here than there.
    pub fn beyond(&self, other: &Self) -> Vec<&String> {
        self.0.iter().filter(|(fact, count)| other.0.get(*fact) < Some(count)).map(|(fact, _)| fact).collect()
    }
}
