//! `report.csv`. Programs may read it, so its columns and values are the command line's own names.

use csv::{QuoteStyle, Terminator, WriterBuilder};

use super::ReportLine;
use crate::lists::guard_text;

const COLUMNS: [&str; 9] =
    ["kind", "source_id", "outcome", "published", "visibility", "text", "new_url", "note_codes", "notes"];

/// Without the byte order mark, Excel reads the file in the system's old encoding.
pub(super) fn header() -> Vec<u8> {
    ["\u{feff}".as_bytes(), &record(COLUMNS.map(str::to_owned))].concat()
}

pub(super) fn row(line: &ReportLine) -> Vec<u8> {
    record([
        line.record.kind().to_string(),
        line.source_id.to_string(),
        line.outcome.to_string(),
        line.record.published().map(|date| date.to_string()).unwrap_or_default(),
        line.record.as_post().map(|post| post.visibility.to_string()).unwrap_or_default(),
        line.first_words(),
        line.new_url.clone().unwrap_or_default(),
        line.notes.iter().map(|note| note.code.as_str()).collect::<Vec<_>>().join(" "),
        line.notes.iter().map(|note| note.message.as_str()).collect::<Vec<_>>().join(" "),
    ])
}

fn record(cells: [String; COLUMNS.len()]) -> Vec<u8> {
    let mut bytes = Vec::new();
    // A spreadsheet that splits at semicolons would find a formula in an unquoted `a;=1`.
    let mut writer =
        WriterBuilder::new().quote_style(QuoteStyle::Always).terminator(Terminator::CRLF).from_writer(&mut bytes);
    // One record, written to memory, cannot fail.
    let _ = writer.write_record(cells.map(|cell| guard_text(&cell)));
    drop(writer);
    bytes
}
