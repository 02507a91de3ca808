//! glitch-soc's mark for a local-only post: an eye as its last character (`Status#marked_local_only?`).
//!
//! Its API also says `local_only`, but its archives have only the eye. On any other server the eye
//! is just an emoji, so it is a reason to hold a post back, and not part of the post's audience.

use serde_json::Value;

use crate::Post;
use crate::text::Document;

/// The mark, without the variation selector that may follow it.
pub const EYE: char = '\u{1f441}';

/// Whether a post's text ends with the mark.
pub fn ends_with_eye(post: &Post) -> bool {
    // Few posts have it at all, and parsing every one would slow a large plan.
    let may_have_it = post.html.contains(EYE) || post.html.contains("&#1") || post.html.contains("&#x");
    let is_unseen = |c: char| c.is_whitespace() || matches!(c, '\u{fe0f}' | '\u{200b}');
    may_have_it && Document::parse(&post.html).plain_text().trim_end_matches(is_unseen).ends_with(EYE)
}

/// Whether a record, as it was received, says in so many words that its post is not local-only.
pub fn denies_local_only(raw: &str) -> bool {
    let record: Value = serde_json::from_str(raw).unwrap_or_default();
    [&record["local_only"], &record["localOnly"], &record["object"]["localOnly"]].into_iter().any(|it| it == false)
}
