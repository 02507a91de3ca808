//! Several files together, and other servers' exports.

use std::collections::BTreeMap;

use rehome_files::Error;
use rehome_model::*;
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::samples::*;

fn summary(items: &[Item]) -> Vec<String> {
    items.iter().map(|item| format!("{} {}", item.record.kind(), item.source_id)).collect()
}

fn collection(id: &str, entries: Value) -> Vec<u8> {
    json!({ "id": id, "type": "OrderedCollection", "orderedItems": entries }).to_string().into_bytes()
}

#[test]
fn a_folder_of_downloads_gives_each_export_once_and_names_the_rest() {
    let scratch = TempDir::new().unwrap();
    as_zip(&scratch, "", &outbox(&[create(1, json!({}))]));
    let blocks = file(&scratch, "lists/blocked_accounts.csv", "troll@b.example\n");
    file(&scratch, "notes.txt", "Remember to water the plants, and to move servers.");
    file(&scratch, "settings.json", "{\"theme\": \"dark\", // not even JSON\n}");
    file(&scratch, "driver.zip", b"PK\x03\x04 and no more");
    let import = open(&[scratch.path().to_owned(), blocks]).unwrap();
    let others: Vec<_> = import.passed_over().iter().map(|file| (file.name.as_str(), file.trouble.is_some())).collect();
    assert_eq!(others, [("settings.json", true), ("driver.zip", true), ("notes.txt", false)]);
    let holds: Vec<String> = import.parts().iter().map(|part| part.holds()).collect();
    assert_eq!(holds, ["An archive of posts, of @wren@old.example", "People you block"]);
    assert_eq!(summary(&items_of(import).unwrap()).last().unwrap(), "block troll@b.example");
}

#[test]
fn an_outbox_that_is_chosen_alone_brings_its_archive_but_no_other_file() {
    let scratch = TempDir::new().unwrap();
    let folder = as_folder(&scratch, &outbox(&[]));
    file(&scratch, "folder/blocked_accounts.csv", "troll@b.example\n");
    assert_eq!(
        summary(&read(&folder.join("outbox.json")).unwrap()),
        ["profile wren@old.example", "bookmark https://b.example/1"]
    );
}

#[test]
fn the_newest_archive_speaks_first_whatever_the_order_and_names() {
    let scratch = TempDir::new().unwrap();
    let older = as_zip(&scratch, "z-last-by-name/", &outbox(&[create(1, json!({ "content": "Tpyo" }))]));
    let newer =
        as_zip(&scratch, "", &outbox(&[create(1, json!({ "content": "Typo", "updated": "2021-01-01T00:00:00Z" }))]));
    for paths in [[older.clone(), newer.clone()], [newer, older]] {
        let items = items_of(open(&paths).unwrap()).unwrap();
        assert_eq!(items.iter().find(|item| item.record.kind() == Kind::Post).unwrap().record.plain_text(), "Typo");
    }
}

#[test]
fn one_person_under_a_handle_and_an_actor_id_is_one_item() {
    let scratch = TempDir::new().unwrap();
    let pleroma = [
        (
            "following.json".to_owned(),
            collection("following.json", json!(["https://b.example/users/Bo", "https://c.example/users/9abc123xyz"])),
        ),
        ("followers.json".to_owned(), collection("followers.json", json!(["https://b.example/users/di"]))),
    ];
    let paths = [
        as_zip(&scratch, "", &[&outbox(&[])[..2], &pleroma].concat()),
        file(&scratch, "following.csv", "Account address,Show boosts\nbo@b.example,false\n"),
        file(&scratch, "lists.csv", "Friends,bo@b.example\n"),
        file(&scratch, "older/lists.csv", "Friends,@BO@b.example\nFriends,cy@c.example\n"),
    ];
    let items = items_of(open(&paths).unwrap()).unwrap();
    let of = |kind| items.iter().filter(move |item| item.record.kind() == kind);
    let follows: Vec<_> = of(Kind::Follow).map(|item| item.source_id.as_str()).collect();
    assert_eq!(follows, ["bo@b.example", "bo@b.example", "https://c.example/users/9abc123xyz"]);
    assert!(matches!(&of(Kind::Follow).next().unwrap().record, Record::Follow(first) if !first.boosts));
    assert_eq!(of(Kind::Follower).count(), 1);
    let [Item { record: Record::List(list), .. }] = &of(Kind::List).collect::<Vec<_>>()[..] else { panic!("one list") };
    assert_eq!(list.members.len(), 2);
}

