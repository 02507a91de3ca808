//! The bounds on untrusted input. Past one of these, Rehome refuses and names the limit.

const MIB: u64 = 1024 * 1024;
const GIB: u64 = 1024 * MIB;

/// Items in one move.
pub const ITEMS: u64 = 2_000_000;
/// Bytes in one JSON answer from a server.
pub const ANSWER_BYTES: u64 = 64 * MIB;
/// Bytes in one record.
pub const RECORD_BYTES: u64 = 4 * MIB;
/// Levels of JSON or HTML nesting.
pub const NESTING: usize = 128;
/// Bytes in one media file.
pub const MEDIA_BYTES: u64 = 2 * GIB;
/// Bytes in an unpacked archive.
pub const ARCHIVE_BYTES: u64 = 200 * GIB;
/// Redirects followed for one request.
pub const REDIRECTS: usize = 5;
/// Simultaneous connections to one host.
pub const CONNECTIONS: usize = 4;

/// Whether JSON has more than [`NESTING`] levels. A parser minds only those that it has a use for.
pub fn json_is_nested_too_deeply(json: &str) -> bool {
    // Nearly every record has too few brackets to need a closer look.
    if json.bytes().filter(|byte| matches!(byte, b'[' | b'{')).count() <= NESTING {
        return false;
    }
    signs(json.as_bytes()).any(|(_, depth)| depth > NESTING)
}

/// Whether a list in JSON has more than [`ITEMS`] entries. Once parsed, tiny entries take a hundred
/// times their size, so this is asked first.
pub fn json_has_too_many_items(json: &[u8]) -> bool {
    let mut commas_by_depth = [0; NESTING + 1];
    json.len() as u64 > 2 * ITEMS
        && signs(json).any(|(sign, depth)| {
            commas_by_depth.get_mut(depth).is_some_and(|commas| {
                *commas = if sign == b',' { *commas + 1 } else { 0 };
                *commas >= ITEMS
            })
        })
}

/// The opening brackets and commas outside strings, each with its level.
fn signs(json: &[u8]) -> impl Iterator<Item = (u8, usize)> {
    let (mut in_string, mut escaped, mut depth) = (false, false, 0_usize);
    json.iter().filter_map(move |&byte| {
        match byte {
            _ if escaped => escaped = false,
            b'"' => in_string = !in_string,
            _ if in_string => escaped = byte == b'\\',
            b']' | b'}' => depth = depth.saturating_sub(1),
            b'[' | b'{' => {
                depth += 1;
                return Some((byte, depth));
            }
            b',' => return Some((byte, depth)),
            _ => {}
        }
        None
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn levels_are_counted_outside_strings() {
        let nested = |levels| "[".repeat(levels) + &"]".repeat(levels);
        assert!(!json_is_nested_too_deeply(&format!("[{0},{0}]", nested(127))));
        assert!(json_is_nested_too_deeply(&format!(r#"["\\",{}]"#, nested(128))));
        assert!(!json_is_nested_too_deeply(&format!(r#"["\"{}"]"#, nested(128))));
    }

    #[test]
    fn each_list_is_counted_by_itself() {
        let list = |entries: u64| format!("[{}0]", "0,".repeat(entries as usize - 1));
        assert!(!json_has_too_many_items(format!("[{},{}]", list(ITEMS), list(2)).as_bytes()));
        assert!(json_has_too_many_items(format!(r#"{{"items":{}}}"#, list(ITEMS + 1)).as_bytes()));
    }
}
