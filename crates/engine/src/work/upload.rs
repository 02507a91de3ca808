//! Makes files suit the destination, and uploads them for posts.
//!
//! An upload that no post uses is invisible, and the server drops it after about a day. So one
//! whose answer was lost is simply sent again.

use jiff::{SignedDuration, Timestamp};
use rehome_fediverse::Upload;
use rehome_messages::phrase;
use rehome_model::fit::FileFate;
use rehome_model::{DraftFile, ItemId, MediaKind, RemoteId, Role};
use rehome_vault::{StoredFile, UploadResult, Write};

use super::copy::Copier;
use super::images;
use crate::error::blocking;
use crate::{Error, Result};

/// How long an unused upload is trusted to be there.
const UPLOAD_LIFETIME: SignedDuration = SignedDuration::from_hours(12);

/// Whether a refusal may be of this file, so that the person can choose to go on without it.
pub(super) fn is_about_the_file(error: &rehome_fediverse::Error) -> bool {
    use rehome_fediverse::Error::{Intercepted, Refused};
    matches!(error, Refused { status: 400 | 413 | 415 | 422, .. } | Intercepted { status: 403 | 413 | 415 | 422, .. })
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
        let (path, max_pixels) = (self.vault().file_path(&original.hash), limits.image_pixels);
        let has_few_pixels = blocking(move || Ok(images::pixels(&path).is_none_or(|it| it <= max_pixels))).await?;
        if self.lists_type_of(&original) && small_enough && has_few_pixels {
            return Ok((FileFate::Usable, Some(original)));
        }
        let scaled = self.worker.scaled(&original, max_bytes, max_pixels).await?;
        Ok((if scaled.is_some() { FileFate::Scaled } else { FileFate::Refused }, scaled))
    }

    /// Whether the destination says that it takes this type of file, or does not say which it takes.
    pub(super) fn lists_type_of(&self, file: &StoredFile) -> bool {
        let (types, plain) = (&self.capabilities.media.types, |mime: &str| mime.replace("/x-", "/"));
        types.is_empty() || types.iter().any(|listed| plain(listed) == plain(&file.mime))
    }

    /// Whether the destination refused this file, and the person chose to go on without it.
    pub(super) fn is_skipped_upload(&self, item: ItemId, position: usize) -> Result<bool> {
        let history = self.vault().media_history(item, position)?;
        Ok(history.written_off && history.upload == Some(UploadResult::Refused))
    }

    /// [`Worker::send_shrinking`](super::Worker::send_shrinking), recording how the destination took the file.
    pub(super) async fn send_file<T, Send: Future<Output = Result<T>>>(
        &self,
        item: ItemId,
        position: usize,
        file: &StoredFile,
        send: impl Fn(StoredFile) -> Send,
    ) -> Result<T> {
        let sent = self.worker.send_shrinking(file, send).await;
        let result = match &sent {
            Ok((_, is_smaller)) => is_smaller.then_some(UploadResult::Scaled),
            Err(Error::Server(error)) if is_about_the_file(error) => Some(UploadResult::Refused),
            Err(_) => None,
        };
        self.vault().set_upload_result(item, position, result)?;
        sent.map(|(answer, _)| answer)
    }

    pub(super) fn was_sent_smaller(&self, item: ItemId, position: usize) -> Result<bool> {
        Ok(self.vault().media_history(item, position)?.upload == Some(UploadResult::Scaled))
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
        let send = |file| async move {
            let upload = Upload { focus: wanted.focus, ..self.worker.as_upload(&file, &wanted.description) };
            let intent = Write::Upload { position, id: None };
            let send = || self.worker.send(item, &intent, self.new.adapter.upload(&upload));
            self.worker.persist(Role::Destination, send).await
        };
        let id = self.send_file(item, position, &file, send).await?;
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
