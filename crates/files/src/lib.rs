//! Reads the archives that servers export.
