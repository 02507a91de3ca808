//! One bad row is one failed item, and harms no other.

use std::collections::HashSet;

use rehome_model::{Kind, ListKind, Record};

use crate::{FOLLOWS_HEADER, items, list, outline, records, sheet};

fn no_account(line: usize, text: &str) -> String {
    format!("line {line} of blocks.csv, \"{text}\", is not an account's address")
}

fn blocks(text: &str) -> Vec<String> {
    outline(&sheet("blocks.csv", text), ListKind::Blocks)
}

#[test]
fn lines_are_counted_as_an_editor_counts_them() {
    for end in ["\n", "\r\n", "\r"] {
        let text =
            "sep=;\nAccount address;Notes\n\nbo@b.example;\"met at\n\nthe fair\"\nxx\ncy@c.example".replace('\n', end);
        assert_eq!(blocks(&text), ["bo@b.example", &no_account(7, "xx"), "cy@c.example"]);
    }
}

#[test]
fn ids_are_stable_and_differ_between_rows_and_files() {
    let read = |name| items(name, "xx\nxx\n");
    assert_eq!(read("blocks.csv"), read("blocks.csv"));
    let all = [read("blocks.csv"), read("blocks (1).csv")].concat();
    assert!(
        all.iter()
            .all(|item| matches!(item.record, Record::Unreadable { kind: Kind::Block, .. }) && item.raw == "\"xx\"")
    );
    assert_eq!(all.iter().map(|item| &item.source_id).collect::<HashSet<_>>().len(), 4);
}

#[test]
fn an_unclosed_quote_spoils_only_its_row() {
    for last in ["di@d.example", "\"di@d.example\"", "di@d.example,\"a, b\"", "di@d.example,5\""] {
        let read = blocks(&format!("al@a.example\n\"bo@b.example\ncy@c.example\n{last}\n"));
        let bad = "line 2 of blocks.csv, \"\"bo@b.example\", has a quotation mark that is never closed";
        assert_eq!(read, ["al@a.example", bad, "cy@c.example", "di@d.example"], "{last}");
    }
}

#[test]
fn a_note_may_hold_an_address_on_a_line_of_its_own() {
    assert_eq!(blocks("bo@b.example,\"also uses\nbo@c.example\"\n"), ["bo@b.example"]);
}

#[test]
fn a_title_is_remarked_on_but_a_mistyped_first_row_fails() {
    let titled = sheet("blocks.csv", "Exported in May\nbo@b.example\n");
    assert_eq!(outline(&titled, ListKind::Blocks), ["bo@b.example"]);
    assert!(titled.remarks()[0].starts_with("blocks.csv has \"Exported in May\" on line 1"));
    for first in ["al@", "@al", "al", "al @a.example", "al.a.example", "https:/a.example/@al", "follow@a"] {
        assert_eq!(blocks(&format!("{first}\nbo@b.example\n")), [&no_account(1, first), "bo@b.example"]);
    }
}

#[test]
fn a_second_account_in_a_row_is_remarked_on() {
    assert!(
        sheet("blocks.csv", "bo@b.example, cy@c.example\n").remarks()[0].contains("more than one account on line 1")
    );
}

#[test]
fn the_reason_names_what_is_wrong() {
    let text =
        format!("{FOLLOWS_HEADER}\n#NAME?,true,false,\nbo@b.example,maybe,false,\ncy@c.example,true,false,Elvish\n");
    let read = outline(&sheet("f.csv", text), ListKind::Follows);
    assert!(read[0].starts_with("line 2 of f.csv, \"#NAME?\", was destroyed by a spreadsheet"));
    assert_eq!(read[1], "line 3 of f.csv, \"maybe\", should be true or false");
    assert!(read[2].starts_with("line 4 of f.csv, \"Elvish\", should be the codes of languages"));
}

#[test]
fn a_server_that_is_only_limited_is_not_blocked() {
    let read =
        outline(&sheet("d.csv", "#domain,#severity\nb.example,suspend\nc.example,silence\n"), ListKind::DomainBlocks);
    assert_eq!(
        read,
        ["b.example", "line 3 of d.csv, \"c.example\", is marked there as a server to limit, not to block"]
    );
}

#[test]
fn a_list_keeps_its_good_members() {
    let text = "Tea,Bo\nTea,bo@b.example\nWork,cy@c.example\n,di@d.example\nTea,@BO@b.example\n#NAME?,di@d.example\nTea,al@a.example\n";
    let read = records("lists.csv", text);
    assert_eq!(read[..2], [list("Tea", &["bo@b.example", "al@a.example"]), list("Work", &["cy@c.example"])]);
    let outline = outline(&sheet("lists.csv", text), ListKind::Lists);
    let starts: Vec<&str> = outline.iter().map(|line| line.split(" of ").next().unwrap()).collect();
    assert_eq!(starts, ["list:Tea", "list:Work", "line 1", "line 4", "line 6"]);
}
