//! The HTTP client, discovery, sign-in and an adapter for each kind of server.
