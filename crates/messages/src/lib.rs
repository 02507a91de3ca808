//! What the engine and the shell say to people, in their language.
//!
//! A message is written in English where it is used, inside one of the macros here, and that
//! English is its key in a gettext catalogue. Until [`speak`] is called, every message is English.
//!
//! Text that is sent to a server, or that goes into an id, never passes through here: a move that
//! is resumed in another language must still recognise its own work.

#![warn(missing_docs)]

mod language;

use std::sync::OnceLock;

use language::Language;

/// Each translation in `catalogue/`, by language tag. `docs/translating.md` says how to add one.
pub const TRANSLATIONS: &[(&str, &str)] = &[];

static LANGUAGE: OnceLock<Language> = OnceLock::new();

/// Chooses the language of this process from a locale such as `fr-CA`. Call it before any message is made.
pub fn speak(locale: &str, translations: &[(&str, &str)]) {
    LANGUAGE.get_or_init(|| Language::new(locale, translations));
}

#[doc(hidden)]
pub fn language() -> &'static Language {
    LANGUAGE.get_or_init(|| Language::new("en", &[]))
}

/// A number with the person's digits and separators.
pub fn number(value: u64) -> String {
    language().number(value)
}

/// A message with no values in it, as a `&'static str`.
#[macro_export]
macro_rules! phrase {
    ($english:literal $(,)?) => {
        $crate::language().phrase($english)
    };
}

/// A message with named values, as a `String`. A missing or spare value does not compile.
///
/// ```
/// let host = "old.example";
/// let message = rehome_messages::say!("{host} runs {software}.", host, software = "Mastodon");
/// assert_eq!(message, "old.example runs Mastodon.");
/// ```
#[macro_export]
macro_rules! say {
    ($english:literal $(, $name:ident $(= $value:expr)?)+ $(,)?) => {{
        // `concat!` stops a placeholder from capturing a variable, which no translation could reach.
        let _ = format_args!(concat!($english) $(, $name = "")+);
        $crate::language().say($english, &[$((stringify!($name), &$crate::value!($name $(= $value)?))),+])
    }};
}

/// Like [`say!`], for a message whose words depend on a `u64`, which it calls `{count}`.
///
/// ```
/// let files = |count| rehome_messages::say_count!(count, "{count} file", "{count} files");
/// assert_eq!([files(1), files(1200)], ["1 file", "1,200 files"]);
/// ```
#[macro_export]
macro_rules! say_count {
    ($count:expr, $one:literal, $many:literal $(, $name:ident $(= $value:expr)?)* $(,)?) => {{
        let _ = format_args!(concat!($one, $many), count = "" $(, $name = "")*);
        $crate::language().say_count($count, $one, $many, &[$((stringify!($name), &$crate::value!($name $(= $value)?))),*])
    }};
}

#[doc(hidden)]
#[macro_export]
macro_rules! value {
    ($name:ident) => {
        $name
    };
    ($name:ident = $value:expr) => {
        $value
    };
}
