//! A film's or a recording's tracks (ISO/IEC 14496-12).

use super::Cleaner;
use super::boxes::{IsoBox, Kind, only};
use crate::export::strip::Result;

/// Video, an animated picture, and its transparency. Cameras log positions in timed metadata, and
/// drones in subtitles, so no other sort of track stays but sound.
const VISUAL: [&Kind; 3] = [b"vide", b"pict", b"auxv"];
const SOUND: &Kind = b"soun";

/// The references that one visual track needs to another.
const NEEDED_REFERENCES: [&Kind; 4] = [b"auxl", b"prem", b"vdep", b"sbas"];
const SAMPLE_TABLES: [&Kind; 14] = [
    b"stts", b"ctts", b"cslg", b"stsc", b"stsz", b"stco", b"co64", b"stss", b"stps", b"sdtp", b"sbgp", b"sgpd",
    b"subs", b"padb",
];
const FRAGMENT_TABLES: [&Kind; 7] = [b"tfhd", b"tfdt", b"trun", b"sdtp", b"sbgp", b"sgpd", b"subs"];

/// Each frame of another codec, such as Motion JPEG, may be a picture with EXIF of its own.
const CODECS: [&Kind; 16] = [
    b"avc1", b"avc3", b"hvc1", b"hev1", b"dvh1", b"dvhe", b"av01", b"vp08", b"vp09", b"s263", b"apco", b"apcs",
    b"apcn", b"apch", b"ap4h", b"ap4x",
];
/// What a codec needs, and what says the colours and the shape.
const CODEC_SETTINGS: [&Kind; 28] = [
    b"avcC", b"hvcC", b"lhvC", b"av1C", b"vpcC", b"esds", b"d263", b"glbl", b"dvcC", b"dvvC", b"dvwC", b"btrt",
    b"ccst", b"auxi", b"colr", b"gama", b"mdcv", b"clli", b"amve", b"SmDm", b"CoLL", b"chrm", b"fiel", b"pasp",
    b"clap", b"st3d", b"sv3d", b"vexu",
];

impl Cleaner<'_> {
    pub(super) fn movie(&mut self, moov: &IsoBox) -> Result<()> {
        self.enter(moov, 0)?.iter().try_for_each(|child| match &child.kind {
            b"mvhd" => self.keep_without_dates(child),
            b"trak" => self.track(child),
            b"mvex" => self.enter(child, 0).and_then(|children| self.sift(&children, &[b"mehd", b"trex"])),
            _ => self.free(child),
        })
    }

    pub(super) fn fragment(&mut self, moof: &IsoBox) -> Result<()> {
        self.enter(moof, 0)?.iter().try_for_each(|child| match &child.kind {
            b"mfhd" => self.keep(child.whole()),
            b"traf" => self.enter(child, 0).and_then(|children| self.sift(&children, &FRAGMENT_TABLES)),
            _ => self.free(child),
        })
    }

    fn track(&mut self, trak: &IsoBox) -> Result<()> {
        let children = self.children(trak, 0)?;
        let media = self.children(&only(&children, b"mdia")?, 0)?;
        let handler = self.handler(&only(&media, b"hdlr")?)?;
        let is_sound = &handler == SOUND;
        if !is_sound && !VISUAL.contains(&&handler) {
            self.has_dropped_track = true;
            return self.free(trak);
        }
        self.has_content = true;
        self.keep(trak.header())?;
        children.iter().chain(&media).try_for_each(|child| match &child.kind {
            // The track's header also holds its rotation.
            b"tkhd" | b"mdhd" => self.keep_without_dates(child),
            b"edts" | b"tapt" => self.keep(child.whole()),
            b"mdia" => self.keep(child.header()),
            b"hdlr" => self.keep_handler(child),
            b"minf" => self.media_information(child, is_sound),
            b"tref" if self.children(child, 0)?.iter().any(|it| NEEDED_REFERENCES.contains(&&it.kind)) => {
                self.keep(child.whole())
            }
            _ => self.free(child),
        })
    }

    fn media_information(&mut self, minf: &IsoBox, is_sound: bool) -> Result<()> {
        self.enter(minf, 0)?.iter().try_for_each(|child| match &child.kind {
            b"vmhd" | b"smhd" => self.keep(child.whole()),
            b"hdlr" => self.keep_handler(child),
            b"dinf" => self.keep_data_references(child),
            b"stbl" => self.sample_table(child, is_sound),
            _ => self.free(child),
        })
    }

    fn sample_table(&mut self, stbl: &IsoBox, is_sound: bool) -> Result<()> {
        let mut tables = self.enter(stbl, 0)?;
        let descriptions = self.enter(&only(&tables, b"stsd")?, 8)?;
        for description in &descriptions {
            if is_sound { self.keep(description.whole()) } else { self.visual_description(description) }?;
        }
        self.keep_samples(&tables, descriptions.first().filter(|_| is_sound))?;
        tables.retain(|table| !table.is(b"stsd"));
        self.sift(&tables, &SAMPLE_TABLES)
    }

    /// The vendor and the compressor's name, which lie between the parts that stay, name the camera.
    fn visual_description(&mut self, description: &IsoBox) -> Result<()> {
        if !CODECS.contains(&&description.kind) {
            self.is_doubtful = true;
            return self.keep(description.whole());
        }
        self.keep(description.header())?;
        for part in [0..12, 16..42, 74..78] {
            self.keep(description.part(part)?)?;
        }
        self.children(description, 78).and_then(|settings| self.sift(&settings, &CODEC_SETTINGS))
    }

    /// When it was made and changed come first, after the version.
    fn keep_without_dates(&mut self, header: &IsoBox) -> Result<()> {
        let dates = header.part(4..if header.version(self.input)? == 1 { 20 } else { 12 })?;
        self.keep(header.start..dates.start)?;
        self.keep(dates.end..header.end)
    }
}
