//! Saves the report of every item's outcome.

use std::path::Path;

use jiff::Timestamp;
use rehome_files::export::{Report, ReportHeading, ReportLine};
use rehome_model::MoveId;
use rehome_vault::{ReportFilter, StoredItem};

use crate::{Engine, Result};

const ITEMS_AT_A_TIME: u64 = 1000;

impl Engine {
    /// Writes `report.html` and `report.csv` to a folder, and returns how many items they list.
    /// It fails while a job is changing the outcomes, which would list some twice and others never.
    pub fn export_report(&self, id: &MoveId, folder: &Path) -> Result<u64> {
        let (subject, _work_lock) = self.lock_move(id)?;
        let heading = ReportHeading {
            from: subject.outline.owner.as_ref().map(ToString::to_string),
            to: subject.outline.destination.as_ref().map(|link| link.account.handle.to_string()),
            made: Timestamp::now(),
            tallies: subject.vault.tallies()?.into_iter().map(|it| (it.kind, it.outcome, it.count)).collect(),
        };
        let (mut report, mut listed) = (Report::begin(heading, subject.claim_folder(folder, "report")?)?, 0);
        for outcome in Report::ORDER {
            let filter = ReportFilter { outcome: Some(outcome), ..ReportFilter::default() };
            for offset in (0..subject.vault.count_items(&filter)?).step_by(ITEMS_AT_A_TIME as usize) {
                for item in subject.vault.list_items(&filter, offset, ITEMS_AT_A_TIME)? {
                    let new_url = subject.new_url_of(&item);
                    let StoredItem { source_id, record, notes, .. } = item;
                    report.add(&ReportLine { source_id, record, outcome, notes, new_url })?;
                    listed += 1;
                }
            }
        }
        report.finish()?;
        Ok(listed)
    }
}