#[test]
fn a_list_in_question_is_read_only_as_the_person_says() {
    let scratch = TempDir::new().unwrap();
    let paths = [file(&scratch, "people.csv", "bo@b.example\n"), file(&scratch, "mutes.csv", "cy@c.example\n")];
    let answered = |name: &str, kind| {
        let mut import = open(&paths).unwrap();
        import
            .answer(&BTreeMap::from([(name.to_owned(), kind)]))
            .and_then(|()| items_of(import))
            .map(|items| summary(&items))
    };
    assert!(
        matches!(items_of(open(&paths).unwrap()), Err(Error::Question(question)) if question.contains("people.csv"))
    );
    for name in ["", "people.csv", paths[0].to_str().unwrap()] {
        assert_eq!(answered(name, ListKind::Blocks).unwrap(), ["block bo@b.example", "mute cy@c.example"]);
    }
    assert_eq!(answered("people.csv", ListKind::Ignore).unwrap(), ["mute cy@c.example"]);
    assert!(answered("poeple.csv", ListKind::Blocks).unwrap_err().to_string().contains("no list called poeple.csv"));
    assert!(answered("people.csv", ListKind::Bookmarks).unwrap_err().to_string().contains("cannot be your bookmarks"));
}

#[test]
fn a_json_list_whose_name_and_id_disagree_is_asked_about() {
    let scratch = TempDir::new().unwrap();
    let addresses = json!(["https://b.example/users/bo"]);
    for (name, content) in [
        ("blocked.json", collection("following.json", addresses.clone())),
        ("export.json", addresses.to_string().into()),
    ] {
        assert!(matches!(read(&file(&scratch, name, content)), Err(Error::Question(_))), "{name}");
    }
}

#[test]
fn other_servers_exports_are_known_by_their_content() {
    let scratch = TempDir::new().unwrap();
    let picture = "0c6f7e3a-41d2-4b7e-9d0a-5f3c2b1a9e8d";
    let note = json!({
        "id": "9abc", "text": "やあ", "createdAt": "2023-05-01T10:00:00.000Z", "visibility": "home", "localOnly": false,
        "fileIds": ["9f"], "files": [{ "id": "9f", "type": "image/png", "url": format!("https://old.example/files/{picture}") }],
        "replyId": null, "renoteId": null, "poll": null, "cw": null,
    });
    file(&scratch, "misskey/a", json!([note]).to_string());
    file(&scratch, &format!("misskey/drive/{picture}.png"), b"\x89PNG\r\n\x1a\n");
    let import = open(&[scratch.path().join("misskey")]).unwrap();
    assert!(import.wants_owner() && import.owners().is_empty());
    let items = items_of(import).unwrap();
    assert_eq!(summary(&items), ["post urn:misskey:note:9abc"]);
    assert!(essence(&items[0]).2[0].is_some(), "a picture saved beside the notes is used");

    let account = json!({ "id": "7", "acct": "wren", "url": "https://pix.example/wren", "display_name": "Wren" });
    let status = json!({
        "id": "1", "uri": "https://pix.example/p/wren/1", "created_at": "2023-05-01T10:00:00Z", "content": "Dawn",
        "visibility": "public", "pf_type": "photo", "account": account,
    });
    file(&scratch, "pixelfed/b", json!([status]).to_string());
    file(&scratch, "pixelfed/pixelfed-following.json", json!(["https://pix.example/bo"]).to_string());
    file(
        &scratch,
        "pixelfed/c",
        json!({ "muted": ["https://pix.example/loud"], "blocked": ["https://b.example/users/troll"] }).to_string(),
    );
    let mut read = summary(&read(&scratch.path().join("pixelfed")).unwrap());
    read.sort();
    let wanted = [
        "block troll@b.example",
        "follow bo@pix.example",
        "mute loud@pix.example",
        "post https://pix.example/p/wren/1",
        "profile wren@pix.example",
    ];
    assert_eq!(read, wanted);
}

