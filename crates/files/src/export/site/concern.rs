//! What the person should know about the files of a site.

use rehome_messages::say_count;

/// Why a file is not on the site, or is there with more in it than can be seen or heard.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum FileConcern {
    /// A film or a sound is on the site, and may still hold metadata.
    MayHoldMetadata,
    /// A picture is left out, since damage keeps its metadata from being found.
    DamagedPicture,
    /// A picture is left out, since it uses a part of its format that may hide metadata.
    UnusualPicture,
    /// A file is left out, since the site takes none of its type.
    OtherType,
}

impl FileConcern {
    /// Whether the file is kept off the site.
    pub fn is_withheld(self) -> bool {
        self != Self::MayHoldMetadata
    }

    /// The words for so many files.
    pub fn message(self, files: u64) -> String {
        match self {
            Self::MayHoldMetadata => say_count!(
                files,
                "{count} video or recording on the site may still say where, when and with what it was made: Rehome could not remove all of that. If it should stay private, leave its post out and make the site again.",
                "{count} videos or recordings on the site may still say where, when and with what they were made: Rehome could not remove all of that. If it should stay private, leave their posts out and make the site again."
            ),
            Self::DamagedPicture => say_count!(
                files,
                "{count} picture is not on the site. Its file is damaged, so Rehome cannot be sure of removing where it was taken. It is still saved.",
                "{count} pictures are not on the site. Their files are damaged, so Rehome cannot be sure of removing where they were taken. They are still saved."
            ),
            Self::UnusualPicture => say_count!(
                files,
                "{count} picture is not on the site. Its file is of an unusual form, so Rehome cannot be sure of removing where it was taken. It is still saved.",
                "{count} pictures are not on the site. Their files are of an unusual form, so Rehome cannot be sure of removing where they were taken. They are still saved."
            ),
            Self::OtherType => say_count!(
                files,
                "{count} file is not on the site, because Rehome cannot make its type safe to publish. It is still saved.",
                "{count} files are not on the site, because Rehome cannot make their types safe to publish. They are still saved."
            ),
        }
    }
}
