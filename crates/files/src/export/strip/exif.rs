//! The one thing in EXIF that a picture needs: which way up it is.

use image::metadata::Orientation;

/// What stands before EXIF in a JPEG. Some programs write it in a PNG or a WebP too.
pub(super) const PREFIX: &[u8] = b"Exif\0\0";

/// New EXIF that holds the orientation alone. `None` where the picture is upright as it is.
pub(super) fn orientation_only(exif: &[u8]) -> Option<Vec<u8>> {
    let orientation = Orientation::from_exif_chunk(exif.strip_prefix(PREFIX).unwrap_or(exif))?;
    let header = b"MM\0\x2a\0\0\0\x08";
    let one_entry = [0, 1, 0x01, 0x12, 0, 3, 0, 0, 0, 1, 0, orientation.to_exif(), 0, 0];
    let no_next_directory = [0; 4];
    (orientation != Orientation::NoTransforms).then(|| [&header[..], &one_entry, &no_next_directory].concat())
}
