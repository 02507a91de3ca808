//! Takes position and camera metadata out of pictures, films and sounds, for publication.
//!
//! Each format names what it needs to be shown, and everything else goes, so metadata of a sort
//! that nobody foresaw goes too. Nothing is decoded or encoded again, and no file is held in memory:
//! its structure is read to make a [`Layout`], which then copies the parts that stay.
//!
//! Crates that edit these containers load a file whole, and pass on what they do not know, such as
//! whatever follows a JPEG's first scan. Hence the small readers here.

mod exif;
mod flac;
mod gif;
mod input;
mod iso;
mod jpeg;
mod layout;
mod mpeg_audio;
mod ogg;
mod png;
mod riff;
mod webm;

use std::io;

pub(super) use self::input::Input;
pub(super) use self::layout::Layout;

/// Why a file cannot be cleaned with certainty.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Fault {
    /// It breaks the rules of its format, or ends early.
    Damaged,
    /// It uses a part of its format that may hide metadata, or is past a bound on the work.
    Unsupported,
}

impl From<io::Error> for Fault {
    fn from(_: io::Error) -> Self {
        Self::Damaged
    }
}

type Result<T> = std::result::Result<T, Fault>;

/// The clean form of a file, which is of the type that goes by `extension`.
pub(super) fn layout(input: &mut Input, extension: &str) -> Result<Layout> {
    match extension {
        "jpg" => jpeg::layout(input),
        "png" => png::layout(input),
        "gif" => gif::layout(input),
        "webp" => riff::webp_layout(input),
        "wav" => riff::wav_layout(input),
        "avif" | "heic" | "mp4" | "mov" | "m4a" => iso::layout(input),
        "webm" => webm::layout(input),
        "mp3" | "aac" => mpeg_audio::layout(input),
        "ogg" => ogg::layout(input),
        "flac" => flac::layout(input),
        _ => Err(Fault::Unsupported),
    }
}

fn ensure_sound(is_sound: bool) -> Result<()> {
    if is_sound { Ok(()) } else { Err(Fault::Damaged) }
}

fn ensure_supported(is_supported: bool) -> Result<()> {
    if is_supported { Ok(()) } else { Err(Fault::Unsupported) }
}
