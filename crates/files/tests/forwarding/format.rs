//! `map.json`, as written and as read.

use rehome_files::{Error, Result};

use super::*;

/// Frozen: people host files like this one. A new format gets a new sample.
const FORMAT_1: &str = include_str!("format-1.json");

fn read(text: &str) -> Result<Map> {
    let dir = TempDir::new().unwrap();
    let path = dir.path().join("map.json");
    fs::write(&path, text).unwrap();
    Map::read(&path)
}

#[test]
fn format_1_is_read_and_written_as_ever() {
    let map = read(FORMAT_1).unwrap();
    assert_eq!(map.posts(), 2);
    assert_eq!(map.answer("url=https://old.example/@wren/2"), Some("https://new.example/@wren/B"));
    assert_eq!(map.digest(), "2a183a0b81188c7a51844030c1b3c08626ecd82b46d78dea62c0e9f6f2be1ef4");
    assert_eq!(exported(&two_posts(), ["map.json"]), [FORMAT_1.replace('\r', "")]);
}

#[test]
fn a_damaged_map_is_refused() {
    for text in [
        String::new(),
        "[]".into(),
        FORMAT_1[..200].into(),
        FORMAT_1.replace(r#""format": 1"#, r#""format": 0"#),
        FORMAT_1.replace("https://new.example", "javascript://new.example"),
        FORMAT_1.replace("new.example/@wren/B", "other.example/@wren/B"),
        FORMAT_1.replace("@wren/B", r"@wren/B\r\nSet-Cookie:a"),
        FORMAT_1.replace("@wren/2", "@wren/1"),
    ] {
        assert!(matches!(read(&text), Err(Error::DamagedMap { .. })), "{text}");
    }
}

#[test]
fn a_newer_missing_or_oversized_map_is_called_so() {
    assert!(matches!(read(r#"{"format": 2, "posts": 7}"#), Err(Error::NewerFormat { format: 2, .. })));
    let dir = TempDir::new().unwrap();
    let path = dir.path().join("map.json");
    assert!(matches!(Map::read(&path), Err(Error::Open { .. })));
    fs::File::create(&path).unwrap().set_len((512 << 20) + 1).unwrap();
    assert!(Map::read(&path).unwrap_err().to_string().contains("512 MiB"));
}

proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn whatever_is_written_is_read_back(posts in prop::collection::vec((hostile_text(), hostile_text()), 0..30)) {
        let mut map = profile_only();
        for (old, new) in posts {
            map.add_post([format!("https://old.example/{old}").as_str()], &format!("{PROFILE}/{new}"));
        }
        let [text] = exported(&map, ["map.json"]);
        prop_assert_eq!(read(&text).unwrap().digest(), map.digest());
    }
}
