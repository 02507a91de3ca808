//! Finds the copies whose files the destination holds empty, which no listing shows.
//!
//! Fetching every file would double a move's requests for files. So it fetches those that the server
//! has no preview of and a sample of the rest, and all of them once any is empty.

use std::collections::HashSet;

use futures_util::{StreamExt, stream};
use rehome_model::{ItemId, Kind, MediaKind, RemoteFile, RemoteId, RemotePost, limits};

use crate::Result;
use crate::work::copy::Copier;

const SAMPLE: usize = 24;

impl Copier<'_> {
    pub(super) async fn items_with_empty_files(&self, items: &[(ItemId, Kind)]) -> Result<HashSet<ItemId>> {
        let mut files = Vec::new();
        for &(id, _) in items.iter().filter(|(_, kind)| *kind == Kind::Post) {
            if !self.vault().media(id)?.is_empty() {
                let copies = self.vault().parts(id)?.into_iter().filter_map(|part| part.copy);
                files.extend(copies.flat_map(|copy| copy.files).map(|file| (id, file)));
            }
        }
        let step = files.len().div_ceil(SAMPLE);
        let (mut first, mut rest) = (Vec::new(), Vec::new());
        for (index, (id, file)) in files.into_iter().enumerate() {
            let is_unprocessed = file.kind == MediaKind::Other || file.preview_url.is_none();
            if is_unprocessed || index % step == 0 { &mut first } else { &mut rest }.push((id, file));
        }
        let mut found = self.owners_of_empty(first).await;
        if !found.is_empty() {
            found.extend(self.owners_of_empty(rest).await);
        }
        Ok(found)
    }

    /// The files of one copy that are empty.
    pub(in crate::work) async fn empty_files(&self, copy: &RemotePost) -> HashSet<RemoteId> {
        self.owners_of_empty(copy.files.iter().map(|file| (file.id.clone(), file.clone())).collect()).await
    }

    /// A file that cannot be fetched just now shows nothing either way.
    async fn owners_of_empty<T: Eq + std::hash::Hash>(&self, files: Vec<(T, RemoteFile)>) -> HashSet<T> {
        let probe = |(owner, file): (T, RemoteFile)| async move {
            matches!(self.new.adapter.is_empty_file(&file).await, Ok(true)).then_some(owner)
        };
        let answers: Vec<_> = stream::iter(files).map(probe).buffer_unordered(limits::CONNECTIONS).collect().await;
        answers.into_iter().flatten().collect()
    }
}
