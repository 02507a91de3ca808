//! The rehome command.
