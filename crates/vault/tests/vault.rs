//! The vault, through its public methods.
#![allow(clippy::unwrap_used)]

mod support;

use std::io::Write as _;

use jiff::Timestamp;
use rehome_model::*;
use rehome_vault::*;
use support::new_vault;

fn post(number: i64, html: &str) -> Item {
    let mut post = Post::new(Timestamp::from_second(number).unwrap(), Visibility::Public, html);
    post.url = Some(format!("https://Old.example/@wren/{number}"));
    let location = MediaLocation::Web { url: format!("https://old.example/{number}.png") };
    post.attachments.push(Attachment { location, kind: MediaKind::Image, description: None, focus: None, bytes: 9 });
    Item::new(SourceId::new(format!("post-{number}")), Record::Post(Box::new(post)), format!("{{\"html\":\"{html}\"}}"))
}

fn block_write() -> Write {
    Write::Setting { setting: Setting::Block(RemoteId::new("7")), id: None }
}

#[test]
fn items_survive_reopening_and_are_found_by_any_address() {
    let (_folder, vault) = new_vault();
    vault.add_items(&[post(1, "one"), post(2, "two")]).unwrap();
    let vault = Vault::open(vault.folder()).unwrap();
    let id = vault.post_at("https://old.example/@wren/2").unwrap().unwrap();
    assert_eq!(vault.post_at("post-2").unwrap(), Some(id));
    assert_eq!(vault.item(id).unwrap().record, post(2, "two").record);
    assert_eq!(vault.raw_records(id).unwrap(), ["{\"html\":\"two\"}"]);
}

#[test]
fn reading_again_updates_an_item_until_it_is_written_and_never_doubles_it() {
    let (_folder, vault) = new_vault();
    vault.add_items(&[post(1, "first")]).unwrap();
    vault.add_items(&[post(1, "edited")]).unwrap();
    vault.intend(ItemId(1), &block_write(), Timestamp::UNIX_EPOCH).unwrap();
    vault.settle(ItemId(1), &Verdict::copied(Vec::new())).unwrap();
    vault.add_items(&[post(1, "edited again"), post(1, "edited again"), post(1, "and again")]).unwrap();
    assert_eq!(vault.raw_records(ItemId(1)).unwrap().len(), 4, "every wording is kept once");
    assert_eq!(vault.item(ItemId(1)).unwrap().notes, [NoteCode::EditedSince.into()]);
    assert_eq!(vault.count_items(&ReportFilter::default()).unwrap(), 1);
    assert_eq!(vault.item(ItemId(1)).unwrap().record.plain_text(), "edited");
}

