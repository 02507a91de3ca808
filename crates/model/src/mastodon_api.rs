//! Conventions of the Mastodon API, which hold in a live server's answers and in exports of them.

use crate::Visibility;

/// Parts of the addresses of the pictures that Pixelfed, Mastodon, GoToSocial and Akkoma show for an
/// account that has none.
const STAND_INS: [&str; 5] =
    ["/avatars/default.", "/missing.png", "/assets/default_", "/images/avi.png", "/images/banner.png"];

/// Whether a profile picture is the server's, and not the person's.
pub fn is_stand_in_picture(url: &str) -> bool {
    STAND_INS.iter().any(|mark| url.contains(mark))
}

/// Who may read a status. Pixelfed's `draft`, `archived` and `group`, and Akkoma's `local` and
/// `list`, are all restricted.
pub fn audience(visibility: Option<&str>, is_local_only: bool) -> Visibility {
    match visibility {
        Some("direct") => Visibility::Direct,
        _ if is_local_only => Visibility::Restricted,
        Some("public") => Visibility::Public,
        Some("unlisted") => Visibility::Unlisted,
        Some("private") => Visibility::Followers,
        _ => Visibility::Restricted,
    }
}
