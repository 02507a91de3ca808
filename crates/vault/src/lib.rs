//! The local store of a move: SQLite, and media files named by hash.
