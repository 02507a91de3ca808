//! What spreadsheets and people do to a cell, and how to undo it.

use rehome_model::normalise_language;
use rehome_model::text::is_invisible;

/// Several times as many as any server offers.
const MOST_LANGUAGES: usize = 1000;
/// The characters with which a spreadsheet takes a cell for a formula.
pub const FORMULA_STARTS: [char; 10] = ['=', '+', '-', '@', '\t', '\r', '＝', '＋', '－', '＠'];

const TRUE: &str = "true t 1 yes y on wahr ja vrai oui verdadero sí si vero sì verdadeiro sim waar sant sann sand \
                    tosi kyllä prawda tak pravda ano igaz igen doğru dogru evet adevărat истина да істина αληθές \
                    αληθες はい 是 真 예";
const FALSE: &str = "false f 0 no n off falsch nein faux non falso não nao onwaar nee falskt usann falsk nej nei \
                     epätosi ei fałsz nie nepravda ne hamis nem yanlış yanliş hayır fals ложь нет хибність ψευδές \
                     ψευδες いいえ 否 假 아니요";
/// What is left of `@bo@host` or `-a@host` once it has been run as a formula.
const ERRORS: &str = "#name? #nom? #¿nombre? #nome? #naam? #namn? #navn? #nimi? #nazwa? #имя? #value! #wert! \
                      #valeur! #¡valor! #ref! #error! #n/a #div/0! #num! #null! #spill! #field!";

pub fn is_padding(c: char) -> bool {
    c.is_whitespace() || is_invisible(c)
}

/// The cell without its padding, and without the `="…"` that keeps a cell as text.
pub fn tidy(cell: &str) -> &str {
    let cell = cell.trim_matches(is_padding);
    cell.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"')).map_or(cell, |text| text.trim_matches(is_padding))
}

pub fn boolean(cell: &str) -> Option<bool> {
    let word = short_word(cell)?;
    let word = word.trim_start_matches(['\'', '=']).trim_end_matches("()");
    [(TRUE, true), (FALSE, false)].into_iter().find_map(|(words, value)| is_among(word, words).then_some(value))
}

/// The codes in a cell such as `en, pt-BR`, or `None` if it holds anything else.
pub fn languages(cell: &str) -> Option<Vec<String>> {
    let codes = tidy(cell).split(|c| is_padding(c) || ",;|".contains(c)).filter(|code| !code.is_empty());
    codes.take(MOST_LANGUAGES).map(normalise_language).collect()
}

pub fn is_spreadsheet_error(cell: &str) -> bool {
    short_word(cell).is_some_and(|word| {
        is_among(&word, ERRORS) || word.strip_prefix("err:").is_some_and(|code| code.parse::<u16>().is_ok())
    })
}

fn short_word(cell: &str) -> Option<String> {
    Some(tidy(cell)).filter(|word| word.len() <= 24).map(str::to_lowercase)
}

/// Whether `word` is one of the `words`, which have spaces between them.
pub fn is_among(word: &str, words: &str) -> bool {
    words.split(' ').any(|known| known == word)
}

/// Any text, as a cell that a spreadsheet leaves alone.
pub fn guard_text(text: &str) -> String {
    if needs_guard(text) { format!("'{text}") } else { text.to_owned() }
}

/// The text that [`guard_text`] was given.
pub fn unguard_text(cell: &str) -> &str {
    let cell = tidy(cell);
    cell.strip_prefix('\'').filter(|text| needs_guard(text)).unwrap_or(cell)
}

/// Looks past apostrophes, so that the text `'=1` gets one more and is told from a guarded `=1`.
fn needs_guard(text: &str) -> bool {
    let text = text.trim_start_matches('\'');
    text.starts_with(FORMULA_STARTS)
        || text.trim_start_matches(is_padding).starts_with(FORMULA_STARTS)
        || is_spreadsheet_error(text)
}
