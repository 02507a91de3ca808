//! What the words of a file's name, or of a title, say that a list is.

use rehome_model::ListKind;

use super::cell::is_among;

const KINDS: [(ListKind, &str); 8] = [
    (ListKind::Follows, "follow follows following followings followed followees"),
    (ListKind::Followers, "follower followers"),
    (ListKind::Blocks, "block blocks blocked blocking blockings deny"),
    (ListKind::Mutes, "mute mutes muted muting mutings"),
    (ListKind::DomainBlocks, "domainblock domainblocks"),
    // Any list is a "list", so only the plural tells.
    (ListKind::Lists, "lists userlists"),
    (ListKind::Bookmarks, "bookmark bookmarks bookmarked"),
    (ListKind::Favourites, "favourite favourites favourited favorite favorites favorited favs likes liked"),
];
const SERVERS: &str = "domain domains server servers instance instances";
/// With one of these, the text may mean the opposite of the kind that it names.
const NEGATIONS: &str = "not non no never don dont doesn t un stop stopped ex former formerly request requests \
                         unfollow unfollows unfollowed unfollowing unblock unblocks unblocked unmute unmutes unmuted";
/// After the kind, these turn it round: "blocked by", "follows me".
const REVERSALS: &str = "by me you us back";
const ALLOWING: &str = "allow allows allowed white trusted friendly peers unblock unblocks unblocked";

/// The kinds that the text leaves possible, or `None` if it tells nothing.
pub fn kinds(text: &str) -> Option<Vec<ListKind>> {
    // The words of an address are somebody's name.
    let prose = text.split_whitespace().take(100).filter(|part| !part.contains(['@', '＠']) && !part.contains("://"));
    kinds_in(&prose.flat_map(words).collect::<Vec<_>>())
}

/// The same for a file's name.
pub fn kinds_of_file(file_name: &str) -> Option<Vec<ListKind>> {
    kinds_in(&words(base_name(file_name)))
}

/// Whether the name warns that the servers on the list are not to be blocked.
pub fn warns_against_blocking(file_name: &str) -> bool {
    words(base_name(file_name)).iter().any(|word| is_among(word, ALLOWING) || is_among(word, NEGATIONS))
}

pub fn names_a_document(file_name: &str) -> bool {
    words(base_name(file_name)).iter().any(|word| is_among(word, "readme license licence"))
}

fn kinds_in(words: &[String]) -> Option<Vec<ListKind>> {
    let kind = |word: &String| KINDS.iter().find(|(_, known)| is_among(word, known)).map(|(kind, _)| *kind);
    let is_reversed =
        words.iter().zip(words.iter().skip(1)).any(|(word, next)| kind(word).is_some() && is_among(next, REVERSALS));
    let mut named = words.iter().filter_map(kind);
    let first = named.next()?;
    if is_reversed || named.any(|other| other != first) || words.iter().any(|word| is_among(word, NEGATIONS)) {
        return None;
    }
    let has = |known| words.iter().any(|word| is_among(word, known));
    Some(match (first, has(SERVERS), has("account accounts users people")) {
        (ListKind::Blocks, true, false) => vec![ListKind::DomainBlocks],
        (ListKind::Blocks, false, true) => vec![ListKind::Blocks],
        (ListKind::Blocks, ..) => vec![ListKind::Blocks, ListKind::DomainBlocks],
        _ => vec![first],
    })
}

/// A folder's name says nothing about one file in it.
fn base_name(file_name: &str) -> &str {
    file_name.rsplit(['/', '\\']).next().unwrap_or(file_name)
}

/// The first words, in lower case: `myBlocklist2` is "my" and "block".
fn words(text: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut after_lower_case = false;
    for c in text.chars().take(500) {
        if !c.is_alphabetic() || c.is_uppercase() && after_lower_case {
            spaced.push(' ');
        }
        if c.is_alphabetic() {
            spaced.extend(c.to_lowercase());
        }
        after_lower_case = c.is_lowercase();
    }
    let stem = |word: &str| {
        let stem = word.strip_suffix("list").or_else(|| word.strip_suffix("lists"));
        stem.filter(|stem| !["", "user"].contains(stem)).unwrap_or(word).to_owned()
    };
    spaced.split_whitespace().map(stem).collect()
}
