//! The static site's files, and the folder that they fill. `tests/site` at the top of the
//! repository opens them in a browser.
#![allow(clippy::unwrap_used)]

mod folder;
mod hostile;
mod metadata;
mod pages;
mod privacy;
mod threads;

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use jiff::Timestamp;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rehome_files::export::{Folder, Held, HeldFile, Holdings, SiteOptions, Summary, write_site};
use rehome_model::*;
use sha2::{Digest, Sha256};
use tempfile::TempDir;

const PROFILE: &str = "https://old.example/@wren";
const NOINDEX: &str = r#"<meta name="robots" content="noindex">"#;

/// Every file under a folder, by its name there.
type Files = BTreeMap<String, String>;

struct Account {
    items: Vec<Held>,
    media: TempDir,
}

impl Holdings for Account {
    fn ids(&self, kind: Kind) -> rehome_files::Result<Vec<ItemId>> {
        Ok((0..).zip(&self.items).filter(|(_, held)| held.record.kind() == kind).map(|(id, _)| ItemId(id)).collect())
    }

    fn item(&self, id: ItemId) -> rehome_files::Result<Held> {
        Ok(self.items[id.0 as usize].clone())
    }
}

impl Account {
    fn new() -> Self {
        Self { items: Vec::new(), media: TempDir::new().unwrap() }
    }

    /// With a discoverable profile, and these posts under the ids [`id`]`(0)` and on.
    fn of(posts: impl IntoIterator<Item = Post>) -> Self {
        let mut account = Self::new();
        account.add_profile(Profile { name: "Wren".into(), discoverable: true, ..Profile::default() });
        for (number, post) in posts.into_iter().enumerate() {
            account.add_post(&id(number), post);
        }
        account
    }

    fn add(&mut self, id: &str, record: Record) {
        let raw = format!("raw record of {id}");
        self.items.push(Held { source_id: SourceId::new(id), record, raw, files: BTreeMap::new() });
    }

    fn add_post(&mut self, id: &str, post: Post) {
        self.add(id, Record::Post(Box::new(post)));
    }

    fn add_profile(&mut self, profile: Profile) {
        self.add("wren@old.example", Record::Profile(Box::new(profile)));
    }

    /// Gives the last item a file. A PNG has the text in the place of its pixels.
    fn hold(&mut self, position: usize, mime: &str, text: &str) -> HeldFile {
        let content = if mime == "image/png" { metadata::png_of(text.as_bytes()) } else { text.into() };
        self.hold_bytes(position, mime, &content)
    }

    fn hold_bytes(&mut self, position: usize, mime: &str, content: &[u8]) -> HeldFile {
        let file = held_file(self.media.path(), mime, content);
        self.items.last_mut().unwrap().files.insert(position, file.clone());
        file
    }

    fn export_to(&self, path: &Path, unlisted: bool) -> Summary {
        let options = SiteOptions {
            owner: Handle::parse("wren@old.example"),
            old_profile: vec![PROFILE.into()],
            new_account: Handle::parse("wren@new.example").zip(Some("https://new.example/@wren".into())),
            unlisted,
        };
        write_site(self, &options, Folder::claim(path, "site").unwrap()).unwrap()
    }

    fn export(&self, unlisted: bool) -> Files {
        let dir = TempDir::new().unwrap();
        self.export_to(dir.path(), unlisted);
        files_in(dir.path())
    }
}

fn held_file(dir: &Path, mime: &str, content: impl AsRef<[u8]>) -> HeldFile {
    let hash = hex::encode(Sha256::digest(&content));
    let path = dir.join(&hash);
    fs::write(&path, content).unwrap();
    HeldFile { path, hash: MediaHash::new(hash), mime: mime.into() }
}

/// An empty folder is listed too, as a file with nothing in it.
fn files_in(dir: &Path) -> Files {
    let entries = walkdir::WalkDir::new(dir).min_depth(1).into_iter().map(|entry| entry.unwrap().into_path());
    entries
        .filter(|path| fs::read_dir(path).map_or(true, |mut inside| inside.next().is_none()))
        .map(|path| {
            let name = path.strip_prefix(dir).unwrap().to_str().unwrap().replace('\\', "/");
            (name, String::from_utf8_lossy(&fs::read(&path).unwrap_or_default()).into_owned())
        })
        .collect()
}

fn id(number: usize) -> String {
    format!("https://old.example/users/wren/statuses/{number}")
}

/// A public post, `day` days into 2020.
fn post(day: usize, html: &str) -> Post {
    Post::new(Timestamp::from_second(1_577_836_800 + day as i64 * 86_400).unwrap(), Visibility::Public, html)
}

fn attachment(description: &str) -> Attachment {
    let location = MediaLocation::Web { url: format!("https://files.old.example/{description}") };
    Attachment { location, kind: MediaKind::Image, description: Some(description.into()), focus: None, bytes: 1 }
}

fn hashtag(name: &str) -> String {
    format!(r#"<a class="hashtag" href="https://old.example/tags/x">#{name}</a> "#)
}

fn link(address: &str) -> String {
    format!(r#"<a href="{address}">{address}</a> "#)
}

fn pages_under<'a>(site: &'a Files, prefix: &str) -> Vec<(&'a str, &'a str)> {
    let pages = site.iter().filter(|(name, _)| name.starts_with(prefix) && name.ends_with(".html"));
    pages.map(|(name, page)| (name.as_str(), page.as_str())).collect()
}

/// The name and content of the post's page that has this title.
fn page_titled<'a>(site: &'a Files, title: &str) -> (&'a str, &'a str) {
    let title = format!("<title>{title} · ");
    pages_under(site, "posts/").into_iter().find(|(_, page)| page.contains(&title)).unwrap()
}

/// What stands between each `before` and the next `after`.
fn between<'a>(page: &'a str, before: &str, after: &str) -> Vec<&'a str> {
    page.split(before).skip(1).map(|rest| rest.split(after).next().unwrap()).collect()
}

/// The first paragraph of each post on a page.
fn posts_on(page: &str) -> Vec<&str> {
    between(page, r#"<div class="words" dir="auto"><p>"#, "</p>")
}

/// Every address on every page is a file of the site, or else a link to the web.
fn assert_links_hold(site: &Files) {
    for (name, page) in pages_under(site, "") {
        let root = "../".repeat(name.matches('/').count());
        for tag in between(page, "<", ">") {
            for address in [between(tag, " href=\"", "\""), between(tag, " src=\"", "\"")].concat() {
                let is_web = address.starts_with("https://") || address.starts_with("http://");
                let is_own = address.strip_prefix(&root).is_some_and(|file| site.contains_key(file));
                assert!(is_own || address == "#content" || (is_web && tag.starts_with("a ")), "<{tag}> in {name}");
            }
        }
    }
}

fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(2026), failure_persistence: None, ..ProptestConfig::default() }
}
