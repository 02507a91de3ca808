//! The list of follows, as the CSV that Mastodon imports.

use rehome_model::Follow;

const HEADER: [&str; 4] = ["Account address", "Show boosts", "Notify on new posts", "Languages"];

/// The text of `following_accounts.csv`. Follows with no handle are left out, since the import
/// knows accounts by handle alone. No cell starts as a spreadsheet formula does.
pub fn follows_csv(rows: &[Follow]) -> String {
    let records = std::iter::once(HEADER.map(String::from)).chain(rows.iter().filter_map(record));
    let mut bytes = Vec::new();
    let mut writer = csv::Writer::from_writer(&mut bytes);
    for record in records {
        // Records of one length, written to memory, cannot fail.
        let _ = writer.write_record(record);
    }
    drop(writer);
    String::from_utf8_lossy(&bytes).into_owned()
}

fn record(follow: &Follow) -> Option<[String; 4]> {
    let mut address = follow.account.handle.as_ref()?.to_string();
    if address.starts_with(['=', '+', '-', '@']) {
        // The usual apostrophe would become part of the name. Mastodon strips a space
        // (`app/models/form/import.rb`).
        address.insert(0, ' ');
    }
    let languages: Vec<&str> = follow.languages.iter().map(String::as_str).filter(|code| is_language(code)).collect();
    Some([address, follow.boosts.to_string(), follow.notify.to_string(), languages.join(", ")])
}

fn is_language(code: &str) -> bool {
    code.starts_with(|c: char| c.is_ascii_alphabetic()) && code.chars().all(|c| c.is_ascii_alphanumeric() || c == '-')
}
