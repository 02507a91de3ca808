//! A record gets the file that it names, and never a guess at it.

use serde_json::json;
use tempfile::TempDir;

use crate::samples::*;

const RANDOM: &str = "0c6f7e3a41d24b7e";

/// The entry that each name leads to, under `media_attachments/`. Each file holds its own name.
fn found<const N: usize>(files: &[&str], names: [&str; N]) -> [Option<String>; N] {
    let attachments = Vec::from_iter(names.map(|name| json!({ "url": format!("/media_attachments/{name}") })));
    let mut entries = outbox(&[create(1, json!({ "attachment": attachments }))]);
    let content = |name: &str| if name.contains("empty.PNG") { Vec::new() } else { name.into() };
    entries.extend(files.iter().map(|name| ((*name).to_owned(), content(name))));
    let scratch = TempDir::new().unwrap();
    let contents = essence(&read(&as_zip(&scratch, "", &entries)).unwrap()[1]).2;
    std::array::from_fn(|at| contents[at].clone().map(|content| String::from_utf8(content).unwrap()))
}

#[test]
fn the_exact_name_beats_a_near_one() {
    let files = ["media_attachments/IMG_1.PNG", "media_attachments/IMG_1.gif", "media_attachments/IMG_1"];
    assert_eq!(found(&files, ["IMG_1.PNG", "IMG_1.gif", "IMG_1"]), files.map(|name| Some(name.to_owned())));
}

#[test]
fn a_near_name_is_taken_only_when_it_cannot_be_another_file() {
    let (converted, twin) = (format!("media_attachments/{RANDOM}.jpeg"), format!("media_attachments/{RANDOM}.png"));
    let name = format!("{RANDOM}.heic");
    assert_eq!(found(&[&converted], [&name]), [Some(converted.clone())]);
    assert_eq!(found(&[&converted, &twin], [&name, RANDOM]), [None, None]);
    assert_eq!(found(&["media_attachments/IMG_1.gif"], ["IMG_1.PNG"]), [None]);
    assert_eq!(found(&["media_attachments/x/empty.PNG", "media_attachments/x/empty"], ["x/empty.PNG"]), [None]);
}

#[test]
fn of_namesakes_in_several_folders_only_the_archives_own_is_taken() {
    let [own, other, third] = ["media_attachments/a.png", "other/media_attachments/a.png", "z/media_attachments/a.png"];
    assert_eq!(found(&[own, other, third], ["a.png"]), [Some(own.to_owned())]);
    assert_eq!(found(&[other, third], ["a.png"]), [None]);
}

#[test]
fn of_two_avatars_that_the_actor_does_not_name_neither_is_taken() {
    let mut entries = outbox(&[]);
    entries.push(("avatar.jpg".into(), b"another".into()));
    assert!(read(&as_folder(&TempDir::new().unwrap(), &entries)).unwrap()[0].record.attachments().is_empty());
}

#[test]
fn one_source_lends_another_no_file_of_a_different_name() {
    let at = |name: &str| rehome_model::MediaLocation::Missing { reference: format!("https://old.example/{name}") };
    assert!(at("IMG_1.PNG?2").is_same_file(&at("files/IMG_1.PNG")) && at("IMG_1").is_same_file(&at("IMG_1.gif")));
    assert!(!at("IMG_1.PNG").is_same_file(&at("IMG_1.gif")) && !at("a.1.png").is_same_file(&at("a.2.png")));
}
