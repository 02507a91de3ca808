//! The items of a HEIC or AVIF picture (ISO/IEC 23008-12).
//!
//! The main picture stays, with its tiles and its planes such as transparency. Any other item, be it
//! EXIF, XMP or a thumbnail, is emptied and given a type that readers pass over. Orientation and
//! colours are properties here, so they need no EXIF.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use super::Cleaner;
use super::boxes::{IsoBox, Kind, only};
use crate::export::strip::input::Fields;
use crate::export::strip::layout::MOST_PIECES;
use crate::export::strip::{Fault, Result, ensure_sound, ensure_supported};

/// Coded pictures, and those made of others. A JPEG in here could have EXIF of its own.
const PICTURES: [&Kind; 6] = [b"hvc1", b"av01", b"avc1", b"grid", b"iden", b"iovl"];
const PROPERTIES: [&Kind; 21] = [
    b"hvcC", b"av1C", b"avcC", b"ispe", b"pixi", b"pasp", b"clap", b"irot", b"imir", b"iscl", b"rloc", b"auxC",
    b"lsel", b"a1op", b"a1lx", b"colr", b"clli", b"mdcv", b"cclv", b"amve", b"reve",
];
/// Bounds the memory that the tables of items can take. A large photograph has a few hundred tiles.
const LARGEST_TABLE: u64 = 4 << 20;

type Items = BTreeSet<u64>;

