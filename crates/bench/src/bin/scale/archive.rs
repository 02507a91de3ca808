//! Writes a Mastodon archive, as the zip that the server gives and as the folder that it unpacks to.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use anyhow::Result;
use image::{Rgb, RgbImage};
use serde_json::json;
use tempfile::TempDir;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::outbox::{ACTOR, SERVER, Writer};

const OUTBOX_START: &str = r#"{"@context":"https://www.w3.org/ns/activitystreams","id":"outbox.json","type":"OrderedCollection","orderedItems":["#;
/// The box that makes a file an MP4.
const VIDEO_START: &[u8] = b"\0\0\0\x18ftypmp42\0\0\0\0mp42isom";

pub struct Archive {
    place: TempDir,
    entries: Vec<String>,
}

impl Archive {
    /// This many posts, of which one in ten has a picture, and 15 boosts to every hundred.
    pub fn generate(posts: u64) -> Result<Self> {
        let mut archive = Self::with_actor()?;
        let (mut writer, mut outbox) = (Writer::of(posts), archive.create("outbox.json")?);
        outbox.write_all(OUTBOX_START.as_bytes())?;
        for post in 0..posts {
            let picture = writer.chance(10).then(|| archive.add_picture(post)).transpose()?;
            let activity = writer.post(picture.as_deref().map(|path| (path, "image/png")));
            write!(outbox, "{}{activity}", if post == 0 { "" } else { "," })?;
            if writer.chance(15) {
                write!(outbox, ",{}", writer.boost())?;
            }
        }
        outbox.write_all(b"]}")?;
        outbox.into_inner()?.sync_all()?;
        archive.pack()?;
        Ok(archive)
    }

    /// One post, with a video of this size. It has no zip.
    pub fn of_one_video(bytes: u64) -> Result<Self> {
        let (mut archive, path) = (Self::with_actor()?, media_path(0, "mp4"));
        let mut video = archive.create(&path)?;
        video.write_all(VIDEO_START)?;
        video.into_inner()?.set_len(bytes)?;
        let post = Writer::of(1).post(Some((&path, "video/mp4")));
        let mut outbox = archive.create("outbox.json")?;
        write!(outbox, "{OUTBOX_START}{post}]}}")?;
        outbox.flush()?;
        Ok(archive)
    }

    pub fn folder(&self) -> PathBuf {
        self.place.path().join("archive")
    }

    pub fn zip(&self) -> PathBuf {
        self.place.path().join("archive.zip")
    }

    pub fn outbox(&self) -> PathBuf {
        self.folder().join("outbox.json")
    }

    fn with_actor() -> Result<Self> {
        let mut archive = Self { place: TempDir::new()?, entries: Vec::new() };
        let actor = json!({
            "id": ACTOR, "type": "Person", "preferredUsername": "marguerite", "name": "Marguerite",
            "url": format!("{SERVER}/@marguerite"), "followers": format!("{ACTOR}/followers"), "outbox": "outbox.json",
        });
        let mut file = archive.create("actor.json")?;
        write!(file, "{actor}")?;
        file.flush()?;
        Ok(archive)
    }

    /// Each is different, so that none is stored once for several posts.
    fn add_picture(&mut self, post: u64) -> Result<String> {
        let (path, [red, green, blue, ..]) = (media_path(post, "png"), post.to_le_bytes());
        let mut file = self.create(&path)?;
        RgbImage::from_pixel(16, 16, Rgb([red, green, blue])).write_to(&mut file, image::ImageFormat::Png)?;
        file.flush()?;
        Ok(path)
    }

    fn create(&mut self, entry: &str) -> Result<BufWriter<File>> {
        let path = self.folder().join(entry);
        fs::create_dir_all(path.parent().unwrap_or(Path::new("")))?;
        self.entries.push(entry.to_owned());
        Ok(BufWriter::new(File::create(path)?))
    }

    fn pack(&self) -> Result<()> {
        let mut zip = ZipWriter::new(BufWriter::new(File::create(self.zip())?));
        for entry in &self.entries {
            zip.start_file(entry, SimpleFileOptions::default())?;
            io::copy(&mut File::open(self.folder().join(entry))?, &mut zip)?;
        }
        Ok(zip.finish()?.into_inner()?.sync_all()?)
    }
}

/// Mastodon makes a folder of every three digits of a file's id.
fn media_path(post: u64, extension: &str) -> String {
    let name = fastrand::Rng::with_seed(post).u64(..);
    let [first, second, third] = [post / 1000, post % 1000, name % 1000];
    format!("media_attachments/files/110/{first:03}/{second:03}/{third:03}/797/818/original/{name:016x}.{extension}")
}
