//! A saved file is never forgotten before its replacement is saved.
#![allow(clippy::unwrap_used)]

mod support;

use std::io::Write as _;

use jiff::Timestamp;
use rehome_model::*;
use rehome_vault::*;
use support::new_vault;

const FIRST: &str = "https://old.example/media/a1.png";

fn read(vault: &Vault, urls: &[&str], edited_at: Option<&str>) -> ItemId {
    let attachment = |url: &&str| Attachment {
        location: MediaLocation::Web { url: (*url).to_owned() },
        kind: MediaKind::Image,
        description: None,
        focus: None,
        bytes: 1,
    };
    let post = Post::new(Timestamp::UNIX_EPOCH, Visibility::Public, "Look".to_owned());
    let record = Record::Post(Box::new(Post { attachments: urls.iter().map(attachment).collect(), ..post }));
    let raw = serde_json::json!({ "edited_at": edited_at, "files": urls }).to_string();
    vault.add_items(&[Item::new(SourceId::new("https://old.example/1"), record, raw)]).unwrap();
    vault.post_at("https://old.example/1").unwrap().unwrap()
}

fn keep(vault: &Vault, content: &str) -> StoredFile {
    let mut scratch = vault.scratch_file().unwrap();
    scratch.write_all(content.as_bytes()).unwrap();
    vault.keep_file(scratch).unwrap()
}

fn saved_post(vault: &Vault) -> (ItemId, MediaState) {
    let (id, saved) = (read(vault, &[FIRST], None), MediaState::Saved(keep(vault, "first")));
    vault.set_media_state(id, 0, &saved).unwrap();
    (id, saved)
}

fn states(vault: &Vault, id: ItemId) -> Vec<MediaState> {
    vault.media(id).unwrap().into_iter().map(|media| media.state).collect()
}

#[test]
fn a_new_host_or_signature_is_the_same_file() {
    let (_folder, vault) = new_vault();
    let (id, saved) = saved_post(&vault);
    read(&vault, &["https://cdn.example/a1.png?signature=2"], None);
    assert_eq!((states(&vault, id), vault.items_wanting_media().unwrap()), (vec![saved], vec![]));
}

#[test]
fn a_file_at_another_address_replaces_the_saved_one_only_once_it_is_saved() {
    let (_folder, vault) = new_vault();
    let (id, saved) = saved_post(&vault);
    read(&vault, &["https://cdn.example/b2.png"], None);
    assert_eq!(vault.items_wanting_media().unwrap(), [id]);
    vault.replace_media(id, 0, None).unwrap();
    assert_eq!(states(&vault, id), [saved]);

    read(&vault, &["https://cdn.example/c3.png"], None);
    let newer = keep(&vault, "second");
    vault.replace_media(id, 0, Some(&newer)).unwrap();
    assert_eq!(states(&vault, id), [MediaState::Saved(newer)]);
}

#[test]
fn a_file_that_an_edit_takes_away_is_not_published_and_not_forgotten() {
    let (_folder, vault) = new_vault();
    let (id, saved) = saved_post(&vault);
    read(&vault, &["https://old.example/media/b2.png"], Some("2020-01-01T00:00:00Z"));
    assert_eq!(states(&vault, id), [MediaState::Wanted]);
    read(&vault, &["https://old.example/media/b2.png", FIRST], Some("2020-01-02T00:00:00Z"));
    assert_eq!(states(&vault, id), [MediaState::Wanted, saved]);
}