impl Cleaner<'_> {
    /// Whether a `meta` box describes pictures. A film's holds only metadata.
    pub(super) fn holds_pictures(&mut self, meta: &IsoBox) -> bool {
        self.children(meta, 4).and_then(|it| self.handler(&only(&it, b"hdlr")?)).is_ok_and(|it| &it == b"pict")
    }

    pub(super) fn pictures(&mut self, meta: &IsoBox) -> Result<()> {
        let children = self.enter(meta, 4)?;
        let needed = self.needed_items(&children)?;
        let metadata = self.item_types(&only(&children, b"iinf")?, &needed)?;
        self.item_data(&children, &needed, &metadata)?;
        self.has_content = true;
        children.iter().try_for_each(|child| match &child.kind {
            b"hdlr" => self.keep_handler(child),
            b"dinf" => self.keep_data_references(child),
            b"pitm" | b"iloc" | b"iref" => self.keep(child.whole()),
            b"iinf" | b"idat" => self.keep(child.header()),
            b"iprp" => self.properties(child, &needed),
            _ => self.free(child),
        })
    }

    /// A box's version, its flags, and the fields after those.
    fn table(&mut self, table: &IsoBox) -> Result<(u8, u8, Vec<u8>)> {
        ensure_supported(table.end - table.start <= LARGEST_TABLE)?;
        let head = table.part(0..4)?;
        let [version, _, _, flags] = self.input.array(head.start)?;
        Ok((version, flags, self.input.bytes(head.end..table.end)?))
    }

    fn needed_items(&mut self, children: &[IsoBox]) -> Result<Items> {
        let (version, _, primary) = self.table(&only(children, b"pitm")?)?;
        let mut waiting = vec![Fields(&primary).number(id_width(version > 0))?];
        let mut needs: BTreeMap<u64, Vec<u64>> = BTreeMap::new();
        if children.iter().any(|child| child.is(b"iref")) {
            let iref = only(children, b"iref")?;
            let width = id_width(self.table(&iref)?.0 > 0);
            for reference in self.children(&iref, 4)? {
                let body = self.input.bytes(reference.body())?;
                let mut fields = Fields(&body);
                let from = fields.number(width)?;
                for _ in 0..fields.number(2)? {
                    let to = fields.number(width)?;
                    match &reference.kind {
                        b"dimg" | b"base" => needs.entry(from).or_default().push(to),
                        b"auxl" => needs.entry(to).or_default().push(from),
                        _ => {}
                    }
                }
            }
        }
        let mut needed = Items::new();
        while let Some(item) = waiting.pop() {
            needed.insert(item);
            waiting.extend(needs.remove(&item).unwrap_or_default());
        }
        Ok(needed)
    }

    /// Leaves out every item's name, and returns the items that are no pictures.
    fn item_types(&mut self, iinf: &IsoBox, needed: &Items) -> Result<Items> {
        let count_width = id_width(iinf.version(self.input)? > 0) as u64;
        let (mut metadata, mut described) = (Items::new(), Items::new());
        for entry in self.enter(iinf, 4 + count_width)? {
            let (version, _, fields) = self.table(&entry)?;
            ensure_supported(entry.is(b"infe") && version >= 2)?;
            let width = id_width(version > 2);
            let (item, kind) = (Fields(&fields).number(width)?, entry.part(6 + width as u64..10 + width as u64)?);
            let is_picture = PICTURES.contains(&&self.input.array(kind.start)?);
            ensure_sound(described.insert(item))?;
            ensure_supported(is_picture || !needed.contains(&item))?;
            self.keep(entry.start..kind.end)?;
            self.freed.extend((!needed.contains(&item)).then_some(kind.start));
            metadata.extend((!is_picture).then_some(item));
        }
        ensure_sound(needed.is_subset(&described)).map(|()| metadata)
    }

    fn item_data(&mut self, children: &[IsoBox], needed: &Items, metadata: &Items) -> Result<()> {
        let (version, _, table) = self.table(&only(children, b"iloc")?)?;
        let mut fields = Fields(&table);
        let widths = fields.number(2)?;
        let [offset_width, length_width, base_width, index_width] =
            [12, 8, 4, 0].map(|shift| (widths >> shift & 15) as usize);
        let idat = only(children, b"idat");
        let (mut pictures, mut others) = (Vec::new(), Vec::new());
        for _ in 0..fields.number(id_width(version > 1))? {
            let item = fields.number(id_width(version > 1))?;
            let method = if version > 0 { fields.number(2)? & 15 } else { 0 };
            let (other_file, base) = (fields.number(2)?, fields.number(base_width)?);
            for _ in 0..fields.number(2)? {
                fields.number(if version > 0 { index_width } else { 0 })?;
                let (start, length) = (base.saturating_add(fields.number(offset_width)?), fields.number(length_width)?);
                // No length stands for all the rest of the file.
                ensure_supported(method <= 1 && other_file == 0 && length > 0)?;
                let own = start..start.saturating_add(length);
                let range = if method == 1 { idat?.part(own)? } else { own };
                if needed.contains(&item) {
                    if method == 1 { self.keep(range.clone()) } else { self.keep_data(start, length) }?;
                    pictures.push(range);
                } else if metadata.contains(&item) {
                    others.push(range);
                }
                ensure_supported(pictures.len() + others.len() <= MOST_PIECES)?;
            }
        }
        ensure_sound(!pictures.is_empty() && !overlap(&pictures, &others))
    }

    /// Items name properties by their places in the list, which a freed one keeps.
    fn properties(&mut self, iprp: &IsoBox, needed: &Items) -> Result<()> {
        let mut children = self.enter(iprp, 0)?;
        let properties = self.enter(&only(&children, b"ipco")?, 0)?;
        self.sift(&properties, &PROPERTIES)?;
        children.retain(|child| !child.is(b"ipco"));
        self.sift(&children, &[b"ipma"])?;
        for ipma in children.iter().filter(|child| child.is(b"ipma")) {
            let (version, flags, table) = self.table(ipma)?;
            let (mut fields, width) = (Fields(&table), 1 + usize::from(flags & 1));
            let is_essential = 1 << (8 * width - 1);
            for _ in 0..fields.number(4)? {
                let item = fields.number(id_width(version > 0))?;
                for _ in 0..fields.number(1)? {
                    let association = fields.number(width)?;
                    // Without a property that it calls essential, no reader would show the picture.
                    if association > is_essential && needed.contains(&item) {
                        let property = properties.get((association - is_essential - 1) as usize);
                        ensure_supported(PROPERTIES.contains(&&property.ok_or(Fault::Damaged)?.kind))?;
                    }
                }
            }
        }
        Ok(())
    }
}

/// Later versions of each table have wider numbers.
fn id_width(is_wide: bool) -> usize {
    if is_wide { 4 } else { 2 }
}

/// Whether a range of the one list shares a byte with a range of the other.
fn overlap(ones: &[Range<u64>], others: &[Range<u64>]) -> bool {
    let tagged = |ranges: &[Range<u64>], side: usize| Vec::from_iter(ranges.iter().map(|it| (it.start, it.end, side)));
    let (mut ranges, mut reach) = ([tagged(ones, 0), tagged(others, 1)].concat(), [0, 0]);
    ranges.sort_unstable();
    ranges.into_iter().any(|(start, end, side)| {
        reach[side] = reach[side].max(end);
        start < reach[1 - side]
    })
}
