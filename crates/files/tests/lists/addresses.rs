//! The ways to spell an account, a server or a post.

use rehome_files::lists::{Sheet, account};
use rehome_model::{AccountRef, ListKind, Record};

use crate::{outline, person, records};

#[test]
fn a_handle_may_be_dressed_in_many_ways() {
    for text in [
        "bo@b.example",
        " @Bo@B.Example\u{a0}",
        "'@bo@b.example",
        "acct:bo@b.example",
        "<MAILTO:bo@b.example>",
        "=\"@bo@b.example\"",
        "＠bo＠b.example",
        "\u{202a}@bo\u{200b}@b.example\u{202c}",
        "https://home.example/@bo@b.example",
        "https://home.example/deck/@bo%40b.example",
    ] {
        assert_eq!(account(text), Some(person("bo@b.example")), "{text}");
    }
    assert_eq!(account("bo@bücher.example"), Some(person("bo@xn--bcher-kva.example")));
    assert_eq!(account("bo@127.0.0.1:4000"), Some(person("bo@127.0.0.1:4000")));
}

#[test]
fn a_profiles_address_is_kept_beside_its_handle() {
    for path in ["@bo", "@bo/", "users/bo", "u/bo", "profile/bo", "bo", "web/@bo", "deck/@bo", "@bo/media", "@bo?x=1"] {
        let url = format!("https://b.example/{path}");
        assert_eq!(account(&url), Some(AccountRef { url: url.clone(), ..person("bo@b.example") }));
    }
    assert_eq!(account("https://b.example/users/annsmith99").unwrap().source_id().as_str(), "annsmith99@b.example");
}

#[test]
fn an_id_is_never_taken_for_a_name() {
    for path in [
        "ap/users/1234",
        "users/1234",
        "users/9abc123xyz",
        "users/a1bc2xyzqw3e0001",
        "users/AbC9dEfGhIjKlMnOp0",
        "web/accounts/7",
        "i/web/profile/7",
        "@65f1c2d3e4a5b6c7d8e9f0a1",
    ] {
        let url = format!("https://b.example/{path}");
        assert_eq!(account(&url), Some(AccountRef { handle: None, url: url.clone(), name: String::new() }));
    }
}

#[test]
fn other_things_are_no_accounts() {
    for text in ["", "bo", "@bo", "bo@b", "bo@1.5", "b.example", "bo@b.example,true", "bo@b..example", "b o@b.example"]
    {
        assert_eq!(account(text), None, "{text}");
    }
    for path in ["", "about", "@bo/7", "users/bo/statuses/7", "tags/tea"] {
        assert_eq!(account(&format!("https://b.example/{path}")), None, "{path}");
    }
    assert_eq!(account("ftp://b.example/@bo"), None);
}

#[test]
fn a_server_may_be_an_address_or_a_pattern() {
    let text = "Bücher.example\nhttps://bücher.example/\n*.xn--bcher-kva.example\n@bücher.example.\n";
    assert_eq!(records("blocked_domains.csv", text), vec![Record::DomainBlock("xn--bcher-kva.example".into()); 4]);
}

#[test]
fn a_json_list_takes_any_web_address() {
    let addresses = |all: &[&str]| all.iter().map(ToString::to_string).collect();
    let likes =
        Sheet::of_addresses("likes.json", None, addresses(&["https://B.example/?p=7", "tag:x", "http://c.example"]));
    assert_eq!(likes.recognise(), Ok(ListKind::Favourites));
    let bad = "entry 2 of likes.json, \"tag:x\", is not a post's address";
    assert_eq!(outline(&likes, ListKind::Favourites), ["https://B.example/?p=7", bad, "http://c.example"]);

    let actors = addresses(&["https://b.example/users/bo", "https://c.example/?author=1"]);
    let follows = Sheet::of_addresses("data.json", Some(ListKind::Follows), actors.clone());
    assert_eq!(follows.recognise(), Ok(ListKind::Follows));
    assert_eq!(outline(&follows, ListKind::Follows), ["bo@b.example", "https://c.example/?author=1"]);
    assert!(Sheet::of_addresses("data.json", None, actors.clone()).recognise().is_err());
    assert!(Sheet::of_addresses("blocks.json", Some(ListKind::Follows), actors).recognise().is_err());
}
