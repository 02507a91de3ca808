//! From bytes to text, in whatever encoding a spreadsheet chose.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use rehome_messages::say;

/// How much of a file's start shows whether it is text, and how wide its characters are.
const START: usize = 4096;
/// How many lines with accents or other scripts a code page is guessed from.
const LINES_TO_GUESS_FROM: usize = 2000;

pub struct Decoded {
    pub text: String,
    /// Why some letters may be wrong.
    pub doubt: Option<String>,
}

/// The text of a file, or `None` if it is binary.
pub fn decode(file_name: &str, bytes: &[u8]) -> Option<Decoded> {
    let start = bytes.get(..START).unwrap_or(bytes);
    let mut doubt = None;
    let mut text = if let Some(unit) = utf_32(start) {
        let (units, _) = bytes.as_chunks();
        units.iter().map(|bytes| char::from_u32(unit(*bytes)).unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
    } else if let Some(encoding) = Encoding::for_bom(start).map(|(encoding, _)| encoding).or_else(|| utf_16(start)) {
        encoding.decode(bytes).0.into_owned()
    } else if is_binary(start.iter().copied().map(char::from)) {
        return None;
    } else if is_mostly_utf_8(bytes) {
        UTF_8.decode(bytes).0.into_owned()
    } else {
        let encoding = guess(bytes);
        doubt = Some(say!(
            "{file_name} does not say how its letters are encoded, and was read as {encoding}. If a name looks wrong, save the file \
             as \"CSV UTF-8\" and add it again.",
            file_name,
            encoding = encoding.name()
        ));
        encoding.decode(bytes).0.into_owned()
    };
    // Old Windows programs end a file with Ctrl-Z.
    text.truncate(text.trim_end_matches('\u{1a}').len());
    text.shrink_to_fit();
    if doubt.is_none() && text.contains(char::REPLACEMENT_CHARACTER) {
        doubt = Some(say!(
            "{file_name} has damaged letters, which are shown as {sign}.",
            file_name,
            sign = char::REPLACEMENT_CHARACTER
        ));
    }
    (!is_binary(text.chars().take(START))).then_some(Decoded { text, doubt })
}

/// How to read one character, if this is UTF-32. No other text has only such small numbers.
fn utf_32(start: &[u8]) -> Option<fn([u8; 4]) -> u32> {
    let (units, _) = start.as_chunks();
    let orders: [fn([u8; 4]) -> u32; 2] = [u32::from_le_bytes, u32::from_be_bytes];
    orders.into_iter().find(|unit| !units.is_empty() && units.iter().all(|bytes| unit(*bytes) <= char::MAX.into()))
}

/// Addresses are mostly ASCII, so in UTF-16 every other byte of them is zero.
fn utf_16(start: &[u8]) -> Option<&'static Encoding> {
    let (units, _) = start.as_chunks::<2>();
    let little = units.iter().filter(|unit| matches!(unit, [1..=127, 0])).count();
    let big = units.iter().filter(|unit| matches!(unit, [0, 1..=127])).count();
    (little.max(big) * 4 > units.len()).then_some(if little > big { UTF_16LE } else { UTF_16BE })
}

/// A stray control character spoils only its own row.
fn is_binary(start: impl Iterator<Item = char>) -> bool {
    let (mut all, mut controls) = (0, 0);
    for c in start {
        all += 1;
        controls += usize::from(c.is_ascii_control() && !c.is_ascii_whitespace());
    }
    controls > 2 && controls * 25 > all
}

/// One damaged letter must not turn all the others into those of a code page.
fn is_mostly_utf_8(bytes: &[u8]) -> bool {
    let (mut sound, mut damaged) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        sound += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        damaged += usize::from(!chunk.invalid().is_empty());
    }
    sound >= damaged * 3
}

fn guess(bytes: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let lines = bytes.split_inclusive(|byte| matches!(byte, b'\n' | b'\r'));
    for line in lines.filter(|line| !line.is_ascii()).take(LINES_TO_GUESS_FROM) {
        detector.feed(line, false);
    }
    detector.feed(b"\n", true);
    detector.guess(None, Utf8Detection::Deny)
}
