//! Accounts, posts, items and the pure rules that fit a post to a destination.
