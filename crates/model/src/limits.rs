//! The bounds on untrusted input. Past one of these, Rehome refuses and names the limit.

const MIB: u64 = 1024 * 1024;
const GIB: u64 = 1024 * MIB;

/// Items in one move.
pub const ITEMS: u64 = 2_000_000;
/// Bytes in one JSON answer from a server.
pub const ANSWER_BYTES: u64 = 64 * MIB;
/// Bytes in one record.
pub const RECORD_BYTES: u64 = 4 * MIB;
/// Levels of JSON or HTML nesting.
pub const NESTING: usize = 128;
/// Bytes in one media file.
pub const MEDIA_BYTES: u64 = 2 * GIB;
/// Bytes in an unpacked archive.
pub const ARCHIVE_BYTES: u64 = 200 * GIB;
/// Redirects followed for one request.
pub const REDIRECTS: usize = 5;
/// Simultaneous connections to one host.
pub const CONNECTIONS: usize = 4;
