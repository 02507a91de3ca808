//! The report of what became of every item: a page to read, and a table for a spreadsheet.
//!
//! Both are written as the items come, since there may be millions.

mod page;
mod table;

use jiff::Timestamp;
use rehome_model::text::one_line;
use rehome_model::text::shorten;
use rehome_model::{Kind, Note, Outcome, Record, SourceId};

use super::{Draft, Folder};
use crate::Result;

/// Enough of a post to know it by.
const FIRST_WORDS: usize = 120;

/// What a report is about.
#[derive(Debug, Clone)]
pub struct ReportHeading {
    /// The old account's handle, unless it is only files that do not say.
    pub from: Option<String>,
    /// The new account's; absent for a backup.
    pub to: Option<String>,
    /// When the report was made.
    pub made: Timestamp,
    /// How many items of each kind have each outcome.
    pub tallies: Vec<(Kind, Outcome, u64)>,
}

/// One item, and what became of it.
#[derive(Debug, Clone)]
pub struct ReportLine {
    /// Its id at the source.
    pub source_id: SourceId,
    /// Its parsed form.
    pub record: Record,
    /// What became of it.
    pub outcome: Outcome,
    /// Why.
    pub notes: Vec<Note>,
    /// The copy's web page.
    pub new_url: Option<String>,
}

impl ReportLine {
    fn first_words(&self) -> String {
        shorten(&one_line(&self.record.plain_text()), FIRST_WORDS)
    }
}

/// A report that is being written. Its page has a section for each run of lines with one outcome.
#[derive(Debug)]
pub struct Report {
    folder: Folder,
    heading: ReportHeading,
    page: Draft,
    table: Draft,
    section: Option<Outcome>,
}

impl Report {
    /// The order in which to give the lines: what needs the person comes first.
    pub const ORDER: [Outcome; 7] = [
        Outcome::Failed,
        Outcome::Pending,
        Outcome::Changed,
        Outcome::Kept,
        Outcome::Copied,
        Outcome::Present,
        Outcome::Undone,
    ];

    /// Begins `report.html` and `report.csv`. They quote private posts, so only the owner may read the folder.
    pub fn begin(heading: ReportHeading, mut folder: Folder) -> Result<Self> {
        folder.make_private();
        let (mut page, mut table) = (folder.create("report.html")?, folder.create("report.csv")?);
        page.write(page::opening(&heading))?;
        table.write(table::header())?;
        Ok(Self { folder, heading, page, table, section: None })
    }

    /// Adds an item to both.
    pub fn add(&mut self, line: &ReportLine) -> Result<()> {
        if self.section != Some(line.outcome) {
            self.close_section()?;
            self.page.write(page::section_opening(&self.heading, line.outcome))?;
            self.section = Some(line.outcome);
        }
        self.page.write(page::row(line))?;
        self.table.write(table::row(line))
    }

    /// Puts both in their place.
    pub fn finish(mut self) -> Result<()> {
        self.close_section()?;
        self.page.write(page::CLOSING)?;
        self.page.close()?;
        self.table.close()?;
        self.folder.finish()
    }

    fn close_section(&mut self) -> Result<()> {
        self.section.take().map_or(Ok(()), |_| self.page.write(page::SECTION_CLOSING))
    }
}
