//! What an export does to its folder.

use rehome_files::Error;
use rehome_files::forwarding::DIGEST_META;

use super::*;

const FILES: [&str; 4] = ["map.json", "index.html", "nginx.conf", "Caddyfile"];

#[test]
fn an_export_replaces_an_earlier_one_and_leaves_nothing_else() {
    let parent = TempDir::new().unwrap();
    let dir = parent.path().join("site/moved");
    profile_only().write(&dir).unwrap();
    let map = two_posts();
    assert_eq!(map.write(&dir).unwrap(), FILES.map(|name| dir.join(name)));
    assert_eq!(fs::read_dir(&dir).unwrap().count(), FILES.len());
    let meta = format!(r#"<meta name="{DIGEST_META}" content="{}">"#, map.digest());
    assert!(fs::read_to_string(dir.join("index.html")).unwrap().contains(&meta));
}

#[test]
fn someone_elses_file_stops_the_whole_export() {
    for name in FILES {
        let dir = TempDir::new().unwrap();
        let theirs = dir.path().join(name);
        fs::write(&theirs, "mine").unwrap();
        assert!(matches!(two_posts().write(dir.path()), Err(Error::NotOurs(path)) if path == theirs));
        assert_eq!(fs::read_to_string(theirs).unwrap(), "mine");
        assert_eq!(fs::read_dir(dir.path()).unwrap().count(), 1);
    }
}

#[cfg(unix)]
#[test]
fn a_link_is_neither_followed_nor_replaced() {
    let dir = TempDir::new().unwrap();
    std::os::unix::fs::symlink("elsewhere", dir.path().join("index.html")).unwrap();
    assert!(matches!(two_posts().write(dir.path()), Err(Error::NotOurs(_))));
}

#[test]
fn the_files_are_as_readable_as_any_other() {
    let dir = TempDir::new().unwrap();
    let ordinary = fs::File::create(dir.path().join("other")).unwrap().metadata().unwrap().permissions();
    for path in two_posts().write(dir.path()).unwrap() {
        assert_eq!(fs::metadata(path).unwrap().permissions(), ordinary);
    }
}
