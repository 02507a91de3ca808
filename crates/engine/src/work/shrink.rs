//! Sends a picture smaller after a 413. A proxy's limit is advertised nowhere, and nginx's is 1 MB
//! unless its admin has raised it.

use std::io::Write as _;
use std::sync::Mutex;

use rehome_model::MediaKind;
use rehome_vault::StoredFile;

use super::{Worker, images};
use crate::error::blocking;
use crate::{Error, Result, lock};

/// What fits nginx's default limit, with room for the form around it.
const USUAL_LIMIT: u64 = 1_000_000;
/// A server that refuses less than this is not objecting to the size.
const SMALLEST: u64 = 50_000;

/// What a job has learned of a limit on the size of a request.
#[derive(Default)]
pub(super) struct SizeLimit(Mutex<Vec<Lesson>>);

/// One picture that had to be made smaller.
#[derive(Clone, Copy)]
struct Lesson {
    refused: u64,
    accepted: u64,
}

impl SizeLimit {
    /// The size to go to at once. One picture may have met a passing fault, so it takes two.
    fn size_for(&self, bytes: u64) -> Option<u64> {
        let lessons = lock(&self.0);
        let relevant: Vec<u64> = lessons.iter().filter(|it| it.refused <= bytes).map(|it| it.accepted).collect();
        relevant.iter().copied().max().filter(|_| relevant.len() >= 2)
    }
}

impl Worker {
    /// Sends a file, or a smaller version if that is all that gets through. Returns the answer, and
    /// whether the version was smaller.
    pub(super) async fn send_shrinking<T, Send: Future<Output = Result<T>>>(
        &self,
        original: &StoredFile,
        send: impl Fn(StoredFile) -> Send,
    ) -> Result<(T, bool)> {
        let mut file = match self.size_limit.size_for(original.bytes) {
            Some(bytes) => self.scaled(original, bytes, u64::MAX).await?.unwrap_or_else(|| original.clone()),
            None => original.clone(),
        };
        let mut lesson = None;
        loop {
            match send(file.clone()).await {
                Err(Error::Server(error)) if error.refusal_status() == Some(413) => {
                    let bytes = next_size(file.bytes);
                    let smaller = if bytes < SMALLEST { None } else { self.scaled(original, bytes, u64::MAX).await? };
                    lesson = Some(Lesson { refused: file.bytes, accepted: bytes });
                    file = smaller.ok_or(error)?;
                }
                answer => {
                    let answer = answer?;
                    lock(&self.size_limit.0).extend(lesson);
                    return Ok((answer, file != *original));
                }
            }
        }
    }

    /// A picture within both limits, in the vault. `None` for any other file, or if it cannot be made so.
    pub(super) async fn scaled(
        &self,
        file: &StoredFile,
        max_bytes: u64,
        max_pixels: u64,
    ) -> Result<Option<StoredFile>> {
        if MediaKind::of_mime(&file.mime) != MediaKind::Image {
            return Ok(None);
        }
        let (vault, path) = (self.subject.vault.clone(), self.vault().file_path(&file.hash));
        blocking(move || {
            let Some(scaled) = images::scale_down(&path, max_bytes, max_pixels) else { return Ok(None) };
            let mut scratch = vault.scratch_file()?;
            scratch.write_all(&scaled)?;
            Ok(Some(vault.keep_file(scratch)?))
        })
        .await
    }
}

fn next_size(refused: u64) -> u64 {
    if refused > USUAL_LIMIT { (refused / 2).max(USUAL_LIMIT) } else { refused / 2 }
}
