//! One locale's words and numbers.

use std::borrow::Cow;
use std::fmt::Display;

use icu_decimal::DecimalFormatter;
use icu_locale_core::Locale;
use rspolib::AsBytes;
use tr::{MoTranslator, Translator};

type Values<'a> = [(&'a str, &'a dyn Display)];

/// Whatever its translation lacks is said in English.
pub struct Language {
    locale: Locale,
    translation: Option<MoTranslator>,
}

impl Language {
    /// A translation for the locale's region comes before one for its language alone.
    pub(crate) fn new(locale: &str, translations: &[(&str, &str)]) -> Self {
        let locale = locale.parse().unwrap_or(Locale::UNKNOWN);
        let translation = [locale.id.to_string(), locale.id.language.to_string()]
            .iter()
            .find_map(|wanted| translations.iter().find(|(tag, _)| tag == wanted))
            .and_then(|(_, catalogue)| compile(catalogue));
        Self { locale, translation }
    }

    pub fn phrase<'a>(&'a self, english: &'a str) -> &'a str {
        self.translation.as_ref().and_then(|it| written(it.translate(english, None))).unwrap_or(english)
    }

    pub fn say(&self, english: &str, values: &Values<'_>) -> String {
        fill(self.phrase(english), values)
    }

    pub fn say_count(&self, count: u64, one: &str, many: &str, values: &Values<'_>) -> String {
        let translated = self.translation.as_ref().and_then(|it| written(it.ntranslate(count, one, many, None)));
        let number = self.number(count);
        let values = [values, &[("count", &number)]].concat();
        fill(translated.unwrap_or(if count == 1 { one } else { many }), &values)
    }

    pub(crate) fn number(&self, value: u64) -> String {
        DecimalFormatter::try_new((&self.locale).into(), Default::default())
            .map_or_else(|_| value.to_string(), |formatter| formatter.format(&value.into()).to_string())
    }
}

/// Compiling drops the entries that are marked as fuzzy. A test sees to it that every catalogue parses.
fn compile(catalogue: &str) -> Option<MoTranslator> {
    let mut catalogue = rspolib::pofile(catalogue).ok()?;
    // `tr` overlooks a rule that has a space before it, which is how every editor writes one.
    catalogue.metadata.entry("Plural-Forms".to_owned()).and_modify(|rule| *rule = rule.replace(' ', ""));
    MoTranslator::from_vec_u8(catalogue.as_bytes().into_owned()).ok()
}

/// An entry that nobody has translated yet is empty.
fn written(entry: Cow<'_, str>) -> Option<&str> {
    match entry {
        Cow::Borrowed(text) if !text.is_empty() => Some(text),
        _ => None,
    }
}

/// One pass, so that braces in a value, which may come from a server, stay as they are.
fn fill(message: &str, values: &Values<'_>) -> String {
    let filled = |part: &str| {
        let (name, after) = part.split_once('}')?;
        values.iter().find(|(it, _)| *it == name).map(|(_, value)| format!("{value}{after}"))
    };
    let mut parts = message.split('{');
    let start = parts.next().unwrap_or_default().to_owned();
    parts.fold(start, |text, part| text + &filled(part).unwrap_or_else(|| format!("{{{part}")))
}

#[cfg(test)]
mod tests {
    use super::*;

    const POLISH: &str = r#"
msgid ""
msgstr ""
"Content-Type: text/plain; charset=UTF-8\n"
"Plural-Forms: nplurals=3; plural=(n==1 ? 0 : n%10>=2 && n%10<=4 && (n%100<10 || n%100>=20) ? 1 : 2);\n"

msgid "{host} runs {software}."
msgstr "{software} działa na {host}."

msgid "Copying"
msgstr ""

msgid "{count} file"
msgid_plural "{count} files"
msgstr[0] "{count} plik"
msgstr[1] "{count} pliki"
msgstr[2] "{count} plików"

msgid "{count} post"
msgid_plural "{count} posts"
msgstr[0] ""
msgstr[1] ""
msgstr[2] ""
"#;

    fn language(locale: &str) -> Language {
        Language::new(locale, &[("pl", POLISH), ("pl-UA", "msgid \"Copying\"\nmsgstr \"Kopiowanie\"\n")])
    }

    #[test]
    fn a_translation_orders_its_values_and_has_its_own_plurals() {
        let polish = language("pl-PL");
        let said = polish.say("{host} runs {software}.", &[("host", &"old.example"), ("software", &"Mastodon")]);
        assert_eq!(said, "Mastodon działa na old.example.");
        let files = [1, 22, 12_000].map(|count| polish.say_count(count, "{count} file", "{count} files", &[]));
        assert_eq!(files, ["1 plik", "22 pliki", "12\u{a0}000 plików"]);
    }

    #[test]
    fn what_is_not_translated_is_english_with_english_plurals() {
        let polish = language("pl");
        assert_eq!([polish.phrase("Copying"), polish.phrase("Saving")], ["Copying", "Saving"]);
        let posts = [1, 2].map(|count| polish.say_count(count, "{count} post", "{count} posts", &[]));
        assert_eq!(posts, ["1 post", "2 posts"]);
    }

    #[test]
    fn a_region_comes_first_and_numbers_follow_any_locale() {
        assert_eq!(language("pl-UA").phrase("Copying"), "Kopiowanie");
        let numbers = ["de-DE", "en-IN", "C", ""].map(|locale| language(locale).number(1_234_567));
        assert_eq!(numbers, ["1.234.567", "12,34,567", "1,234,567", "1,234,567"]);
    }

    #[test]
    fn braces_in_a_value_or_a_faulty_translation_stay_as_they_are() {
        assert_eq!(fill("{said} {host} {unknown} {", &[("said", &"{host}"), ("host", &1)]), "{host} 1 {unknown} {");
    }
}
