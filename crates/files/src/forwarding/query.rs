//! Finds the old address in the query of a request to an oracle.
//!
//! `page/address.js` reads queries in the same way: change both together.

use percent_encoding::percent_decode_str;

use super::address::{self, Key};

/// Emissary's parameter, and the LOLA draft's.
const PARAMETERS: [&str; 2] = ["url=", "redirect_ap_obj="];

/// The keys that a query may be asking for, the likeliest first.
pub(super) fn keys(raw_query: &str) -> Vec<Key> {
    let Some(rest) = after_parameter(raw_query.strip_prefix('?').unwrap_or(raw_query)) else {
        return Vec::new();
    };
    // Emissary appends the address unescaped, so that it runs to the end of the query; the draft
    // percent-encodes it, so that it ends at `&`. In neither is `+` a space.
    let value = rest.split('&').next().unwrap_or(rest);
    let decoded = percent_decode_str(value).decode_utf8().unwrap_or_default();
    let readings: Vec<_> = [rest, value, &decoded].into_iter().filter_map(address::plain).collect();
    readings.iter().flat_map(|url| std::iter::once(Key::of(url)).chain(Key::shortened(url))).collect()
}

/// Everything after the first of the [`PARAMETERS`].
fn after_parameter(mut query: &str) -> Option<&str> {
    loop {
        if let Some(rest) = PARAMETERS.iter().find_map(|name| query.strip_prefix(name)) {
            return Some(rest);
        }
        query = query.split_once('&')?.1;
    }
}
