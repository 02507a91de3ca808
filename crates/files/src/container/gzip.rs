//! Reads a gzip file from any offset, without unpacking it to disk.
//!
//! Gzip can only be read from its start, while copying wants the newest post's files first, which
//! are last. So the one pass that lists the archive saves the decompressor's state now and then,
//! and a later read resumes from the nearest such checkpoint.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom};

use flate2::Crc;
use flate2::bufread::GzDecoder;
use miniz_oxide::inflate::stream::{InflateState, inflate};
use miniz_oxide::{DataFormat, MZError, MZFlush, MZStatus};
use rehome_messages::phrase;

/// Each takes 43 KiB. When they run out, every other one goes and the spacing doubles.
const CHECKPOINTS: usize = 256;
const FIRST_SPACING: u64 = 256 * 1024;
const BUFFER_BYTES: usize = 64 * 1024;

/// Where decompression can be resumed.
pub(super) struct Index(Vec<Checkpoint>);

struct Checkpoint {
    packed_offset: u64,
    offset: u64,
    state: Box<InflateState>,
}

impl Index {
    /// The unpacked stream from `offset` on.
    pub fn at(&self, mut file: File, offset: u64) -> io::Result<impl Read + use<>> {
        let nearest = self.0.iter().rfind(|it| it.offset <= offset).ok_or(io::ErrorKind::NotFound)?;
        file.seek(SeekFrom::Start(nearest.packed_offset))?;
        let input = BufReader::with_capacity(BUFFER_BYTES, file);
        let mut stream = Stream { input, state: Some(nearest.state.clone()), crc: None };
        skip(&mut stream, offset - nearest.offset).map(|()| stream)
    }
}

/// Reads the whole file once, checking it and taking checkpoints. It seeks only forwards.
pub(super) struct Indexer {
    stream: Stream,
    offset: u64,
    spacing: u64,
    checkpoints: Vec<Checkpoint>,
}

impl Indexer {
    pub fn new(file: File) -> io::Result<Self> {
        let mut stream =
            Stream { input: BufReader::with_capacity(BUFFER_BYTES, file), state: None, crc: Some(Crc::new()) };
        stream.begin_member()?;
        Ok(Self { stream, offset: 0, spacing: FIRST_SPACING, checkpoints: Vec::new() })
    }

    pub fn into_index(self) -> Index {
        Index(self.checkpoints)
    }

    fn take_checkpoint_if_due(&mut self) -> io::Result<()> {
        let is_due = self.checkpoints.last().is_none_or(|last| self.offset - last.offset >= self.spacing);
        let Some(state) = self.stream.state.as_ref().filter(|_| is_due) else { return Ok(()) };
        if self.checkpoints.len() == CHECKPOINTS {
            self.checkpoints = self.checkpoints.drain(..).step_by(2).collect();
            self.spacing *= 2;
        }
        let packed_offset = self.stream.input.stream_position()?;
        self.checkpoints.push(Checkpoint { packed_offset, offset: self.offset, state: state.clone() });
        Ok(())
    }
}

impl Read for Indexer {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.take_checkpoint_if_due()?;
        self.stream.read(buffer).inspect(|read| self.offset += *read as u64)
    }
}

impl Seek for Indexer {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let SeekFrom::Current(ahead @ 0..) = to else { return Err(io::ErrorKind::Unsupported.into()) };
        skip(self, ahead.unsigned_abs()).map(|()| self.offset)
    }
}

/// The unpacked bytes. A file may hold several gzip members, one after another.
struct Stream {
    input: BufReader<File>,
    /// Absent after the last member.
    state: Option<Box<InflateState>>,
    /// Absent when reading began inside a member.
    crc: Option<Crc>,
}

impl Stream {
    fn begin_member(&mut self) -> io::Result<()> {
        // Making a decoder reads the header, and no further.
        let mut decoder = GzDecoder::new(&mut self.input);
        if decoder.header().is_none() {
            return Err(decoder.read(&mut [0]).err().unwrap_or_else(|| io::ErrorKind::InvalidData.into()));
        }
        self.state = Some(InflateState::new_boxed(DataFormat::Raw));
        Ok(())
    }

    fn end_member(&mut self) -> io::Result<()> {
        let mut trailer = [0; 8];
        self.input.read_exact(&mut trailer)?;
        if self.crc.as_mut().map(std::mem::take).is_some_and(|crc| !trailer.starts_with(&crc.sum().to_le_bytes())) {
            return Err(io::Error::other(phrase!("its checksum is wrong")));
        }
        self.state = None;
        if self.input.fill_buf()?.first() == Some(&0x1f) { self.begin_member() } else { Ok(()) }
    }
}

impl Read for Stream {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(state) = self.state.as_mut().filter(|_| !buffer.is_empty()) {
            let step = inflate(state, self.input.fill_buf()?, buffer, MZFlush::None);
            self.input.consume(step.bytes_consumed);
            if let Some(crc) = &mut self.crc {
                crc.update(&buffer[..step.bytes_written]);
            }
            match step.status {
                Ok(MZStatus::StreamEnd) => self.end_member()?,
                Ok(_) | Err(MZError::Buf) if step.bytes_consumed + step.bytes_written > 0 => {}
                Ok(_) | Err(MZError::Buf) => return Err(io::ErrorKind::UnexpectedEof.into()),
                Err(_) => return Err(io::Error::other(phrase!("its compressed data is corrupt"))),
            }
            if step.bytes_written > 0 {
                return Ok(step.bytes_written);
            }
        }
        Ok(0)
    }
}

fn skip(stream: &mut impl Read, bytes: u64) -> io::Result<()> {
    let skipped = io::copy(&mut stream.take(bytes), &mut io::sink())?;
    if skipped == bytes { Ok(()) } else { Err(io::ErrorKind::UnexpectedEof.into()) }
}
