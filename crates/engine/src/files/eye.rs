//! Posts in the person's files that glitch-soc's final eye marks as local-only.
//!
//! This is judged from what the vault holds, so it also covers files that an earlier release read.

use std::collections::HashSet;

use rehome_model::{ItemId, Kind, glitch};
use rehome_vault::{ReportFilter, StoredItem};

use crate::Result;
use crate::moves::Move;

impl Move {
    /// Whether only the eye stands against publishing an item. A live server's own word is better.
    pub fn is_eye_post(&self, item: &StoredItem) -> Result<bool> {
        let post = item.record.as_post().filter(|post| item.from_file && post.visibility.is_publishable());
        Ok(post.is_some_and(glitch::ends_with_eye)
            && !self.vault.raw_records(item.id)?.first().is_some_and(|raw| glitch::denies_local_only(raw)))
    }

    /// Every such post.
    pub fn eye_posts(&self) -> Result<HashSet<ItemId>> {
        let mut posts = HashSet::new();
        if self.vault.posts_only_in_files()? == 0 {
            return Ok(posts);
        }
        let filter =
            ReportFilter { kind: Some(Kind::Post), search: Some(glitch::EYE.into()), ..ReportFilter::default() };
        for item in self.vault.list_items(&filter, 0, rehome_model::limits::ITEMS)? {
            posts.extend(self.is_eye_post(&item)?.then_some(item.id));
        }
        Ok(posts)
    }

    /// Those of them that are held back, which is all unless the person has chosen otherwise.
    pub fn held_eye_posts(&self) -> Result<HashSet<ItemId>> {
        if self.choices()?.eye_posts { Ok(HashSet::new()) } else { self.eye_posts() }
    }
}
