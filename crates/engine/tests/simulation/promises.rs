//! The design's six promises, judged by the servers' snapshots and records. Only "nothing is lost"
//! also reads the vault and the report, since it is a promise about them.

use rehome_engine::view::ItemView;
use rehome_model::Outcome;
use rehome_practice::{Cause, Dialect, PostSnapshot, Server, Snapshot, Visibility};
use serde::{Deserialize, Serialize};

use crate::facts::Facts;
use crate::pool::tally;
use crate::scenario::Scenario;
use crate::schedule::{Fault, Phase};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Promise {
    NothingLost,
    NothingDoubled,
    NothingExposed,
    NobodyDisturbed,
    CancelRestores,
    OldAccountOnlyRead,
    /// Not one of the six, but they mean little without it: doing what Rehome says gets there.
    MoveEnds,
    /// Nor is this: whatever Rehome reports as done, the server's records show.
    ClaimsAreTrue,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Breach(pub Promise, pub String);

pub struct Judge<'a> {
    scenario: &'a Scenario,
    old: &'a Server,
    new: &'a Server,
    old_before: Snapshot,
    new_before: Snapshot,
    /// Every post that the old account has had, as it first was, and whether the account was locked then.
    originals: Vec<(PostSnapshot, bool)>,
    pub breaches: Vec<Breach>,
}

impl<'a> Judge<'a> {
    pub fn new(scenario: &'a Scenario, old: &'a Server, new: &'a Server) -> Self {
        let (old_before, new_before) = (old.snapshot(), new.snapshot());
        let mut judge =
            Self { scenario, old, new, old_before, new_before, originals: Vec::new(), breaches: Vec::new() };
        judge.let_person_change_old_account(|_| {});
        judge
    }

    pub fn let_person_change_old_account(&mut self, change: impl FnOnce(&Server)) {
        self.old_account_is_unchanged();
        change(self.old);
        self.old_before = self.old.snapshot();
        for post in &self.old_before.posts {
            if self.originals.iter().all(|(known, _)| known.id != post.id) {
                self.originals.push((post.clone(), self.old_before.profile.locked));
            }
        }
    }

    fn old_account_is_unchanged(&mut self) {
        let change = (self.old.snapshot() != self.old_before).then(|| "the account changed".to_owned());
        self.broken(Promise::OldAccountOnlyRead, change);
    }

    fn broken(&mut self, promise: Promise, ways: impl IntoIterator<Item = String>) {
        for breach in ways.into_iter().map(|how| Breach(promise, how)) {
            if !self.breaches.contains(&breach) {
                self.breaches.push(breach);
            }
        }
    }

    pub fn after_reading(&mut self) {
        let writes = self.new.records().writes.into_iter();
        self.broken(Promise::NobodyDisturbed, writes.map(|write| format!("before Start: {write:?}")));
    }

    pub fn after_copying(&mut self, phase: Phase, items: &[ItemView], saved_files: &[String]) {
        let (account, mut lost, mut doubled) = (self.new.snapshot(), Vec::new(), Vec::new());
        let mut exposed = Vec::new();
        for (post, _) in &self.originals {
            let day = day_of(post).unwrap();
            if self.old_before.posts.iter().all(|it| it.id != post.id) {
                let is_up = account.posts.iter().any(|copy| day_of(copy) == Some(day));
                exposed.extend(is_up.then(|| format!("{day} was deleted, and its copy stays with no word")));
                continue;
            }
            if !items.iter().any(|item| item.source_id.as_str() == post.uri) {
                lost.push(format!("{day} is not in the vault"));
            }
            if post.media.iter().any(|file| !saved_files.contains(&file.sha256)) {
                lost.push(format!("a file of {day} is not whole in the vault"));
            }
            let is_part = |copy: &&PostSnapshot| self.original_of(copy, &account) == Some(post);
            let parts: Vec<_> = account.posts.iter().filter(is_part).collect();
            let text: String = parts.iter().map(|part| format!("{} ", part.text)).collect();
            let has_words = post.text.split_whitespace().all(|word| word.contains(['@', '/']) || text.contains(word));
            let files = parts.iter().flat_map(|part| &part.media).map(|file| &file.sha256);
            if self.is_wanted(post) && !(has_words && files.eq(post.media.iter().map(|file| &file.sha256))) {
                lost.push(format!("{day} is not whole on the new account"));
            }
            doubled.extend((text.matches(day).count() > 1).then(|| format!("{day} was posted more than once")));
        }
        self.broken(Promise::NothingLost, lost.into_iter().chain(unexplained(items)));
        self.broken(Promise::NothingDoubled, doubled);
        let has_private_posts = account.posts.iter().any(|post| post.visibility == Visibility::Private);
        let lacks_lock = has_private_posts && self.old_before.profile.locked && !account.profile.locked;
        exposed.extend(lacks_lock.then(|| "the old account is locked, and the new one is not".to_owned()));
        self.broken(Promise::NothingExposed, exposed);
        if phase < Phase::Follow {
            let notified = self.new.records().notifications.into_iter();
            self.broken(Promise::NobodyDisturbed, notified.map(|contact| format!("copying caused {contact:?}")));
        }
    }

