//! Holds each thing that Rehome reports as done against the new server's own records.

use rehome_engine::view::{ItemQuery, ItemView, Stage};
use rehome_engine::{Engine, Result};
use rehome_model::{Kind, MoveId, NoteCode, Outcome};
use rehome_practice::{PostSnapshot, Server, Snapshot};

use crate::promises::{Breach, Promise, day_in};

/// How much Rehome has vouched for.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Vouched {
    /// A job has stopped short, so only what it says it has removed must be true.
    Removals,
    /// A job has ended with a comparison.
    Copies,
    /// The checklist has passed, and no write is still on its way: nothing is there twice either.
    Everything,
}

/// The claims of one move that are false.
pub fn false_claims(
    engine: &Engine,
    id: &MoveId,
    [old, new]: [&Server; 2],
    vouched: Vouched,
    denied_files: u64,
) -> Result<Vec<Breach>> {
    let status = engine.status(id)?;
    let items = engine.items(id, &ItemQuery { limit: 1000, ..ItemQuery::default() })?.items;
    let (old, account, mut untrue) = (old.snapshot(), new.snapshot(), Vec::new());
    // The old server has every file that it ever had, though it may have said otherwise.
    untrue.extend((status.files.gone > denied_files).then(|| "a file is called gone".to_owned()));
    for item in &items {
        let name = day_in(&item.text).unwrap_or(item.source_id.as_str());
        let is_removed = item.outcome == Outcome::Undone
            || has_note(item, NoteCode::WrongAudience)
            || has_note(item, NoteCode::Mentioned)
            || (status.stage == Stage::Cancelled && has_note(item, NoteCode::Cancelled));
        let is_there = matches!(item.outcome, Outcome::Copied | Outcome::Changed | Outcome::Present);
        let is_cancelled = matches!(status.stage, Stage::Cancelling | Stage::Cancelled);
        let fault = match item.kind {
            Kind::Post if is_removed && vouched_for_removal(item, vouched) => {
                (!copies_of(item, &account).is_empty()).then_some("is called removed, but is there")
            }
            _ if item.outcome == Outcome::Undone => {
                (has_setting(item, &account) == Some(true)).then_some("is called undone, but is there")
            }
            _ if !is_there || vouched < Vouched::Copies || is_cancelled => None,
            Kind::Post => fault_in_post(item, &old, &account, vouched),
            _ => (has_setting(item, &account) == Some(false)).then_some("is called copied, but is not there"),
        };
        untrue.extend(fault.map(|fault| format!("the {} {name} {fault}", item.kind)));
    }
    Ok(untrue.into_iter().map(|how| Breach(Promise::ClaimsAreTrue, how)).collect())
}

/// A first try that lands late may put back a copy that was removed. Cancel waits for those.
fn vouched_for_removal(item: &ItemView, vouched: Vouched) -> bool {
    item.outcome != Outcome::Failed || vouched == Vouched::Everything
}

fn has_note(item: &ItemView, code: NoteCode) -> bool {
    item.notes.iter().any(|note| note.code == code)
}

/// The posts that begin a copy of this one.
fn copies_of<'a>(item: &ItemView, account: &'a Snapshot) -> Vec<&'a PostSnapshot> {
    let day = day_in(&item.text);
    account.posts.iter().filter(|post| day.is_some() && day_in(&post.text) == day).collect()
}

fn fault_in_post(item: &ItemView, old: &Snapshot, account: &Snapshot, vouched: Vouched) -> Option<&'static str> {
    let copies = copies_of(item, account);
    let Some(copy) = copies.iter().find(|copy| Some(&copy.url) == item.new_url.as_ref()) else {
        return Some("is called copied, but is not there");
    };
    // What has changed on the old account since is judged once a refresh has ended.
    let original = old.posts.iter().find(|post| post.uri == item.source_id.as_str())?;
    let mut thread = vec![*copy];
    while let Some(next) = account
        .posts
        .iter()
        .find(|it| day_in(&it.text).is_none() && it.parent.as_ref() == thread.last().map(|last| &last.id))
    {
        thread.push(next);
    }
    let files = thread.iter().flat_map(|part| &part.media).map(|file| &file.sha256);
    let parent_day = |post: &PostSnapshot, among: &Snapshot| {
        let mut parent = among.posts.iter().find(|it| Some(&it.id) == post.parent.as_ref())?;
        while day_in(&parent.text).is_none() {
            parent = among.posts.iter().find(|it| Some(&it.id) == parent.parent.as_ref())?;
        }
        day_in(&parent.text).map(str::to_owned)
    };
    let is_threaded =
        has_note(item, NoteCode::ParentNotCopied) || parent_day(copy, account) == parent_day(original, old);
    let is_own = item.outcome != Outcome::Present;
    let checks = [
        (copies.len() == 1 || vouched < Vouched::Everything, "is there twice"),
        (thread.iter().all(|part| part.visibility as u8 >= original.visibility as u8), "has a wider audience"),
        (thread.iter().all(|part| part.mentions.is_empty()), "mentions somebody"),
        (thread.iter().all(|part| !part.text.contains("Sent from my server")), "has other words"),
        (
            files.eq(original.media.iter().map(|file| &file.sha256)) || has_note(item, NoteCode::FileGone),
            "lacks a file",
        ),
        (is_threaded || !is_own, "is cut from its thread"),
        (!is_own || !old.pins.contains(&original.id) || account.pins.contains(&copy.id), "is not pinned"),
    ];
    checks.into_iter().find(|(holds, _)| !holds).map(|(_, fault)| fault)
}

/// Whether the account has an item, where its id or name can tell.
fn has_setting(item: &ItemView, account: &Snapshot) -> Option<bool> {
    let id = item.source_id.to_string();
    let is_handle = !id.contains("://");
    match item.kind {
        Kind::Block if is_handle => Some(account.blocks.contains(&id)),
        Kind::Mute if is_handle => Some(account.mutes.iter().any(|mute| mute.account == id)),
        Kind::Follow if is_handle && item.notes.is_empty() => Some(account.follows.iter().any(|it| it.account == id)),
        Kind::DomainBlock => Some(account.domain_blocks.contains(&id)),
        Kind::Filter => Some(account.filters.iter().any(|filter| filter.title == item.text)),
        Kind::List => Some(account.lists.iter().any(|list| list.title == item.text)),
        _ => None,
    }
}
