//! Somebody else's post is never the person's, and its author is never their profile.

use proptest::prelude::*;
use rehome_files::import::Import;
use rehome_model::{Handle, Record};
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::samples::*;

/// A record by `user` or `user@host`, whose text is that name.
type Dialect = fn(&str) -> Value;

const DIALECTS: [Dialect; 4] = [status, pixelfed_status, note, activity];

fn split(author: &str) -> (&str, &str) {
    author.split_once('@').unwrap_or((author, "old.example"))
}

fn status(author: &str) -> Value {
    let (user, host) = split(author);
    json!({
        "id": "1", "uri": format!("https://{host}/{user}/1"), "created_at": "2022-06-01T10:00:00Z", "content": author,
        "visibility": "public", "account": { "acct": author, "url": format!("https://{host}/@{user}"), "display_name": user },
    })
}

fn pixelfed_status(author: &str) -> Value {
    with(status(author), "pf_type", json!("photo"))
}

fn note(author: &str) -> Value {
    let user = json!({ "username": split(author).0, "host": author.split_once('@').map(|(_, host)| host) });
    json!({
        "id": split(author).0, "createdAt": "2022-06-01T10:00:00Z", "visibility": "public", "cw": null,
        "text": split(author).0, "userId": author, "user": user,
    })
}

fn activity(author: &str) -> Value {
    let (user, host) = split(author);
    let actor = format!("https://{host}/users/{user}");
    create(1, json!({ "id": format!("{actor}/1"), "attributedTo": actor, "content": author }))
}

fn with(mut record: Value, key: &str, value: Value) -> Value {
    record[key] = value;
    record
}

fn dump(scratch: &TempDir, name: &str, records: &[Value], owner: Option<&str>) -> Import {
    let mut import = open(&[file(scratch, name, json!(records).to_string())]).unwrap();
    owner.iter().for_each(|owner| import.attribute_to(&Handle::parse(owner).unwrap()).unwrap());
    import
}

/// What would be published, and how many records are saved as other people's or as of unknown authors.
fn outcome(import: Import) -> (Vec<String>, usize, usize) {
    let items = items_of(import).unwrap();
    let own = items.iter().filter(|item| matches!(item.record, Record::Post(_) | Record::Profile(_)));
    let mut own = Vec::from_iter(own.map(|item| item.record.plain_text()));
    own.dedup();
    let kept = |wanted| {
        let is_it = |record: &Record| matches!(record, Record::OthersPost { is_certain, .. } if *is_certain == wanted);
        items.iter().filter(|item| is_it(&item.record) && !item.raw.is_empty()).count()
    };
    (own, kept(true), kept(false))
}

#[test]
fn the_only_account_of_the_dumps_own_server_is_the_person_wherever_it_stands() {
    for dialect in [status, pixelfed_status, note] {
        let mut records = vec![dialect("bo@far.example"); 30];
        records.push(dialect("wren"));
        let scratch = TempDir::new().unwrap();
        let import = dump(&scratch, "dump.json", &records, None);
        assert!(import.wants_owner() && import.parts()[0].remarks().concat().contains("by @wren"));
        assert!(import.owners().iter().all(|owner| owner.user() == "wren"));
        assert_eq!(outcome(import), (vec!["wren".to_owned()], 30, 0));
    }
}

#[test]
fn files_that_do_not_show_whose_they_are_publish_nothing_until_the_person_says() {
    for dialect in DIALECTS {
        let (scratch, records) = (TempDir::new().unwrap(), ["bo", "wren", "bo"].map(dialect));
        let import = dump(&scratch, "dump.json", &records, None);
        assert!(import.wants_owner() && import.owners().is_empty());
        assert_eq!(outcome(import), (vec![], 0, 3));

        let answered = dump(&scratch, "dump.json", &records, Some("wren@old.example"));
        assert!(answered.wants_owner());
        assert_eq!(outcome(answered), (vec!["wren".to_owned()], 2, 0));
    }
}

#[test]
fn a_lone_author_is_not_the_person_if_anything_speaks_against_it() {
    let cases = [
        ("dump.json", status("bo@far.example"), None),
        ("dump.json", note("bo@far.example"), None),
        ("dump.json", with(status("bo"), "favourited", json!(true)), None),
        ("Bookmarks-2024.json", status("bo"), None),
        ("dump.json", status("bo"), Some("wren@old.example")),
        ("dump.json", note("bo"), Some("wren@old.example")),
    ];
    for (name, record, owner) in cases {
        let scratch = TempDir::new().unwrap();
        assert_eq!(outcome(dump(&scratch, name, std::slice::from_ref(&record), owner)), (vec![], 0, 1), "{record}");
    }
}

#[test]
fn an_archives_actor_says_whose_the_outbox_and_a_dump_beside_it_are() {
    let mut entries = outbox(&[activity("bo@far.example"), activity("wren")]);
    entries.push(("dump.json".into(), json!([status("cy")]).to_string().into()));
    let scratch = TempDir::new().unwrap();
    let import = open(&[as_folder(&scratch, &entries)]).unwrap();
    assert_eq!(Vec::from_iter(import.owners()), [Handle::parse("wren@old.example").unwrap()]);
    assert_eq!(outcome(import).0, ["Wren\nFictional", "wren"]);
}

#[test]
fn an_outbox_of_only_somebody_elses_posts_is_not_that_of_the_actor_beside_it() {
    let scratch = TempDir::new().unwrap();
    let import = open(&[as_folder(&scratch, &outbox(&[activity("bo@far.example")]))]).unwrap();
    assert_eq!(outcome(import), (vec!["Wren\nFictional".to_owned()], 0, 1));
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn with_the_person_named_exactly_their_records_are_posts_and_all_are_saved(
        authors in prop::collection::vec(prop::sample::select(vec!["wren", "bo", "wren@far.example"]), 1..6),
        dialect in prop::sample::select(DIALECTS.to_vec()),
    ) {
        // The export of a single account is merged, whoever's it is.
        let records = Vec::from_iter(authors.iter().chain(&["cy@far.example"]).map(|author| dialect(author)));
        let scratch = TempDir::new().unwrap();
        let mut items = items_of(dump(&scratch, "dump.json", &records, Some("wren@old.example"))).unwrap();
        items.retain(|item| !matches!(item.record, Record::Profile(_)));
        prop_assert_eq!(items.len(), records.len());
        for (item, author) in items.iter().zip(authors) {
            prop_assert_eq!(item.record.as_post().is_some(), author == "wren");
        }
    }
}
