//! Media that the person's files name but do not hold, and that their old server may still have.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use rehome_fediverse::LostFile;
use rehome_model::NoteCode;
use rehome_vault::{Failures, MissingMedia};

use crate::Result;
use crate::moves::Move;
use crate::view::MissingFiles;

impl Move {
    /// What the plan offers to fetch, if anything.
    pub fn missing_files(&self) -> Result<Option<MissingFiles>> {
        let mut counts: BTreeMap<String, u64> = BTreeMap::new();
        for file in self.vault.missing_media()?.iter().filter_map(lost_file) {
            *counts.entry(file.host()).or_default() += 1;
        }
        let mut hosts: Vec<String> = counts.keys().cloned().collect();
        hosts.sort_by_key(|host| Reverse(counts.get(host)));
        Ok((!hosts.is_empty()).then(|| MissingFiles { count: counts.values().sum(), hosts }))
    }

    /// Puts the missing files among those to fetch, or takes them out again, as the plan says.
    pub fn apply_choice_to_fetch(&self) -> Result<()> {
        let (mut media, wanted) = (self.vault.missing_media()?, self.choices()?.fetch_missing);
        media.retain(|it| lost_file(it).is_some());
        self.vault.want_media(&media, wanted)?;
        if !wanted && !media.is_empty() {
            self.vault.requeue(Failures::caused_by(NoteCode::DownloadFailed))?;
        }
        Ok(())
    }
}

fn lost_file(media: &MissingMedia) -> Option<LostFile> {
    LostFile::of(&media.reference, media.source_id.as_str())
}