#[test]
fn an_outbox_among_other_files_takes_none_of_them_and_nobody_elses_archive() {
    let scratch = TempDir::new().unwrap();
    let urls = ["/Documents/tax.png", "Documents/tax.png", "https://old.example/media/Screenshot_20240501.png"];
    let post = create(1, json!({ "attachment": urls.map(|url| json!({ "url": url })) }));
    let wrens = outbox(&[post]);
    let chosen = file(&scratch, "outbox (1).json", &wrens[1].1);
    file(&scratch, "actor (1).json", &wrens[0].1);
    for (name, content) in &wrens[..3] {
        file(&scratch, name, str::from_utf8(content).unwrap().replace("wren", "lark"));
    }
    for name in ["Documents/tax.png", "Pictures/Screenshot_20240501.png", "header.png"] {
        file(&scratch, name, "private");
    }
    let items = read(&chosen).unwrap();
    assert_eq!(summary(&items), ["profile wren@old.example".to_owned(), format!("post {ACTOR}/statuses/1")]);
    assert_eq!([essence(&items[0]).2, essence(&items[1]).2], [vec![], vec![None; 3]]);
    assert!(matches!(open(&[chosen, file(&scratch, "follows.html", "<html><p>Hello")]), Err(Error::NotAnExport(_))));
}

#[test]
fn an_answer_reaches_only_the_list_that_it_was_meant_for() {
    let scratch = TempDir::new().unwrap();
    let paths = [file(&scratch, "export.csv", "bo@b.example\n"), file(&scratch, "old/export.csv", "troll@b.example\n")];
    let answered = |answers: &[(&str, ListKind)]| {
        let mut import = open(&paths).unwrap();
        import.answer(&answers.iter().map(|(name, kind)| (name.to_string(), *kind)).collect()).map(|()| import)
    };
    let (by_name, by_path) = (("export.csv", ListKind::Follows), (paths[1].to_str().unwrap(), ListKind::Blocks));
    assert!(answered(&[by_name]).err().unwrap().to_string().contains("Several lists"));
    assert!(answered(&[(&format!("{}x", by_path.0), ListKind::Blocks), ("", ListKind::Follows)]).is_err());
    let appearances = answered(&[by_name, by_path]).unwrap().appearances();
    assert_eq!(
        summary(&items_of(answered(&[by_name, by_path]).unwrap()).unwrap()),
        ["block troll@b.example", "follow bo@b.example"]
    );

    file(&scratch, "export.csv", "Account address,Hide notifications\nloud@b.example,true\n");
    let mut import = answered(&[by_name, by_path]).unwrap();
    import.forget_outdated_answers(&appearances);
    assert_eq!(summary(&items_of(import).unwrap())[1], "mute loud@b.example");
}

#[test]
fn damage_to_a_side_file_is_told_and_costs_no_post() {
    let late = format!("{{\"orderedItems\":[{}]}}", "\"https://b.example/1\",".repeat(30));
    for likes in ["", "{\"totalItems\":0}", &late] {
        let scratch = TempDir::new().unwrap();
        let entries = [outbox(&[create(1, json!({}))]), vec![("likes.json".to_owned(), likes.into())]].concat();
        let import = open(&[as_zip(&scratch, "", &entries)]).unwrap();
        let is_named = import.passed_over().iter().any(|file| file.name == "likes.json" && file.trouble.is_some());
        let items = items_of(import).unwrap();
        assert!(
            is_named
                != items.iter().any(|item| matches!(item.record, Record::Unreadable { kind: Kind::Favourite, .. })),
            "{likes}"
        );
        assert_eq!(items[1].record.plain_text(), "Hello");
    }
}

#[test]
fn names_in_a_windows_code_page_stay_apart() {
    let scratch = TempDir::new().unwrap();
    let lists = [
        ("Q.csv", "Account address,Show boosts\nbo@b.example,true"),
        ("Z.csv", "Account address,Hide notifications\ncy@b.example,true"),
    ];
    let path = as_zip(&scratch, "", &lists.map(|(name, rows)| (name.to_owned(), rows.into())).into());
    let mut zip = std::fs::read(&path).unwrap();
    while let Some(at) = zip.windows(5).position(|bytes| bytes == b"Q.csv" || bytes == b"Z.csv") {
        zip[at] |= 0x80;
    }
    assert_eq!(read(&file(&scratch, "lists.zip", zip)).unwrap().len(), 2);
}
