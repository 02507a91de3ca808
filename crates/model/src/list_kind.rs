//! What a bare list of addresses can stand for.

use rehome_messages::phrase;

use crate::{Kind, named_enum};

named_enum! {
    /// What a list in a file is. The same rows can be follows or blocks, so this is never guessed.
    pub enum ListKind {
        /// People to follow.
        Follows = "follows",
        /// People to block.
        Blocks = "blocks",
        /// People to mute.
        Mutes = "mutes",
        /// People who followed the old account.
        Followers = "followers",
        /// Servers to block.
        DomainBlocks = "domain_blocks",
        /// Named lists, and who is on each.
        Lists = "lists",
        /// Posts to bookmark.
        Bookmarks = "bookmarks",
        /// Posts that were favourited.
        Favourites = "favourites",
        /// Something else, which is not read.
        Ignore = "ignore",
    }
}

impl ListKind {
    /// The kind of item that its rows become.
    pub fn item_kind(self) -> Option<Kind> {
        Some(match self {
            Self::Follows => Kind::Follow,
            Self::Blocks => Kind::Block,
            Self::Mutes => Kind::Mute,
            Self::Followers => Kind::Follower,
            Self::DomainBlocks => Kind::DomainBlock,
            Self::Lists => Kind::List,
            Self::Bookmarks => Kind::Bookmark,
            Self::Favourites => Kind::Favourite,
            Self::Ignore => return None,
        })
    }

    /// Its name in a sentence.
    pub fn words(self) -> &'static str {
        match self {
            Self::Follows => phrase!("people you follow"),
            Self::Blocks => phrase!("people you block"),
            Self::Mutes => phrase!("people you mute"),
            Self::Followers => phrase!("people who follow you"),
            Self::DomainBlocks => phrase!("servers you block"),
            Self::Lists => phrase!("your lists"),
            Self::Bookmarks => phrase!("your bookmarks"),
            Self::Favourites => phrase!("your favourites"),
            Self::Ignore => phrase!("something else"),
        }
    }
}
