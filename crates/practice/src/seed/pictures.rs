//! Draws the fictional account's pictures: flat seascapes, like paper cut-outs.
//!
//! Everything is painted in horizontal spans, which is quick even in an
//! unoptimised build, and each picture is drawn once per process.

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use bytes::Bytes;
use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::{ExtendedColorType, ImageEncoder, ImageResult};

type Colour = [u8; 3];

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Light {
    Dawn,
    Noon,
    Dusk,
    Night,
    Mist,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Subject {
    Boat,
    Lighthouse,
    Hills,
    Sunflowers,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Picture {
    pub subject: Subject,
    pub light: Light,
    pub size: (u32, u32),
}

struct Palette {
    sky: Colour,
    horizon: Colour,
    sun: Colour,
    land: Colour,
    water: Colour,
}

impl Light {
    fn palette(self) -> Palette {
        let [sky, horizon, sun, land, water] = match self {
            Self::Dawn => [0x7f9ccb, 0xffd9b0, 0xfff4d6, 0x46527a, 0x5b7fa8],
            Self::Noon => [0x4aa3df, 0xd8f1f7, 0xfff7cf, 0x2f7458, 0x1f7a99],
            Self::Dusk => [0x4b3a78, 0xff9e6b, 0xffe3a3, 0x35264d, 0x4a3b6e],
            Self::Night => [0x0d1533, 0x35507f, 0xf2f0dc, 0x0b1326, 0x12234a],
            Self::Mist => [0xaebfc6, 0xeef0ea, 0xffffff, 0x55706f, 0x86a3a8],
        }
        .map(rgb);
        Palette { sky, horizon, sun, land, water }
    }
}

fn rgb(hex: u32) -> Colour {
    let [_, red, green, blue] = hex.to_be_bytes();
    [red, green, blue]
}

fn mix(from: Colour, to: Colour, share: f32) -> Colour {
    let channel = |index: usize| (f32::from(from[index]) * (1.0 - share) + f32::from(to[index]) * share) as u8;
    [channel(0), channel(1), channel(2)]
}

/// A repeatable number from 0 to 1 that looks random.
fn scatter(index: u32) -> f32 {
    ((index as f32 * 12.9).sin() * 437.5).fract().abs()
}

impl Picture {
    pub fn png(self) -> ImageResult<Bytes> {
        static DRAWN: Mutex<BTreeMap<Picture, Bytes>> = Mutex::new(BTreeMap::new());
        let mut drawn = DRAWN.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(png) = drawn.get(&self) {
            return Ok(png.clone());
        }
        let png = self.draw().png()?;
        drawn.insert(self, png.clone());
        Ok(png)
    }

    fn draw(self) -> Canvas {
        let palette = self.light.palette();
        let variation = self.light as u32 * 4 + self.subject as u32;
        let mut canvas = Canvas::new(self.size);
        let width = canvas.aspect();
        let sun_x = width * (0.18 + 0.17 * scatter(variation + 1));

        canvas.gradient(0.0, 0.7, palette.sky, palette.horizon);
        if self.light == Light::Night {
            for star in 0..70 {
                canvas.disc(
                    width * scatter(star),
                    0.55 * scatter(star + 99),
                    0.002 + 0.002 * scatter(star + 7),
                    palette.sun,
                );
            }
        }
        let sun_y = if matches!(self.light, Light::Dawn | Light::Dusk) { 0.42 } else { 0.22 };
        canvas.disc(sun_x, sun_y, 0.085, palette.sun);
        canvas.ridge(0.54, 0.05, variation, mix(palette.horizon, palette.land, 0.3));
        canvas.ridge(0.62, 0.035, variation + 40, mix(palette.horizon, palette.land, 0.55));
        match self.subject {
            Subject::Boat => {
                sea(&mut canvas, &palette, sun_x);
                boat(&mut canvas, &palette, width * 0.6);
            }
            Subject::Lighthouse => {
                sea(&mut canvas, &palette, sun_x);
                lighthouse(&mut canvas, &palette, width * 0.72);
            }
            Subject::Hills => {
                canvas.ridge(0.73, 0.06, variation + 80, mix(palette.horizon, palette.land, 0.78));
                canvas.ridge(0.87, 0.05, variation + 120, palette.land);
            }
            Subject::Sunflowers => {
                canvas.ridge(0.8, 0.02, variation + 80, palette.land);
                sunflowers(&mut canvas, &palette);
            }
        }
        canvas
    }
}

fn sea(canvas: &mut Canvas, palette: &Palette, sun_x: f32) {
    canvas.gradient(0.68, 1.0, mix(palette.horizon, palette.water, 0.55), palette.water);
    for glint in 0..11 {
        let (top, half) = (0.695 + glint as f32 * 0.025, 0.025 + 0.07 * scatter(glint + 3));
        let colour = mix(palette.sun, palette.water, 0.15 + glint as f32 * 0.06);
        canvas.shape(top, top + 0.007, colour, |_| (sun_x - half, sun_x + half));
    }
}

fn boat(canvas: &mut Canvas, palette: &Palette, x: f32) {
    canvas.shape(0.38, 0.77, mix(rgb(0xfffaf0), palette.horizon, 0.15), |down| {
        (x + 0.008, x + 0.008 + 0.22 * down.powf(0.8))
    });
    canvas.shape(0.46, 0.77, rgb(0xe8654a), |down| (x - 0.008 - 0.16 * down, x - 0.008));
    canvas.shape(0.36, 0.8, palette.land, |_| (x - 0.004, x + 0.004));
    canvas.shape(0.79, 0.85, mix(palette.land, rgb(0x3b1f14), 0.6), |down| {
        (x - 0.2 + 0.07 * down, x + 0.25 - 0.04 * down)
    });
}

fn lighthouse(canvas: &mut Canvas, palette: &Palette, x: f32) {
    for band in 0..5 {
        let (top, half) = (0.33 + band as f32 * 0.09, 0.036 + band as f32 * 0.007);
        let colour = mix(rgb(if band % 2 == 0 { 0xfffaf0 } else { 0xd9503f }), palette.sky, 0.12);
        canvas.shape(top, top + 0.09, colour, |down| (x - half - 0.007 * down, x + half + 0.007 * down));
    }
    canvas.shape(0.26, 0.32, rgb(0xffe28a), |_| (x - 0.026, x + 0.026));
    canvas.shape(0.315, 0.333, palette.land, |_| (x - 0.05, x + 0.05));
    canvas.shape(0.21, 0.262, palette.land, |down| (x - 0.042 * down, x + 0.042 * down));
    canvas.shape(0.76, 0.88, palette.land, |down| (x - 0.08 - 0.2 * down.sqrt(), x + 0.08 + 0.24 * down.sqrt()));
}

fn sunflowers(canvas: &mut Canvas, palette: &Palette) {
    for flower in 0..5 {
        let (x, y) = (canvas.aspect() * (0.14 + 0.18 * flower as f32), 0.55 + 0.22 * scatter(flower + 11));
        canvas.shape(y, 1.0, mix(rgb(0x6aa84f), palette.land, 0.35), |_| (x - 0.007, x + 0.007));
        for petal in 0..12 {
            let (sin, cos) = (petal as f32 * std::f32::consts::TAU / 12.0).sin_cos();
            canvas.disc(x + 0.066 * cos, y + 0.066 * sin, 0.024, mix(rgb(0xffc933), palette.horizon, 0.1));
        }
        canvas.disc(x, y, 0.05, rgb(0x5a3620));
    }
}

/// The picture of an account that has chosen none.
pub fn blank_picture() -> ImageResult<Bytes> {
    let mut canvas = Canvas::new((96, 96));
    canvas.gradient(0.0, 1.0, rgb(0xdfe4e8), rgb(0xc9d1d8));
    canvas.disc(0.5, 0.4, 0.18, rgb(0x9aa7b2));
    canvas.disc(0.5, 1.0, 0.36, rgb(0x9aa7b2));
    canvas.png()
}

/// Positions are in picture heights, from the top left corner.
struct Canvas {
    width: usize,
    height: usize,
    pixels: Vec<u8>,
}

impl Canvas {
    fn new((width, height): (u32, u32)) -> Self {
        let (width, height) = (width as usize, height as usize);
        Self { width, height, pixels: vec![0; width * height * 3] }
    }

    fn aspect(&self) -> f32 {
        self.width as f32 / self.height as f32
    }

    fn row_at(&self, y: f32) -> usize {
        ((y * self.height as f32).round() as usize).min(self.height)
    }

    fn fill(&mut self, row: usize, from: usize, to: usize, colour: Colour) {
        let start = (row * self.width + from) * 3;
        let span = colour.repeat(to.min(self.width).saturating_sub(from));
        if let Some(pixels) = self.pixels.get_mut(start..start + span.len()) {
            pixels.copy_from_slice(&span);
        }
    }

    /// Tints one pixel, to soften an edge.
    fn blend(&mut self, row: usize, column: usize, colour: Colour, share: f32) {
        if row < self.height && column < self.width {
            let start = (row * self.width + column) * 3;
            let under = [self.pixels[start], self.pixels[start + 1], self.pixels[start + 2]];
            self.pixels[start..start + 3].copy_from_slice(&mix(under, colour, share));
        }
    }

    fn gradient(&mut self, top: f32, bottom: f32, from: Colour, to: Colour) {
        let rows = self.row_at(top)..self.row_at(bottom);
        for row in rows.clone() {
            self.fill(row, 0, self.width, mix(from, to, (row - rows.start) as f32 / rows.len() as f32));
        }
    }

    /// Fills between the left and right `edges`, given as functions of how far down the shape a row is.
    fn shape(&mut self, top: f32, bottom: f32, colour: Colour, edges: impl Fn(f32) -> (f32, f32)) {
        let rows = self.row_at(top)..self.row_at(bottom);
        for row in rows.clone() {
            let (left, right) = edges(((row - rows.start) as f32 + 0.5) / rows.len() as f32);
            let (left, right) = ((left * self.height as f32).max(0.0), (right * self.height as f32).max(0.0));
            self.blend(row, left as usize, colour, 1.0 - left.fract());
            self.fill(row, left as usize + 1, right as usize, colour);
            self.blend(row, right as usize, colour, right.fract());
        }
    }

    fn disc(&mut self, x: f32, y: f32, radius: f32, colour: Colour) {
        let top = y - radius;
        let visible = (y + radius).min(1.0) - top;
        self.shape(top, top + visible, colour, |down| {
            let half = (radius.powi(2) - (down * visible - radius).powi(2)).max(0.0).sqrt();
            (x - half, x + half)
        });
    }

    /// Fills everything below a rolling line.
    fn ridge(&mut self, level: f32, swell: f32, variation: u32, colour: Colour) {
        let (phase, scale) = (scatter(variation + 1) * 20.0, self.height as f32);
        let solid_from = self.row_at(level + 1.4 * swell);
        for column in 0..self.width {
            let x = column as f32 / scale;
            let crest = (level + swell * ((3.7 * x + phase).sin() + 0.35 * (9.1 * x + 2.0 * phase).sin())) * scale;
            self.blend(crest as usize, column, colour, 1.0 - crest.fract());
            for row in crest as usize + 1..solid_from {
                let start = (row * self.width + column) * 3;
                [self.pixels[start], self.pixels[start + 1], self.pixels[start + 2]] = colour;
            }
        }
        for row in solid_from..self.height {
            self.fill(row, 0, self.width, colour);
        }
    }

    fn png(&self) -> ImageResult<Bytes> {
        let mut png = Vec::new();
        PngEncoder::new_with_quality(&mut png, CompressionType::Fast, FilterType::Sub).write_image(
            &self.pixels,
            self.width as u32,
            self.height as u32,
            ExtendedColorType::Rgb8,
        )?;
        Ok(png.into())
    }
}
