//! Makes a picture small enough for a destination. The original is never touched.

use std::io::Cursor;
use std::path::Path;

use image::codecs::jpeg::JpegEncoder;
use image::imageops::FilterType;
use image::{DynamicImage, ImageDecoder, ImageFormat, ImageReader};

const JPEG_QUALITY: u8 = 88;
/// Each try keeps this much of the width and height.
const SHRINK: f64 = 0.75;

/// A picture's width times height, if it is in a format that Rehome reads.
pub(super) fn pixels(path: &Path) -> Option<u64> {
    let (width, height) = ImageReader::open(path).ok()?.with_guessed_format().ok()?.into_dimensions().ok()?;
    Some(u64::from(width) * u64::from(height))
}

/// The picture within both limits: a PNG if it has transparency, and otherwise a JPEG. `None` if
/// it cannot be read, which includes needing more memory than the decoder's limit of 512 MiB.
pub(super) fn scale_down(path: &Path, max_bytes: u64, max_pixels: u64) -> Option<Vec<u8>> {
    let original = upright(path)?;
    let (width, height) = (f64::from(original.width()), f64::from(original.height()));
    let mut scale = (max_pixels as f64 / (width * height)).sqrt().min(1.0);
    while width * scale >= 1.0 && height * scale >= 1.0 {
        let resized = (scale < 1.0)
            .then(|| original.resize_exact((width * scale) as u32, (height * scale) as u32, FilterType::Triangle));
        let encoded = encode(resized.as_ref().unwrap_or(&original))?;
        if encoded.len() as u64 <= max_bytes {
            return Some(encoded);
        }
        scale *= SHRINK.min((max_bytes as f64 / encoded.len() as f64).sqrt());
    }
    None
}

/// Whether two pictures show the same thing, though one may be scaled, re-encoded or cropped square.
pub(super) fn look_alike(a: &Path, b: &Path) -> bool {
    /// The mean difference of a colour value, out of 255, that re-encoding can explain.
    const TOLERANCE: usize = 10;
    let glance = |path| Some(upright(path)?.resize_to_fill(16, 16, FilterType::Triangle).to_rgb8().into_raw());
    glance(a).zip(glance(b)).is_some_and(|(a, b)| {
        a.iter().zip(&b).map(|(a, b)| usize::from(a.abs_diff(*b))).sum::<usize>() <= TOLERANCE * a.len()
    })
}

/// Encoding drops the metadata that says which way is up, so it is applied on reading.
fn upright(path: &Path) -> Option<DynamicImage> {
    let reader = || ImageReader::open(path).ok()?.with_guessed_format().ok();
    let mut picture = reader()?.decode().ok()?;
    picture.apply_orientation(reader()?.into_decoder().ok()?.orientation().ok()?);
    Some(picture)
}

fn encode(picture: &DynamicImage) -> Option<Vec<u8>> {
    let mut bytes = Cursor::new(Vec::new());
    if picture.color().has_alpha() && picture.to_rgba8().pixels().any(|pixel| pixel[3] < u8::MAX) {
        picture.write_to(&mut bytes, ImageFormat::Png).ok()?;
    } else {
        JpegEncoder::new_with_quality(&mut bytes, JPEG_QUALITY).encode_image(&picture.to_rgb8()).ok()?;
    }
    Some(bytes.into_inner())
}

#[cfg(test)]
mod tests {
    use image::{Rgba, RgbaImage};

    use super::*;

    fn noisy_picture(alpha: u8) -> tempfile::NamedTempFile {
        let file = tempfile::NamedTempFile::new().unwrap();
        let picture =
            RgbaImage::from_fn(200, 100, |x, y| Rgba([(x * y * 31) as u8, (x * 57) as u8, (y * y) as u8, alpha]));
        picture.save_with_format(file.path(), ImageFormat::Png).unwrap();
        file
    }

    #[test]
    fn meets_both_limits_and_keeps_the_shape() {
        let picture = noisy_picture(255);
        let by_pixels = image::load_from_memory(&scale_down(picture.path(), u64::MAX, 5000).unwrap()).unwrap();
        assert_eq!((by_pixels.width(), by_pixels.height()), (100, 50));
        assert!(scale_down(picture.path(), 3000, u64::MAX).unwrap().len() <= 3000);
    }

    #[test]
    fn a_scaled_copy_looks_like_its_original_and_another_picture_does_not() {
        let (original, other, scaled) =
            (noisy_picture(255), tempfile::NamedTempFile::new().unwrap(), tempfile::NamedTempFile::new().unwrap());
        std::fs::write(scaled.path(), scale_down(original.path(), u64::MAX, 5000).unwrap()).unwrap();
        RgbaImage::from_pixel(200, 100, Rgba([200, 120, 40, 255]))
            .save_with_format(other.path(), ImageFormat::Png)
            .unwrap();
        assert!(look_alike(original.path(), scaled.path()) && !look_alike(original.path(), other.path()));
    }

    #[test]
    fn keeps_transparency() {
        let scaled = scale_down(noisy_picture(128).path(), u64::MAX, 5000).unwrap();
        assert!(image::load_from_memory(&scaled).unwrap().color().has_alpha());
    }

    #[test]
    fn gives_up_on_what_is_no_picture_or_cannot_fit() {
        assert_eq!(scale_down(tempfile::NamedTempFile::new().unwrap().path(), 100, 100), None);
        assert_eq!(scale_down(noisy_picture(255).path(), 10, u64::MAX), None);
    }
}