#[test]
fn a_saved_file_stays_saved_when_its_post_is_read_again() {
    let (_folder, vault) = new_vault();
    vault.add_items(&[post(1, "")]).unwrap();
    let mut scratch = vault.scratch_file().unwrap();
    scratch.write_all(b"abc").unwrap();
    let file = vault.keep_file(scratch).unwrap();
    assert_eq!(file.hash.as_str(), "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
    vault.set_media_state(ItemId(1), 0, &MediaState::Saved(file.clone())).unwrap();
    vault.add_items(&[post(1, "edited")]).unwrap();
    assert_eq!(vault.media(ItemId(1)).unwrap()[0].state, MediaState::Saved(file.clone()));

    assert!(vault.is_intact(&file));
    std::fs::write(vault.file_path(&file.hash), b"abd").unwrap();
    assert!(!vault.is_intact(&file));
}

#[test]
fn a_refusal_forgets_an_intent_only_if_no_earlier_send_may_have_arrived() {
    let (_folder, vault) = new_vault();
    vault.add_items(&[post(1, "")]).unwrap();
    for _ in 0..2 {
        vault.intend(ItemId(1), &block_write(), Timestamp::UNIX_EPOCH).unwrap();
    }
    vault.retract(ItemId(1), &block_write()).unwrap();
    assert_eq!(vault.entries(ItemId(1)).unwrap()[0].sends, 1);
    vault.retract(ItemId(1), &block_write()).unwrap();
    assert_eq!(vault.entries(ItemId(1)).unwrap(), []);
}

#[test]
fn failures_are_retried_or_skipped_by_cause() {
    let (_folder, vault) = new_vault();
    vault.add_items(&[post(1, ""), post(2, "")]).unwrap();
    vault.settle(ItemId(1), &Verdict::failed(NoteCode::Missing).and([NoteCode::PollAsText.into()])).unwrap();
    vault.settle(ItemId(2), &Verdict::failed(NoteCode::Refused)).unwrap();
    assert_eq!(vault.requeue(Failures { cause: Some(NoteCode::Missing), item: None }).unwrap(), 1);
    assert_eq!(vault.skip(Failures::default()).unwrap(), 1);

    let (retried, skipped) = (vault.item(ItemId(1)).unwrap(), vault.item(ItemId(2)).unwrap());
    assert_eq!((retried.outcome, retried.notes), (Outcome::Pending, vec![NoteCode::PollAsText.into()]));
    assert_eq!(
        (skipped.outcome, skipped.notes),
        (Outcome::Kept, vec![NoteCode::Refused.into(), NoteCode::Skipped.into()])
    );
}

#[test]
fn search_ignores_case_and_pages_run_from_the_newest() {
    let (_folder, vault) = new_vault();
    vault.add_items(&[post(1, "Émile's tea"), post(2, "coffee"), post(3, "ÉMILE again 100%")]).unwrap();
    let filter = ReportFilter { kind: Some(Kind::Post), search: Some("émile".into()), ..ReportFilter::default() };
    assert_eq!(vault.count_items(&filter).unwrap(), 2);
    assert_eq!(vault.list_items(&filter, 1, 5).unwrap()[0].source_id.as_str(), "post-1");
}

#[test]
fn one_holder_works_on_a_move_at_a_time() {
    let (_folder, vault) = new_vault();
    let lock = vault.lock().unwrap();
    assert!(matches!(Vault::open(vault.folder()).unwrap().lock(), Err(Error::InUse)));
    drop(lock);
    assert!(vault.lock().is_ok());
}

#[test]
fn a_vault_from_a_newer_release_is_refused() {
    let (_folder, vault) = new_vault();
    let connection = rusqlite::Connection::open(vault.folder().join("vault.sqlite")).unwrap();
    connection.pragma_update(None, "user_version", FORMAT_VERSION + 1).unwrap();
    assert!(matches!(Vault::open(vault.folder()), Err(Error::TooNew(_))));
}

#[cfg(unix)]
#[test]
fn only_the_owner_can_read_a_vault() {
    use std::os::unix::fs::PermissionsExt;
    let (_folder, vault) = new_vault();
    assert_eq!(vault.folder().metadata().unwrap().permissions().mode() & 0o777, 0o700);
}

#[test]
fn a_copied_post_that_is_read_again_can_only_become_more_private() {
    let (_folder, vault) = new_vault();
    let read_as = |visibility| {
        let mut item = post(1, "same words");
        if let Record::Post(post) = &mut item.record {
            post.visibility = visibility;
        }
        vault.add_items(&[item]).unwrap();
        let item = vault.item(ItemId(1)).unwrap();
        (item.record.as_post().unwrap().visibility, item.cause)
    };
    read_as(Visibility::Unlisted);
    vault.intend(ItemId(1), &block_write(), Timestamp::UNIX_EPOCH).unwrap();
    vault.settle(ItemId(1), &Verdict::copied(Vec::new())).unwrap();
    assert_eq!(read_as(Visibility::Public), (Visibility::Unlisted, None));
    assert_eq!(read_as(Visibility::Restricted), (Visibility::Restricted, Some(NoteCode::NarrowedSince)));
}
