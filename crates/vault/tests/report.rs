//! Counts and the search index are kept beside the items, and must always agree with them.
#![allow(clippy::unwrap_used)]

mod support;

use std::collections::BTreeMap;

use jiff::Timestamp;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rehome_model::*;
use rehome_vault::*;
use support::new_vault;

fn post(name: usize, second: i64, text: &str) -> Item {
    let post = Post::new(Timestamp::from_second(second).unwrap(), Visibility::Public, text::html_of_plain_text(text));
    Item::new(SourceId::new(format!("post-{name}")), Record::Post(Box::new(post)), text.to_owned())
}

fn searching(words: &str) -> ReportFilter {
    ReportFilter { search: Some(words.to_owned()), ..ReportFilter::default() }
}

fn found(vault: &Vault, filter: &ReportFilter) -> Vec<String> {
    vault.list_items(filter, 0, u64::MAX).unwrap().iter().map(|item| item.source_id.to_string()).collect()
}

#[test]
fn words_are_found_by_their_beginnings_and_other_scripts_by_any_part() {
    let (_folder, vault) = new_vault();
    let text = "Gardening (#tomatoes) at plot.example: \"100%\" 東京都に2020年 ❤️🙂 สวัสดีครับ Привет";
    vault.add_items(&[post(1, 1, text), post(2, 2, "example plot 京東 都 100")]).unwrap();
    let present = "gar at #tom plot.ex \"100%\" % 東京 京都 東京都に に2020 2020年 年 ❤ 🙂 วัสดี ПРИВ";
    for word in present.split(' ').chain([present]) {
        assert_eq!(found(&vault, &searching(word)), ["post-1"], "{word}");
    }
    for word in
        ["arden", "ga", "東都", "京都2020", "example.plot", "garden OR plot", "gard*", "NEAR(at", "terms:plot", "^at"]
    {
        assert_eq!(found(&vault, &searching(word)), [""; 0], "{word}");
    }
    assert_eq!(vault.count_items(&searching(" \u{3000}\0")).unwrap(), 2);
}

#[test]
fn a_beginning_finds_every_word_whether_it_begins_few_or_many() {
    let (_folder, vault) = new_vault();
    vault
        .add_items(&Vec::from_iter(
            (0..1400).map(|number| post(number, 1, &format!("lock{number} lob{}", number % 400))),
        ))
        .unwrap();
    let counts = ["lob", "lock", "lock1", "lock2", "lock14", "lock1399", "lock1400"]
        .map(|it| vault.count_items(&searching(it)).unwrap());
    assert_eq!(counts, [1400, 1400, 511, 111, 11, 1, 0]);
}

#[test]
fn a_search_follows_edits_and_lists_as_the_report_does() {
    let (_folder, vault) = new_vault();
    let gap = SourceId::new("gap");
    let unread = Record::Unread { kind: Kind::Block, reason: String::new() };
    vault.add_items(&[post(1, 20, "the rest"), post(2, -5, "the old"), post(3, 30, "the end")]).unwrap();
    vault.add_items(&[Item::new(gap.clone(), unread, String::new()), post(2, 25, "the new")]).unwrap();
    assert_eq!(found(&vault, &searching("the")), ["post-3", "post-2", "post-1", "gap"]);
    assert_eq!(found(&vault, &searching("the")), found(&vault, &ReportFilter::default()));
    assert_eq!(found(&vault, &ReportFilter { kind: Some(Kind::Other), ..searching("rest") }), ["gap"]);
    assert!(found(&vault, &searching("old")).is_empty());

    // The next item takes the gap's id.
    vault.remove_gap(&gap).unwrap();
    vault.add_items(&[post(4, 40, "more")]).unwrap();
    assert_eq!(found(&vault, &searching("rest")), ["post-1"]);
    vault.settle(ItemId(3), &Verdict::kept(NoteCode::LeftOut)).unwrap();
    assert_eq!(found(&vault, &ReportFilter { outcome: Some(Outcome::Kept), ..searching("the") }), ["post-3"]);
}

#[test]
fn a_search_that_stops_counting_still_leads_to_every_page() {
    let (_folder, vault) = new_vault();
    vault.add_items(&Vec::from_iter((0..1100).map(|number| post(number, number as i64, "word")))).unwrap();
    let page = |offset| vault.page(&searching("word"), offset, 20).unwrap();
    assert_eq!([0, 1000].map(page).map(|page| (page.total, page.or_more)), [(1020, true), (1100, false)]);
    assert_eq!(page(1099).items[0].source_id.as_str(), "post-0");
    assert_eq!(vault.count_items(&searching("word")).unwrap(), 1100);
}

