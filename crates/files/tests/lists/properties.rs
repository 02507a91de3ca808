//! What holds for any list, and for any bytes.

use proptest::prelude::*;
use proptest::sample::{select, subsequence};
use proptest::test_runner::RngSeed;
use rehome_files::lists::{Sheet, csv_files};
use rehome_model::{AccountRef, Follow, List, ListKind, Mute, PostRef, Record};

use crate::{outline, person, records, sheet};

const HOST: &str = "[a-z]{1,6}\\.example";
const TITLE: &str = "['=+@＝\t\r-]{0,2}[a-z0-9é茶🍵'\"#=]([a-z ,;|\"'\n茶]{0,8}[a-z\"',])?|#NAME\\?|true|List name|sep=;|b\\.example|al@a\\.example";
const PIECES: [&str; 22] = [
    "bo@b.example",
    "b.example",
    "https://b.example/",
    "@",
    "/",
    "\"",
    "\"\"",
    ",",
    ";",
    "\t",
    "\n",
    "\r",
    "\r\n",
    " ",
    "é",
    "\u{feff}",
    "true",
    "1",
    "Account address",
    "sep=",
    "=\"",
    "#NAME?",
];

fn any_account() -> impl Strategy<Value = AccountRef> {
    ("[a-z0-9_+.é-]{1,8}", HOST).prop_map(|(user, host)| person(&format!("{user}@{host}")))
}

/// Records of every kind that is written, in the order of the files.
fn any_records() -> impl Strategy<Value = Vec<Record>> {
    use prop::collection::{btree_map, vec};
    let languages = subsequence(["en", "de", "pt-BR", "no"].map(String::from).to_vec(), 0..4);
    let follow =
        (any_account(), any::<bool>(), any::<bool>(), languages).prop_map(|(account, boosts, notify, languages)| {
            Record::Follow(Follow { boosts, notify, languages, ..Follow::of(account) })
        });
    let mute = (any_account(), any::<bool>())
        .prop_map(|(account, notifications)| Record::Mute(Mute { account, notifications, expires: None }));
    let lists = btree_map(TITLE, vec(any_account(), 1..3), 0..4).prop_map(|lists| {
        let list = |(title, mut members): (String, Vec<AccountRef>)| {
            members.dedup();
            Record::List(List { title, replies_policy: None, exclusive: false, members })
        };
        lists.into_iter().map(list).collect()
    });
    let bookmark = "https://b\\.example/(@bo/[0-9]{1,9}|notes/[a-z0-9]{10}|\\?p=[0-9]|[a-z]{2}[,;|]?[a-z]{9})"
        .prop_map(|uri| Record::Bookmark(PostRef { uri, published: None }));
    let blocks = vec(any_account().prop_map(Record::Block), 0..4);
    (
        vec(follow, 0..4),
        blocks,
        vec(mute, 0..4),
        vec(HOST.prop_map(Record::DomainBlock), 0..4),
        lists,
        vec(bookmark, 0..4),
    )
        .prop_map(|files| <[Vec<Record>; 6]>::from(files).concat())
}

fn any_bytes() -> impl Strategy<Value = Vec<u8>> {
    let pieces =
        prop::collection::vec(select(PIECES.as_slice()), 0..40).prop_map(|pieces| pieces.concat().into_bytes());
    prop_oneof![4 => pieces, 1 => prop::collection::vec(any::<u8>(), 0..40)]
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 200, rng_seed: RngSeed::Fixed(2026), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn what_was_written_reads_back_the_same_and_holds_no_formula(written in any_records()) {
        let files = csv_files(&written);
        let read: Vec<Record> = files.iter().flat_map(|(name, text)| records(name, text)).collect();
        prop_assert_eq!(read, written);
        for (_, text) in &files {
            // This reader also fails on rows of different lengths, as GoToSocial's does.
            for row in csv::ReaderBuilder::new().has_headers(false).from_reader(text.as_bytes()).records() {
                prop_assert!(!row.unwrap().iter().any(|cell| cell.starts_with(['=', '+', '-', '@', '\t', '\r', '＝'])));
            }
        }
    }

    #[test]
    fn every_row_of_any_file_is_one_item(bytes in any_bytes()) {
        if let Some(sheet) = Sheet::parse("blocks.csv", &bytes) {
            prop_assert!(sheet.recognise().ok().is_none_or(|kind| sheet.is_empty() || sheet.options().contains(&kind)));
            for kind in [ListKind::Follows, ListKind::Mutes, ListKind::DomainBlocks, ListKind::Bookmarks] {
                prop_assert_eq!(sheet.items(kind).count(), sheet.len());
            }
            for item in sheet.items(ListKind::Lists) {
                prop_assert!(serde_json::from_str::<String>(&item.raw).is_ok());
            }
        }
    }

    #[test]
    fn one_bad_row_changes_no_other(
        accounts in prop::collection::vec(any_account(), 2..6),
        bad in "[a-z\"][a-z ,;|\"@.]{0,10}!",
        place in any::<prop::sample::Index>(),
        end in select(["\n", "\r\n", "\r"].as_slice()),
    ) {
        prop_assume!(!bad.split([',', ';', '|']).any(|cell| rehome_files::lists::account(cell.trim_matches('"')).is_some()));
        let handles: Vec<String> = accounts.iter().map(|who| who.source_id().to_string()).collect();
        let place = 1 + place.index(handles.len());
        let mut lines = handles.clone();
        lines.insert(place, bad);
        let sheet = sheet("blocks.csv", lines.join(end));
        prop_assert_eq!(sheet.recognise(), Ok(ListKind::Blocks));
        let mut read = outline(&sheet, ListKind::Blocks);
        let start = format!("line {} of blocks.csv", place + 1);
        prop_assert!(read.remove(place).starts_with(&start));
        prop_assert_eq!(read, handles);
    }
}
