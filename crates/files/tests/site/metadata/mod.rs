//! No file on the site says where or with what it was made. Every sample hides [`SECRET`] in each
//! place that its format has for metadata.

mod iso;
mod pictures;
mod recordings;

use rehome_files::export::{FileConcern, SiteReport, write_site_with_report};

pub use self::pictures::png_of;
use super::*;

const SECRET: &[u8] = b"51.5007N,0.1246W";
/// Stands for coded pictures and sound.
const CONTENT: &[u8] = b"what is seen and heard";

fn has(bytes: &[u8], part: &[u8]) -> bool {
    bytes.windows(part.len()).any(|window| window == part)
}

fn account_with(mime: &str, content: &[u8]) -> Account {
    let mut account = Account::of([Post { attachments: vec![attachment("file")], ..post(0, "files") }]);
    account.hold_bytes(0, mime, content);
    account
}

fn export(account: &Account, dir: &Path) -> SiteReport {
    write_site_with_report(account, &SiteOptions::default(), Folder::claim(dir, "site").unwrap()).unwrap()
}

fn media_in(dir: &Path) -> Vec<Vec<u8>> {
    let files = walkdir::WalkDir::new(dir.join("media")).into_iter().flatten();
    files.filter_map(|entry| fs::read(entry.path()).ok()).collect()
}

/// The file as it is on the site, and what the person is told of it.
fn published(mime: &str, content: &[u8]) -> (Option<Vec<u8>>, Option<FileConcern>) {
    let dir = TempDir::new().unwrap();
    let report = export(&account_with(mime, content), dir.path());
    (media_in(dir.path()).pop(), report.concerns.into_keys().next())
}

/// A file that must go on the site with no secret and no warning, and be left alone a second time.
fn cleaned(mime: &str, content: &[u8]) -> Vec<u8> {
    assert!(has(content, SECRET));
    let (file, concern) = published(mime, content);
    assert_eq!(concern, None, "{mime}");
    let file = file.unwrap();
    assert!(!has(&file, SECRET), "{mime}");
    assert_eq!(published(mime, &file), (Some(file.clone()), None), "{mime}");
    file
}

fn samples() -> Vec<(&'static str, Vec<u8>)> {
    [pictures::samples(), iso::samples(), recordings::samples()].concat()
}

#[test]
fn a_profiles_pictures_are_cleaned_too() {
    let mut account = Account::new();
    let (avatar, header) = (Some(attachment("face")), Some(attachment("hills")));
    account.add_profile(Profile { avatar, header, ..Profile::default() });
    for (at, (mime, content)) in pictures::samples().iter().take(2).enumerate() {
        account.hold_bytes(at, mime, content);
    }
    let dir = TempDir::new().unwrap();
    export(&account, dir.path());
    assert_eq!(Vec::from_iter(media_in(dir.path()).iter().map(|file| has(file, SECRET))), [false, false]);
}

#[test]
fn a_file_that_cannot_be_cleaned_is_named_with_its_page_and_the_true_reason() {
    let cases: [(&str, &[u8], FileConcern, bool); 3] = [
        ("image/jpeg", b"\xff\xd8\xff\xe1 cut short", FileConcern::DamagedPicture, false),
        ("image/tiff", b"II*\0", FileConcern::OtherType, false),
        ("video/mp4", b"cut short", FileConcern::MayHoldMetadata, true),
    ];
    for (mime, content, concern, is_published) in cases {
        let dir = TempDir::new().unwrap();
        let report = export(&account_with(mime, content), dir.path());
        let site = files_in(dir.path());
        assert_eq!(report.concerns, [(concern, vec![page_titled(&site, "files").0.to_owned()])].into());
        assert_eq!(media_in(dir.path()), Vec::from_iter(is_published.then_some(content)));
        assert_eq!((report.summary.files, report.summary.files_missing), (is_published.into(), (!is_published).into()));
        assert_links_hold(&site);
    }
}

#[test]
fn a_site_that_holds_the_originals_has_them_replaced_or_removed() {
    let (_, whole) = pictures::samples().remove(0);
    for (content, files_left) in [(&whole[..], 1), (&whole[..whole.len() / 2], 0)] {
        let (account, dir) = (account_with("image/jpeg", content), TempDir::new().unwrap());
        let file = &account.items[1].files[&0];
        let mut earlier = Folder::claim(dir.path(), "site").unwrap();
        let hash = file.hash.as_str();
        earlier.copy(&format!("media/{}/{}.jpg", &hash[..2], &hash[2..32]), file).unwrap();
        earlier.finish().unwrap();
        assert!(has(&media_in(dir.path())[0], SECRET));

        export(&account, dir.path());
        assert_eq!(Vec::from_iter(media_in(dir.path()).iter().map(|file| has(file, SECRET))), vec![false; files_left]);
    }
}

/// One post with many files, since writing a site costs more than cleaning a file.
fn export_all(files: &[(&str, Vec<u8>)]) -> (SiteReport, Vec<Vec<u8>>) {
    let attachments = vec![attachment("file"); files.len()];
    let (mut account, dir) = (Account::of([Post { attachments, ..post(0, "files") }]), TempDir::new().unwrap());
    for (at, (mime, content)) in files.iter().enumerate() {
        account.hold_bytes(at, mime, content);
    }
    (export(&account, dir.path()), media_in(dir.path()))
}

#[test]
fn a_file_that_is_cut_short_is_cleaned_left_out_or_warned_of() {
    for (mime, whole) in samples() {
        let (mut account, dir) = (Account::of([]), TempDir::new().unwrap());
        for end in (1..whole.len()).step_by(11) {
            account.add_post(&id(end), Post { attachments: vec![attachment("file")], ..post(0, "cut") });
            account.hold_bytes(0, mime, &whole[..end]);
        }
        let warned = export(&account, dir.path()).concerns.remove(&FileConcern::MayHoldMetadata).unwrap_or_default();
        assert_eq!(warned.is_empty(), mime.starts_with("image/"), "{mime}");
        let site = files_in(dir.path());
        for (name, page) in
            pages_under(&site, "posts/").into_iter().filter(|(name, _)| !warned.iter().any(|it| it == name))
        {
            for file in between(page, r#" src="../../"#, "\"") {
                assert!(!has(site[file].as_bytes(), SECRET), "{mime} on {name}");
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    /// Changed bytes can turn metadata into what a format calls content, so this cannot look for the secret.
    #[test]
    fn any_damage_ends_in_a_file_no_larger_than_it_was_or_in_a_reason(
        changes in prop::collection::vec((any::<prop::sample::Index>(), prop_oneof![Just(0), Just(1), Just(255), any::<u8>()]), 24),
    ) {
        let samples = samples();
        let damaged = |(mime, whole): &(&'static str, Vec<u8>), changes: &[(prop::sample::Index, u8)]| {
            let mut content = whole.clone();
            changes.iter().for_each(|(at, byte)| content[at.index(whole.len())] = *byte);
            (*mime, content)
        };
        let files = Vec::from_iter(samples.iter().flat_map(|it| changes.chunks(3).map(|changes| damaged(it, changes))));
        let (report, on_site) = export_all(&files);
        let withheld = report.concerns.iter().filter(|(concern, _)| concern.is_withheld()).flat_map(|(_, pages)| pages);
        prop_assert_eq!(report.summary.files as usize + withheld.count(), files.len());
        prop_assert!(on_site.iter().map(Vec::len).max() <= samples.iter().map(|(_, it)| it.len()).max());
    }
}