/// One of the ways in which items and their files change.
fn change(vault: &Vault, (how, which, variant): (u8, usize, usize)) {
    let id = ItemId(which as i64 + 1);
    let codes = [NoteCode::Refused, NoteCode::Threaded, NoteCode::Threaded];
    let notes = || codes[..variant].iter().map(|code| Note::from(*code)).collect::<Vec<_>>();
    let mut item = post(which, 1, &"word ".repeat(variant));
    if let Record::Post(post) = &mut item.record {
        post.visibility = Visibility::ALL[variant];
        let location = MediaLocation::Web { url: format!("https://old.example/{variant}.png") };
        let file = Attachment { location, kind: MediaKind::Image, description: None, focus: None, bytes: 9 };
        post.attachments = vec![file; variant];
    }
    let gap = Item::new(SourceId::new("gap"), Record::Unread { kind: Kind::Post, reason: String::new() }, "{}".into());
    let saved = StoredFile { hash: MediaHash::new("00"), mime: "image/png".to_owned(), bytes: 100 };
    match how {
        0 | 1 => vault.add_items(&[item]),
        2 => vault.add_file_items(&[item.into()]),
        3 => vault.add_items(&[gap]),
        4 => vault.remove_gap(&gap.source_id),
        5 => vault.settle(id, &Verdict::pending(notes())),
        6 => vault.settle(id, &Verdict::copied(notes())),
        7 => vault.settle(id, &Verdict::failed(NoteCode::Refused).and(notes())),
        8 => vault.requeue(Failures::default()).map(drop),
        9 => vault.give_up_media(Failures::default()).and_then(|()| vault.skip(Failures::default())).map(drop),
        10 => vault.keep_unfinished(),
        _ => vault.set_media_state(id, variant / 2, &MediaState::Saved(saved)),
    }
    .unwrap();
}

fn assert_counts_agree(vault: &Vault) {
    let ids = [Kind::Post, Kind::Other].into_iter().flat_map(|kind| vault.ids_of(kind).unwrap());
    let items: Vec<StoredItem> = ids.map(|id| vault.item(id).unwrap()).collect();
    let count = |is_it: &dyn Fn(&StoredItem) -> bool| items.iter().filter(|item| is_it(item)).count() as u64;
    assert_eq!(vault.count_items(&ReportFilter::default()).unwrap(), items.len() as u64);
    for Tally { kind, outcome, count: tallied } in vault.tallies().unwrap() {
        assert_eq!(tallied, count(&|item| (item.record.kind(), item.outcome) == (kind, outcome)));
    }
    for &audience in Visibility::ALL {
        let filter = ReportFilter { visibility: Some(audience), ..ReportFilter::default() };
        let has_it = |item: &StoredItem| item.record.as_post().is_some_and(|post| post.visibility == audience);
        assert_eq!(found(vault, &filter).len() as u64, count(&has_it));
    }
    let failures: u64 = vault.failure_counts().unwrap().iter().map(|(_, count)| count).sum();
    assert_eq!(failures, count(&|item| item.cause.is_some()));
    assert_eq!(
        vault.posts_only_in_files().unwrap(),
        count(&|item| item.from_file && item.record.as_post().is_some_and(|post| post.visibility < Visibility::Direct))
    );

    for kind in [Kind::Post, Kind::Other] {
        let of_kind = || items.iter().filter(|item| item.record.kind() == kind);
        let bytes = of_kind().map(|item| vault.raw_records(item.id).unwrap()[0].len() as u64).sum();
        let to_change = of_kind().filter(|item| item.outcome == Outcome::Pending && !item.notes.is_empty()).count();
        assert_eq!(vault.size_and_planned_changes(kind).unwrap(), (bytes, to_change as u64));
        let noted = |&code: &NoteCode| {
            let with = || of_kind().filter(|item| item.notes.iter().any(|note| note.code == code));
            let example = with().filter(|item| item.outcome == Outcome::Pending).map(|item| item.id).min();
            Some((code, with().count() as u64, example)).filter(|(_, count, _)| *count > 0)
        };
        let mut tallied = vault.note_counts(kind).unwrap();
        tallied.sort();
        assert_eq!(tallied, NoteCode::ALL.iter().filter_map(noted).collect::<Vec<_>>());
    }

    let mut files = BTreeMap::<Outcome, [u64; 3]>::new();
    for item in &items {
        for media in vault.media(item.id).unwrap() {
            let state = [MediaState::Wanted, MediaState::Gone].iter().position(|state| *state == media.state);
            files.entry(item.outcome).or_default()[state.unwrap_or(2)] += 1;
        }
    }
    let totals = vault.media_totals().unwrap();
    assert_eq!(files, totals.iter().map(|it| (it.outcome, [it.wanted, it.gone, it.saved])).collect());
    for it in totals {
        assert_eq!([it.wanted_from_web, it.wanted_bytes, it.saved_bytes], [it.wanted, 9 * it.wanted, 100 * it.saved]);
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 12, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn counts_agree_with_the_items_after_any_changes(changes in prop::collection::vec((0..12u8, 0..4usize, 0..4usize), 60)) {
        let (_folder, vault) = new_vault();
        for step in changes {
            change(&vault, step);
            assert_counts_agree(&vault);
        }
    }

    #[test]
    fn a_text_is_found_by_each_of_its_own_words(text in "(\\PC|[ a-z\"*東京]){1,60}") {
        let (_folder, vault) = new_vault();
        let item = post(1, 1, &text);
        vault.add_items(std::slice::from_ref(&item)).unwrap();
        for word in item.record.plain_text().split_whitespace() {
            prop_assert_eq!(vault.count_items(&searching(word)).unwrap(), 1, "{}", word);
        }
    }
}
