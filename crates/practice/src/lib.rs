//! Practice servers with real HTTP and OAuth on loopback.
