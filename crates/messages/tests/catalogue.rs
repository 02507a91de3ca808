//! Keeps `catalogue/rehome.pot` equal to the messages in the source, and the translations true to it.
//! `npm run messages` rewrites it.
#![allow(clippy::unwrap_used)]

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use proc_macro2::{TokenStream, TokenTree};
use rehome_messages::TRANSLATIONS;

/// Where the words that the window shows come from.
const SOURCES: [&str; 6] = [
    "crates/engine/src",
    "crates/fediverse/src",
    "crates/files/src",
    "crates/model/src",
    "crates/vault/src",
    "src-tauri/src",
];

/// What these write is English only, as `docs/translating.md` says.
const ENGLISH_ONLY: [&str; 8] = [
    "crates/engine/src/accounts/cards.rs",
    "crates/engine/src/finish/oracle.rs",
    "crates/fediverse/src/lola/examine.rs",
    "crates/files/src/export/",
    "crates/files/src/forwarding/page/",
    "crates/files/src/forwarding/rules/",
    "crates/model/src/choices.rs",
    "src-tauri/src/logging.rs",
];

const HEADER: &str = r#"msgid ""
msgstr ""
"Project-Id-Version: Rehome\n"
"MIME-Version: 1.0\n"
"Content-Type: text/plain; charset=UTF-8\n"
"Content-Transfer-Encoding: 8bit\n"
"#;

#[derive(Debug, Default, PartialEq)]
struct Found {
    /// Each is one form, or a singular and a plural.
    messages: Vec<Vec<String>>,
    /// Sentences outside the macros.
    strays: Vec<String>,
}

fn scan(tokens: TokenStream, found: &mut Found) {
    let mut before = String::new();
    for token in tokens {
        match &token {
            TokenTree::Group(group) if before == "#" && group.stream().to_string().starts_with("doc") => {}
            // A file's tests come last.
            TokenTree::Group(_) if before == "tests" => return,
            TokenTree::Group(group) if ["phrase!", "say!", "say_count!"].contains(&before.as_str()) => {
                let forms = if before == "say_count!" { 2 } else { 1 };
                let english: Vec<_> = group.stream().into_iter().filter_map(|it| text(&it)).take(forms).collect();
                found.messages.extend((!english.is_empty()).then_some(english));
                scan(group.stream().into_iter().filter(|it| text(it).is_none()).collect(), found);
            }
            TokenTree::Group(group) => scan(group.stream(), found),
            token => found.strays.extend(text(token).filter(|text| is_sentence(text))),
        }
        before = if token.to_string() == "!" { before + "!" } else { token.to_string() };
        before = before.replace("#!", "#");
    }
}

fn text(token: &TokenTree) -> Option<String> {
    let TokenTree::Literal(literal) = token else { return None };
    if let syn::Lit::Str(text) = syn::Lit::new(literal.clone()) { Some(text.value()) } else { None }
}

fn is_sentence(text: &str) -> bool {
    text.split(' ').count() > 2 && (text.trim_end().ends_with('.') || text.contains(". "))
}

fn scanned(source: &str) -> Found {
    let mut found = Found::default();
    scan(source.parse().unwrap(), &mut found);
    found
}

/// What each source file holds, by its path in the repository.
fn sources() -> BTreeMap<String, Found> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let files = SOURCES.iter().flat_map(|folder| walkdir::WalkDir::new(root.join(folder))).map(Result::unwrap);
    files
        .filter(|file| file.path().extension().is_some_and(|it| it == "rs") && file.file_name() != "tests.rs")
        .map(|file| {
            let path = file.path().strip_prefix(&root).unwrap().to_str().unwrap().replace('\\', "/");
            (path, scanned(&fs::read_to_string(file.path()).unwrap()))
        })
        .collect()
}

/// Messages come in the order of the source, so that a translator meets related ones together.
fn template() -> String {
    let quoted = |text: &str| text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n");
    let (mut template, mut seen) = (HEADER.to_owned(), BTreeSet::new());
    for (path, found) in sources() {
        for forms in found.messages.into_iter().filter(|forms| seen.insert(forms[0].clone())) {
            template += &format!("\n#: {path}\nmsgid \"{}\"\n", quoted(&forms[0]));
            template += &match forms.get(1) {
                Some(many) => format!("msgid_plural \"{}\"\nmsgstr[0] \"\"\nmsgstr[1] \"\"\n", quoted(many)),
                None => "msgstr \"\"\n".to_owned(),
            };
        }
    }
    template
}

/// The placeholders in a translation that the English message is not given.
fn unknown_placeholders(catalogue: &str) -> Vec<String> {
    let names = |text: &str| -> Vec<String> {
        text.split('{').skip(1).map(|part| part.split('}').next().unwrap().to_owned()).collect()
    };
    let mut unknown = Vec::new();
    for entry in rspolib::pofile(catalogue).unwrap().entries {
        let given = names(&(entry.msgid + &entry.msgid_plural.unwrap_or_default()));
        let used = entry.msgstr.iter().chain(&entry.msgstr_plural).flat_map(|text| names(text));
        unknown.extend(used.filter(|name| !given.contains(name)));
    }
    unknown
}

#[test]
fn the_committed_template_is_current() {
    let committed = Path::new(env!("CARGO_MANIFEST_DIR")).join("catalogue/rehome.pot");
    if std::env::var_os("UPDATE_MESSAGES").is_some() {
        fs::write(&committed, template()).unwrap();
    }
    let committed = fs::read_to_string(committed).unwrap().replace("\r\n", "\n");
    assert!(committed == template(), "the template is stale: run `npm run messages`");
}

#[test]
fn no_sentence_is_left_out_of_the_catalogue() {
    let strays: Vec<_> = (sources().into_iter())
        .filter(|(path, found)| !found.strays.is_empty() && !ENGLISH_ONLY.iter().any(|it| path.starts_with(it)))
        .map(|(path, found)| (path, found.strays))
        .collect();
    assert!(strays.is_empty(), "put these in phrase!, say! or say_count!: {strays:#?}");
}

#[test]
fn messages_and_strays_are_found_in_attributes_and_other_macros() {
    let found = scanned(
        r#"/// This is a comment.
        #[error("{}", say!("It is {what}.", what = phrase!("gone")))]
        fn f() { vec![say_count!(2, "A file", "Files"), format!("This one is {stray}.")] }
        mod tests { const TEXT: &str = "This is a test."; }"#,
    );
    assert_eq!(found.messages, [vec!["It is {what}."], vec!["gone"], vec!["A file", "Files"]]);
    assert_eq!(found.strays, ["This one is {stray}."]);
}

#[test]
fn every_translation_parses_and_uses_only_the_values_that_it_is_given() {
    for (language, catalogue) in TRANSLATIONS.iter().chain(&[("en", template().as_str())]) {
        assert_eq!(unknown_placeholders(catalogue), [""; 0], "{language}");
    }
    assert_eq!(unknown_placeholders("msgid \"On {host}\"\nmsgstr \"Sur {hote}\"\n"), ["hote"]);
}
