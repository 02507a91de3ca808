//! Language tags, as sources misspell them.

use language_tags::LanguageTag;

/// The BCP 47 form of a language tag, or `None` if it cannot be one.
///
/// Mastodon's archives camel-case their keys, and with them the tags in `contentMap`, so that
/// `zh-CN` arrives as `zhCn`. GoToSocial refuses a post with such a tag.
pub fn normalise_language(tag: &str) -> Option<String> {
    let mut hyphenated = String::new();
    let mut after_lower_case = false;
    for c in tag.trim().chars() {
        if c.is_ascii_uppercase() && after_lower_case {
            hyphenated.push('-');
        }
        after_lower_case = c.is_ascii_lowercase();
        hyphenated.push(if c == '_' { '-' } else { c });
    }
    let parsed = LanguageTag::parse(&hyphenated).ok()?;
    let primary = parsed.primary_language();
    let names_a_language = (2..=3).contains(&primary.len()) && primary != "und";
    names_a_language.then(|| parsed.into_string())
}

#[cfg(test)]
mod tests {
    use super::normalise_language;

    #[test]
    fn repairs_known_misspellings() {
        for (given, wanted) in [("zhCn", "zh-CN"), ("pt_br", "pt-BR"), ("EN", "en"), ("zh-TW", "zh-TW"), ("tok", "tok")]
        {
            assert_eq!(normalise_language(given).as_deref(), Some(wanted));
        }
    }

    #[test]
    fn drops_what_names_no_language() {
        for given in ["", "und", "zzzz9", "english", "日本語"] {
            assert_eq!(normalise_language(given), None, "{given}");
        }
    }
}
