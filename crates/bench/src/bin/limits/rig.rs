//! An engine with nothing in it, and a made-up account to give it.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Result, ensure};
use jiff::{SignedDuration, Timestamp};
use rehome_engine::view::{MoveStatus, NewMove};
use rehome_engine::{Config, Engine, MemoryStore, Secret, Task, Timing};
use rehome_model::MoveId;
use serde_json::json;
use tempfile::TempDir;

pub struct Rig {
    pub engine: Engine,
    pub home: TempDir,
}

impl Rig {
    pub fn new(source_token: Option<String>, destination_token: Option<String>) -> Result<Self> {
        let home = TempDir::new()?;
        let config = Config {
            source_token: source_token.map(Secret::new),
            destination_token: destination_token.map(Secret::new),
            // On a clock that is sped up, a moment's delay would count as a stall.
            timing: Timing { stall: Duration::from_secs(3600), ..Timing::default() },
            ..Config::isolated(home.path().to_owned(), Arc::new(MemoryStore::default()))
        };
        Ok(Self { engine: Engine::open(config)?, home })
    }

    pub async fn plan(&self, from: String, to: Option<String>) -> Result<MoveId> {
        let id = self.engine.create_move(NewMove { from: vec![from], to, ..NewMove::default() }).await?;
        self.finished(&id).await.map(|_| id)
    }

    /// Copies and verifies. A figure from a move that went wrong would mean nothing, so that is an error.
    pub async fn copy(&self, id: &MoveId) -> Result<MoveStatus> {
        self.engine.start(id, Task::Copy).await?;
        let status = self.finished(id).await?;
        ensure!(
            status.counts.failed + status.counts.pending == 0,
            "not all was copied: {:?}",
            self.engine.problems(id)?
        );
        Ok(status)
    }

    async fn finished(&self, id: &MoveId) -> Result<MoveStatus> {
        let status = self.engine.finished(id).await?;
        ensure!(status.halt.is_none(), "the move stopped: {:?}", status.halt);
        Ok(status)
    }

    /// Writes an archive in which every tenth post continues the one before, and `pictures` posts,
    /// evenly spread, have a picture.
    pub fn archive(&self, posts: u32, pictures: u32) -> Result<String> {
        let (folder, actor): (PathBuf, _) = (self.home.path().join("archive"), "https://old.example/users/wren");
        std::fs::create_dir_all(folder.join("media_attachments"))?;
        let mut activities = Vec::new();
        for number in 0..posts {
            let mut files = Vec::new();
            if (number + 1) * pictures / posts > number * pictures / posts {
                let name = format!("media_attachments/{number}.png");
                let [red, green, ..] = number.to_le_bytes();
                image::RgbImage::from_pixel(64, 64, image::Rgb([red, green, 90])).save(folder.join(&name))?;
                files.push(json!({ "url": name, "mediaType": "image/png", "name": "A square" }));
            }
            let note = json!({
                "id": format!("{actor}/statuses/{number}"), "type": "Note", "published": date_of(number)?,
                "to": ["https://www.w3.org/ns/activitystreams#Public"], "content": format!("<p>{}</p>", text_of(number)),
                "inReplyTo": (number % 10 == 9).then(|| format!("{actor}/statuses/{}", number - 1)), "attachment": files,
            });
            activities.push(json!({ "type": "Create", "actor": actor, "object": note }));
        }
        std::fs::write(folder.join("outbox.json"), json!({ "orderedItems": activities }).to_string())?;
        Ok(folder.display().to_string())
    }
}

pub fn date_of(number: u32) -> Result<Timestamp> {
    Ok(Timestamp::from_second(1_500_000_000)?.checked_add(SignedDuration::from_hours(number.into()))?)
}

pub fn text_of(number: u32) -> String {
    format!("Entry {number} of the log The wind went round to the west and we tied up below the lock for the night")
}
