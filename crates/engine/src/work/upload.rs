//! Makes files suit the destination, and uploads them for posts.
//!
//! An upload that no post uses is invisible, and the server drops it after about a day. So one
//! whose answer was lost is simply sent again.

use std::io::Write as _;

use jiff::{SignedDuration, Timestamp};
use rehome_fediverse::Upload;
use rehome_messages::phrase;
use rehome_model::fit::FileFate;
use rehome_model::{DraftFile, ItemId, MediaKind, RemoteId, Role};
use rehome_vault::{StoredFile, Write};

use super::copy::Copier;
use super::images;
use crate::Result;
use crate::error::blocking;

/// How long an unused upload is trusted to be there.
const UPLOAD_LIFETIME: SignedDuration = SignedDuration::from_hours(12);

/// Whether a refusal is of this file's content, so that the post should go on without it.
pub(super) fn is_about_the_file(error: &rehome_fediverse::Error) -> bool {
    matches!(error, rehome_fediverse::Error::Refused { status: 400 | 413 | 415 | 422, .. })
}

impl Copier<'_> {
    pub(super) async fn suit_for_post(&self, original: Option<StoredFile>) -> Result<(FileFate, Option<StoredFile>)> {
        let kind = original.as_ref().map_or(MediaKind::Other, |file| MediaKind::of_mime(&file.mime));
        self.suit(original, self.capabilities.media.max_bytes(kind)).await
    }

    /// The file to send in place of `original`, if any will do.
    pub(super) async fn suit(
        &self,
        original: Option<StoredFile>,
        max_bytes: u64,
    ) -> Result<(FileFate, Option<StoredFile>)> {
        let Some(original) = original else { return Ok((FileFate::Gone, None)) };
        let limits = &self.capabilities.media;
        let small_enough = original.bytes <= max_bytes;
        if MediaKind::of_mime(&original.mime) != MediaKind::Image {
            // Names for sound and video vary too much to judge by the server's list. It decides.
            return Ok(if small_enough { (FileFate::Usable, Some(original)) } else { (FileFate::Refused, None) });
        }
        let listed = limits.types.is_empty() || limits.types.contains(&original.mime);
        let (vault, max_pixels) = (self.worker.subject.vault.clone(), limits.image_pixels);
        blocking(move || {
            let path = vault.file_path(&original.hash);
            if listed && small_enough && images::pixels(&path).is_none_or(|pixels| pixels <= max_pixels) {
                return Ok((FileFate::Usable, Some(original)));
            }
            let Some(scaled) = images::scale_down(&path, max_bytes, max_pixels) else {
                return Ok((FileFate::Refused, None));
            };
            let mut scratch = vault.scratch_file()?;
            scratch.write_all(&scaled)?;
            Ok((FileFate::Scaled, Some(vault.keep_file(scratch)?)))
        })
        .await
    }

    /// The destination's id for a post's file, uploading it unless that was done lately.
    /// `suited` saves preparing the file a second time.
    pub(super) async fn upload(
        &self,
        item: ItemId,
        wanted: &DraftFile,
        suited: Option<StoredFile>,
    ) -> Result<RemoteId> {
        let position = wanted.position;
        for entry in self.vault().entries(item)? {
            if let Write::Upload { position: uploaded, id: Some(id) } = entry.write
                && uploaded == position
                && Timestamp::now().duration_since(entry.sent_at) < UPLOAD_LIFETIME
            {
                return Ok(id);
            }
        }
        let file = match suited {
            Some(file) => Some(file),
            None => {
                let original =
                    self.worker.fetch_media(item).await?.ok().and_then(|mut files| files.remove(&position)?);
                self.suit_for_post(original).await?.1
            }
        };
        let file = file.ok_or_else(|| rehome_fediverse::Error::Refused {
            host: self.new.link.server.host(),
            status: 422,
            message: phrase!("one of the post's files can no longer be sent").to_owned(),
        })?;
        let upload = Upload { focus: wanted.focus, ..self.worker.as_upload(&file, &wanted.description) };
        let intent = Write::Upload { position, id: None };
        let id = self
            .worker
            .persist(Role::Destination, || self.worker.send(item, &intent, self.new.adapter.upload(&upload)))
            .await?;
        self.vault().record(item, &Write::Upload { position, id: Some(id.clone()) })?;
        Ok(id)
    }
}

impl super::Worker {
    pub(super) fn as_upload(&self, file: &StoredFile, description: &str) -> Upload {
        Upload {
            path: self.vault().file_path(&file.hash),
            mime: file.mime.clone(),
            description: description.to_owned(),
            focus: None,
        }
    }
}
