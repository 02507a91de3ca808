//! Tells a server's own answer from that of a proxy, cache or CDN in front of it.
//!
//! A proxy answers 404 while a container restarts, 403 for a bot challenge and 413 for its own
//! limit. Taken for the server's word, those would mean "deleted", "forbidden" and "too large".

use std::sync::atomic::{AtomicU64, Ordering};

use jiff::Timestamp;
use serde_json::Value;
use url::Url;

use super::Response;

/// Where nginx, Cloudflare, Varnish and their like say that they answered from their store.
const CACHE_HEADERS: [&str; 4] = ["x-cached", "x-cache", "x-cache-status", "cf-cache-status"];

impl Response {
    /// Whether this is a refusal that is not plainly the server's own.
    pub fn is_intercepted(&self) -> bool {
        // No proxy says 400, 401 or 410 for want of a server behind it, and sign-in pages need not word them as data.
        let is_doubtful = self.status.is_client_error() && !matches!(self.status.as_u16(), 400 | 401 | 410);
        is_doubtful && (self.header("cf-mitigated").is_some() || !self.json().is_ok_and(|it| is_server_error(&it)))
    }

    /// Whether a cache says that it gave this answer.
    pub fn is_cached(&self) -> bool {
        let is_hit = |value: &str| ["HIT", "STALE", "UPDATING"].iter().any(|it| value.to_uppercase().contains(it));
        self.header("age").is_some_and(|age| age.trim() != "0")
            || CACHE_HEADERS.iter().filter_map(|name| self.header(name)).any(is_hit)
    }
}

/// The Mastodon API has `error`, Django `detail`, and Emissary a `message` with its `statusCode`.
/// A bare `message` is what API gateways send, and Cloudflare signs its own.
fn is_server_error(body: &Value) -> bool {
    let has = |key: &str| !body[key].is_null();
    !has("cloudflare_error") && (has("error") || has("detail") || (has("message") && has("statusCode")))
}

/// The same address with a query that has never been asked for, so that no cache holds an answer.
pub(crate) fn past_caches(mut url: Url) -> Url {
    static COUNT: AtomicU64 = AtomicU64::new(0);
    let unique = format!("{}-{}", Timestamp::now().as_microsecond(), COUNT.fetch_add(1, Ordering::Relaxed));
    url.query_pairs_mut().append_pair("_", &unique);
    url
}

#[cfg(test)]
mod tests {
    use super::*;

    fn answer(status: u16, headers: &[(&'static str, &str)], body: &str) -> Response {
        Response {
            url: "https://new.example/".parse().unwrap(),
            status: status.try_into().unwrap(),
            headers: headers.iter().map(|(name, value)| (name.parse().unwrap(), value.parse().unwrap())).collect(),
            body: body.into(),
        }
    }

    #[test]
    fn only_an_error_in_a_servers_own_form_is_believed() {
        for status in [403, 404, 405, 413, 422] {
            for own in [r#"{"error":"Not Found"}"#, r#"{"detail":"No."}"#, r#"{"statusCode":404,"message":"No"}"#] {
                assert!(!answer(status, &[], own).is_intercepted(), "{own}");
                assert!(answer(status, &[("cf-mitigated", "challenge")], own).is_intercepted());
            }
            let gateways = [r#"{"message":"no route"}"#, r#"{"detail":"Blocked","cloudflare_error":true}"#];
            for other in ["", "404 page not found", "<html>nginx</html>", "404", "[]", "{}"].iter().chain(&gateways) {
                assert!(answer(status, &[], other).is_intercepted(), "{other}");
            }
        }
        assert!([200, 400, 401, 410, 500].iter().all(|status| !answer(*status, &[], "").is_intercepted()));
    }

    #[test]
    fn a_cache_is_known_by_its_headers() {
        for header in [("age", "12"), ("x-cached", "STALE"), ("x-cache", "Hit from a CDN")] {
            assert!(answer(200, &[header], "{}").is_cached(), "{header:?}");
        }
        assert!(!answer(200, &[("age", "0"), ("x-cached", "MISS")], "{}").is_cached());
    }
}