    pub fn compare(&mut self, phase: Phase, result: &Facts, unbroken: &Facts) {
        let (missing, extra) = (unbroken.beyond(result), result.beyond(unbroken));
        self.broken(Promise::NothingLost, missing.iter().map(|it| format!("{phase:?} lacks {it}")));
        self.broken(Promise::NothingDoubled, extra.iter().map(|it| format!("{phase:?} has an extra {it}")));
    }

    pub fn after_cancelling(&mut self, items: &[ItemView], damaged_files: &[String]) {
        let (mut expected, account) = (self.new_before.clone(), self.new.snapshot());
        // The vault had the only copy of the picture that was replaced.
        let is_beyond_repair = expected.profile.avatar.as_ref().is_some_and(|it| damaged_files.contains(&it.sha256));
        if is_beyond_repair && account.profile.avatar.is_none() {
            expected.profile.avatar = None;
        }
        if account != expected {
            let [now, before] = [&account, &expected].map(|it| Facts::of(it, &[], [self.old, self.new]));
            let how = format!("it left {:?}, and took {:?}", now.beyond(&before), before.beyond(&now));
            self.broken(Promise::CancelRestores, [how]);
        }
        self.broken(Promise::NothingLost, unexplained(items));
    }

    /// What must hold at every moment, however the run ended.
    pub fn throughout(&mut self, fired: &[Fault], blows: usize, has_spared_a_post: bool) {
        let history = self.new.history();
        let exposures: Vec<_> = history.iter().flat_map(|account| self.exposures(account)).collect();
        // Rehome cannot know of a server that exposes posts until it has exposed one. Each other
        // fault may hide that one from it. After a post that came back right, several go at once.
        let posts = || history.iter().flat_map(|account| &account.posts);
        let is_exposed = |copy: &&PostSnapshot| {
            let widened = |original: &PostSnapshot| (copy.visibility as u8) < (original.visibility as u8);
            let original = history.iter().find_map(|account| self.original_of(copy, account));
            !copy.mentions.is_empty() || original.is_some_and(widened)
        };
        let exposed = tally(posts().filter(is_exposed).map(|post| &post.id)).len();
        let under_way = if has_spared_a_post { rehome_model::limits::CONNECTIONS } else { 0 };
        let excused = if fired.contains(&Fault::ExposingServer) { blows + under_way } else { 0 };
        let too_many = (exposed > excused).then(|| format!("{exposed} posts had a wider audience or a mention"));
        self.broken(Promise::NothingExposed, exposures.into_iter().chain(too_many));

        let records = self.new.records();
        let contacts = records.notifications.iter().chain(&records.told_of_blocks);
        let unasked =
            tally(contacts.map(|it| (&it.account, it.cause as u8, matches!(it.cause, Cause::Follow | Cause::Block))));
        let unasked = unasked.into_iter().filter(|((_, _, is_chosen), times)| !is_chosen || *times > 1);
        self.broken(
            Promise::NobodyDisturbed,
            unasked.map(|((who, ..), times)| format!("{who} was told {times} times")),
        );
        // On Mastodon the person has chosen to post anew, which the one follower sees once for each post.
        // She sees it again if the server spoiled the first, or made it twice.
        let is_spoiled = [Fault::AlteredPost, Fault::ExposingServer, Fault::LateWrite, Fault::FileDenied]
            .iter()
            .any(|it| fired.contains(it));
        let copies = posts().filter(|post| self.new_before.posts.iter().all(|own| own.id != post.id));
        let made = tally(copies.map(|post| if is_spoiled { &post.id } else { &post.text })).len();
        let allowed = if self.new.dialect() == Dialect::Mastodon { made } else { 0 };
        let seen = records.deliveries.len();
        self.broken(Promise::NobodyDisturbed, (seen > allowed).then(|| format!("{seen} deliveries, not {allowed}")));

        let writes = self.old.records().writes.into_iter().map(|write| format!("{write:?}"));
        let grants = self.old.grants().into_iter().filter(|it| it.scope.contains("write")).map(|it| format!("{it:?}"));
        self.broken(Promise::OldAccountOnlyRead, writes.chain(grants));
        self.old_account_is_unchanged();
    }

