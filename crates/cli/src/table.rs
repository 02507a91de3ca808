//! Tables with no rules, each column as wide as its cells.

use comfy_table::{CellAlignment, Table, presets};

/// The columns from `numbers_from` on are aligned to the right.
pub fn table(header: Vec<String>, rows: impl IntoIterator<Item = Vec<String>>, numbers_from: usize) -> String {
    let mut table = Table::new();
    table.load_style(presets::NOTHING).set_header(header).add_rows(rows);
    for (index, column) in table.column_iter_mut().enumerate() {
        column.set_padding((if index == 0 { 0 } else { 2 }, 0));
        if index >= numbers_from {
            column.set_cell_alignment(CellAlignment::Right);
        }
    }
    table.trim_fmt()
}
