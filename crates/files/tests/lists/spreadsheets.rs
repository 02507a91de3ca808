//! A list reads the same however it was saved.

use encoding_rs::{SHIFT_JIS, WINDOWS_1251, WINDOWS_1252};
use rehome_model::{Follow, Mute, PostRef, Record};

use crate::{FOLLOWS_HEADER, list, person, records, sheet};

const BO: &str = "bo@b.example,false,true,\"en, pt-BR\"";
const CY: &str = "cy@c.example,true,false,";

#[test]
fn follows_read_the_same_in_any_layout() {
    let languages = vec!["en".into(), "pt-BR".into()];
    let bo = Follow { boosts: false, notify: true, languages, ..Follow::of(person("bo@b.example")) };
    let wanted = [Record::Follow(bo), Record::Follow(Follow::of(person("cy@c.example")))];
    let clean = format!("{FOLLOWS_HEADER}\n{BO}\n{CY}\n");
    let each_line = |change: fn(&str) -> String| clean.lines().map(change).collect::<Vec<_>>().join("\r\n");
    let separated = |by: &str| clean.replace(", ", "\0").replace(',', by).replace('\0', ", ");
    for text in [
        clean.clone(),
        clean.to_uppercase(),
        clean.replace('\n', "\r"),
        clean.replace('\n', "\n\n,,,\n \n"),
        clean.replace("true", "WAHR").replace("false", "Faux"),
        clean.replace("true", "1").replace("false", "no"),
        separated(";").replace('"', ""),
        separated("\t"),
        separated(" | "),
        separated("\u{a0}, "),
        format!("sep=;\n{}", separated(";")),
        format!("My follows,,,\nAccount:,ann@old.example\n\n{clean}"),
        format!("{BO}\n{CY}"),
        format!("```csv\n{clean}```\n"),
        format!("{BO}\n{FOLLOWS_HEADER}\n{CY}\n"),
        format!("{FOLLOWS_HEADER}\n{BO}\n{FOLLOWS_HEADER}\n{CY}\n"),
        format!(",{FOLLOWS_HEADER}\n0,{BO}\n1,{CY}\n"),
        format!("1,{BO}\n2,{CY}\n"),
        each_line(|line| format!(",{line},,")),
        each_line(|line| format!("\"{}\"", line.replace('"', "\"\""))),
        each_line(|line| format!("\"{}\";;", line.replace('"', "\"\""))),
        "languages,E-mail,notify_on_new_posts,Show boosts,Handle\n\"en, pt-br\",x@mail.example,true,false,bo@b.example\n\
         ,y@mail.example,,,cy@c.example"
            .into(),
    ] {
        assert_eq!(records("following.csv", &text), wanted, "{text}");
    }
}

#[test]
fn every_form_of_unicode_reads_the_same() {
    for text in ["お茶 🍵,bo@bücher.example\r\n", "\u{feff}お茶 🍵,bo@bücher.example\r\n"] {
        let encodings: [Vec<u8>; 5] = [
            text.into(),
            text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            text.chars().map(u32::from).flat_map(u32::to_le_bytes).collect(),
            text.chars().map(u32::from).flat_map(u32::to_be_bytes).collect(),
        ];
        for bytes in encodings {
            assert_eq!(records("lists.csv", &bytes), [list("お茶 🍵", &["bo@bücher.example"])]);
            assert!(sheet("lists.csv", &bytes).remarks().is_empty());
        }
    }
}

#[test]
fn a_guessed_code_page_is_named() {
    for (encoding, title) in
        [(WINDOWS_1252, "Café und Bücher"), (WINDOWS_1251, "Друзья и коллеги"), (SHIFT_JIS, "お茶のともだち")]
    {
        let bytes = encoding.encode(&format!("{title},bo@b.example\n")).0.into_owned();
        assert_eq!(records("lists.csv", &bytes), [list(title, &["bo@b.example"])]);
        assert!(sheet("lists.csv", &bytes).remarks()[0].contains(encoding.name()));
    }
}

#[test]
fn lists_read_the_same_in_any_layout() {
    let wanted = [list("Tea, cake", &["bo@b.example", "cy@c.example"]), list("2024", &["bo@b.example"])];
    for text in [
        "\"Tea, cake\",bo@b.example\n2024,bo@b.example\n\"Tea, cake\",cy@c.example\n",
        "Tea, cake,bo@b.example,withReplies=false\nTea, cake,cy@c.example,withReplies=true\n2024,bo@b.example,withReplies=true\n",
        "Tea; cake;bo@b.example\nTea;\u{a0}cake;cy@c.example\n2024;bo@b.example;\n",
        "1\tTea, cake\tbo@b.example\n2\tTea, cake\tcy@c.example\n3\t2024\tbo@b.example\n",
        "bo@b.example;Tea, cake\ncy@c.example;Tea, cake\nbo@b.example;2024\n",
        "Note;Account address;List name\nx;bo@b.example;Tea, cake\n;cy@c.example;Tea, cake\n;bo@b.example;2024\n",
    ] {
        assert_eq!(records("lists.csv", text), wanted, "{text}");
    }
}

#[test]
fn a_mute_hides_notifications_unless_it_says_otherwise() {
    let mute = |notifications| [Record::Mute(Mute { account: person("bo@b.example"), notifications, expires: None })];
    assert_eq!(records("mutes.csv", "bo@b.example"), mute(true));
    assert_eq!(records("mutes.csv", "bo@b.example;FALSO"), mute(false));
}

#[test]
fn a_column_that_numbers_the_rows_is_no_switch() {
    let wanted = ["bo@b.example", "cy@c.example"].map(|handle| Record::Block(person(handle)));
    assert_eq!(records("blocks.csv", "bo@b.example,1\ncy@c.example,2\n"), wanted);
}

#[test]
fn a_separator_after_a_posts_address_is_told_from_one_inside_it() {
    for (text, uri) in [
        ("https://b.example/@bo/7;tea", "https://b.example/@bo/7"),
        ("\"https://b.example/@bo/7,tea\"", "https://b.example/@bo/7"),
        ("\"https://b.example/tea,cake\"", "https://b.example/tea,cake"),
        ("https://b.example/tea;cake", "https://b.example/tea;cake"),
    ] {
        assert_eq!(records("bookmarks.csv", text), [Record::Bookmark(PostRef { uri: uri.into(), published: None })]);
    }
}