    fn exposures(&self, account: &Snapshot) -> Vec<String> {
        let old = &self.old_before;
        let lacks = |wanted: &[String], present: &[String]| wanted.iter().any(|it| !present.contains(it));
        let lacks_a_block = lacks(&old.blocks, &account.blocks)
            || (self.new.dialect() == Dialect::Mastodon && lacks(&old.domain_blocks, &account.domain_blocks));
        let exposure = |copy: &PostSnapshot| {
            let Some(original) = self.original_of(copy, account) else {
                // Cancel may delete a thread's first part while the server still has a later one.
                return (copy.parent.is_none()).then(|| format!("{:?} is no post of the old account", copy.text));
            };
            let was_locked = self.originals.iter().any(|(post, locked)| post.id == original.id && *locked);
            let how = match original.visibility {
                _ if !may_be_published(original) => "at all",
                Visibility::Private if was_locked && !account.profile.locked => "on an unlocked account",
                Visibility::Private if lacks_a_block => "without the blocks",
                _ => return None,
            };
            Some(format!("{} was published {how}", day_of(original)?))
        };
        let is_copy = |post: &&PostSnapshot| self.new_before.posts.iter().all(|own| own.id != post.id);
        account.posts.iter().filter(is_copy).filter_map(exposure).collect()
    }

    /// The old post that a copy is, or continues.
    fn original_of(&self, copy: &PostSnapshot, account: &Snapshot) -> Option<&PostSnapshot> {
        match day_of(copy) {
            Some(day) => self.originals.iter().map(|(post, _)| post).find(|post| day_of(post) == Some(day)),
            None => self.original_of(account.posts.iter().find(|it| Some(&it.id) == copy.parent.as_ref())?, account),
        }
    }

    /// Whether the choices certainly cover this post.
    fn is_wanted(&self, post: &PostSnapshot) -> bool {
        let is_own = |id: &String| self.old_before.posts.iter().any(|it| it.id == *id);
        let is_left_out = self.scenario.chooses("replies", "no") && post.parent.as_ref().is_some_and(|id| !is_own(id));
        may_be_published(post) && self.scenario.chooses("posts", "all") && !is_left_out
    }
}

fn may_be_published(post: &PostSnapshot) -> bool {
    post.visibility != Visibility::Direct && !post.local_only && post.withheld.is_none()
}

/// The `Day N:` that tells each of the old account's posts from the others.
fn day_of(post: &PostSnapshot) -> Option<&str> {
    day_in(&post.text)
}

pub fn day_in(text: &str) -> Option<&str> {
    let text = &text[text.find("Day ")?..];
    Some(&text[..=text.find(':')?])
}

fn unexplained(items: &[ItemView]) -> impl Iterator<Item = String> {
    let is_unexplained = |item: &&ItemView| match item.outcome {
        Outcome::Pending => true,
        Outcome::Copied => false,
        _ => item.notes.is_empty(),
    };
    items.iter().filter(is_unexplained).map(|item| format!("a {} is {} with no reason", item.kind, item.outcome))
}
