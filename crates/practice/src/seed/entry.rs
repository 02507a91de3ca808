//! The notation in which the diary is written.

use jiff::civil::{Date, date};

use super::pictures::{Light, Subject};
use crate::world::{Visibility, Withheld};

/// Stands for the address of the diary's first post.
pub const FIRST_POST: &str = "{first post}";

/// A subject, the light on it, and the alt text.
pub type Photo = (Subject, Light, &'static str);

#[derive(Clone, Copy)]
pub enum Parent {
    None,
    /// The entry just before this one.
    Previous,
    /// An index into the directory's posts.
    Directory(usize),
}

#[derive(Clone, Copy)]
pub struct Entry {
    pub date: Date,
    pub title: &'static str,
    pub text: &'static str,
    pub visibility: Visibility,
    pub withheld: Option<Withheld>,
    pub language: &'static str,
    pub warning: &'static str,
    pub photos: &'static [Photo],
    pub photo_size: (u32, u32),
    pub poll: &'static [(&'static str, u32)],
    pub multiple_choice: bool,
    pub parent: Parent,
    pub pinned: bool,
    pub bookmarked: bool,
    pub edited: bool,
}

pub const fn on(year: i16, month: i8, day: i8, text: &'static str) -> Entry {
    Entry {
        date: date(year, month, day),
        title: "",
        text,
        visibility: Visibility::Public,
        withheld: None,
        language: "en",
        warning: "",
        photos: &[],
        photo_size: (660, 440),
        poll: &[],
        multiple_choice: false,
        parent: Parent::None,
        pinned: false,
        bookmarked: false,
        edited: false,
    }
}

impl Entry {
    pub const fn unlisted(self) -> Self {
        Self { visibility: Visibility::Unlisted, ..self }
    }

    pub const fn followers_only(self) -> Self {
        Self { visibility: Visibility::Private, ..self }
    }

    pub const fn direct(self) -> Self {
        Self { visibility: Visibility::Direct, ..self }
    }

    pub const fn withheld(self, reason: Withheld) -> Self {
        Self { withheld: Some(reason), ..self }
    }

    /// Its text is Markdown.
    pub const fn article(self, title: &'static str) -> Self {
        Self { title, ..self }
    }

    pub const fn language(self, language: &'static str) -> Self {
        Self { language, ..self }
    }

    pub const fn warning(self, warning: &'static str) -> Self {
        Self { warning, ..self }
    }

    pub const fn photos(self, photos: &'static [Photo]) -> Self {
        Self { photos, ..self }
    }

    pub const fn thumbnails(self, photos: &'static [Photo]) -> Self {
        Self { photos, photo_size: (66, 44), ..self }
    }

    pub const fn poll(self, poll: &'static [(&'static str, u32)]) -> Self {
        Self { poll, ..self }
    }

    pub const fn multiple_choice(self) -> Self {
        Self { multiple_choice: true, ..self }
    }

    pub const fn continues(self) -> Self {
        Self { parent: Parent::Previous, ..self }
    }

    pub const fn answers(self, directory_post: usize) -> Self {
        Self { parent: Parent::Directory(directory_post), ..self }
    }

    pub const fn pinned(self) -> Self {
        Self { pinned: true, ..self }
    }

    pub const fn bookmarked(self) -> Self {
        Self { bookmarked: true, ..self }
    }

    pub const fn edited(self) -> Self {
        Self { edited: true, ..self }
    }
}
