//! The ISO base media format: MP4, MOV and M4A, and the HEIC and AVIF pictures.
//!
//! Its tables hold offsets, so nothing may move. A box that goes becomes an empty `free` box of the
//! same length. Of the media data only what a kept track or picture points to stays, since EXIF,
//! thumbnails and logs of positions lie in there too. Every other byte becomes zero.

mod boxes;
mod items;
mod samples;
mod tracks;

use std::ops::Range;

use self::boxes::{IsoBox, Kind};
use super::layout::MOST_PIECES;
use super::{Input, Layout, Result, ensure_sound, ensure_supported};

/// The most boxes that are looked at, over the whole file.
const MOST_BOXES: usize = 1_000_000;

struct Cleaner<'a> {
    input: &'a mut Input,
    /// The bytes that stay, in any order.
    kept: Vec<Range<u64>>,
    /// Where the types stand that become `free`.
    freed: Vec<u64>,
    /// The bodies of the `mdat` boxes, in order.
    data: Vec<Range<u64>>,
    boxes_seen: usize,
    has_content: bool,
    has_dropped_track: bool,
    is_doubtful: bool,
}

pub(super) fn layout(input: &mut Input) -> Result<Layout> {
    let top = top_level(input)?;
    let mut cleaner = Cleaner {
        input,
        kept: Vec::new(),
        freed: Vec::new(),
        data: top.iter().filter(|it| it.is(b"mdat")).map(IsoBox::body).collect(),
        boxes_seen: top.len(),
        has_content: false,
        has_dropped_track: false,
        is_doubtful: false,
    };
    let is_fragmented = top.iter().any(|it| it.is(b"moof"));
    let mut end = 0;
    for found in &top {
        match &found.kind {
            b"ftyp" | b"styp" | b"sidx" | b"mfra" => cleaner.keep(found.whole())?,
            b"moov" => cleaner.movie(found)?,
            b"moof" => cleaner.fragment(found)?,
            b"meta" if cleaner.holds_pictures(found) => cleaner.pictures(found)?,
            b"mdat" if is_fragmented => cleaner.keep(found.whole())?,
            b"mdat" => cleaner.keep(found.header())?,
            _ => {
                cleaner.free(found)?;
                continue;
            }
        }
        end = found.end;
    }
    ensure_sound(cleaner.has_content)?;
    // Fragments are kept whole, with the samples of every track.
    cleaner.is_doubtful |= is_fragmented && cleaner.has_dropped_track;
    cleaner.into_layout(end)
}

/// The boxes up to the first thing that is none, or that begins another file: phones append a
/// trailer, or a motion photo's film. If that cuts media off, the tables that point to it show so.
fn top_level(input: &mut Input) -> Result<Vec<IsoBox>> {
    let (mut found, mut at) = (Vec::new(), 0);
    while let Some(next) = IsoBox::read(input, at..input.len()).ok().filter(|it| at == 0 || !it.is(b"ftyp")) {
        at = next.end;
        found.push(next);
        ensure_supported(found.len() <= MOST_BOXES)?;
    }
    Ok(found)
}

impl Cleaner<'_> {
    fn keep(&mut self, range: Range<u64>) -> Result<()> {
        match self.kept.last_mut() {
            Some(last) if last.end == range.start => last.end = range.end,
            _ => self.kept.push(range),
        }
        ensure_supported(self.kept.len() <= MOST_PIECES)
    }

    /// Keeps `count` bytes that a table points to. Outside the media data they could be anything.
    fn keep_data(&mut self, start: u64, count: u64) -> Result<()> {
        let range = self.input.range(start, count)?;
        let holder = self.data.get(self.data.partition_point(|data| data.end < range.end));
        ensure_sound(count == 0 || holder.is_some_and(|data| data.start <= range.start))?;
        self.keep(range)
    }

    fn free(&mut self, found: &IsoBox) -> Result<()> {
        self.freed.push(found.start + 4);
        self.keep(found.header())
    }

    /// Keeps a box's header and the `fields` bytes after it, and gives the boxes that follow those.
    fn enter(&mut self, parent: &IsoBox, fields: u64) -> Result<Vec<IsoBox>> {
        self.keep(parent.start..parent.part(0..fields)?.end)?;
        self.children(parent, fields)
    }

    fn children(&mut self, parent: &IsoBox, fields: u64) -> Result<Vec<IsoBox>> {
        let (mut children, mut at) = (Vec::new(), parent.part(0..fields)?.end);
        // QuickTime may end a list with four zeros.
        while parent.end - at >= 8 {
            let child = IsoBox::read(self.input, at..parent.end)?;
            at = child.end;
            children.push(child);
            self.boxes_seen += 1;
            ensure_supported(self.boxes_seen <= MOST_BOXES)?;
        }
        Ok(children)
    }

    /// Keeps the boxes of these kinds, and frees the others.
    fn sift(&mut self, boxes: &[IsoBox], kinds: &[&Kind]) -> Result<()> {
        boxes.iter().try_for_each(|it| if kinds.contains(&&it.kind) { self.keep(it.whole()) } else { self.free(it) })
    }

    /// What sort of track or item a `hdlr` box announces.
    fn handler(&mut self, hdlr: &IsoBox) -> Result<Kind> {
        self.input.array(hdlr.part(8..12)?.start)
    }

    /// Its maker and its name, which is often the camera's, are left out.
    fn keep_handler(&mut self, hdlr: &IsoBox) -> Result<()> {
        self.keep(hdlr.start..hdlr.part(8..12)?.end)
    }

    /// With more than the one entry that says "in this file", it names files on the person's computer.
    fn keep_data_references(&mut self, dinf: &IsoBox) -> Result<()> {
        ensure_supported(dinf.end - dinf.start <= 36)?;
        self.keep(dinf.whole())
    }

    fn into_layout(mut self, end: u64) -> Result<Layout> {
        self.kept.sort_unstable_by_key(|range| range.start);
        self.freed.sort_unstable();
        let (mut layout, mut freed) = (Layout::default(), self.freed.into_iter().peekable());
        for range in self.kept.into_iter().filter(|range| range.start < end) {
            layout.pad_to(range.start)?;
            while let Some(kind) = freed.next_if(|kind| *kind < range.end.min(end)) {
                layout.keep(layout.len()..kind)?;
                layout.add(b"free")?;
            }
            layout.keep(layout.len()..range.end.min(end))?;
        }
        layout.pad_to(end)?;
        layout.is_doubtful = self.is_doubtful;
        Ok(layout)
    }
}
