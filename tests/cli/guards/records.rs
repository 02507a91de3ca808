//! The limits on one record, which cost only that record, whether a server or an archive gives it.

use axum::Router;
use axum::routing::get;
use serde_json::{Value, json};

use super::Capped;
use super::mock::{Mock, STATUSES};
use super::samples::{MIB, OLD, note, status};

/// Reads posts with these fields from each sort of source. Only the last is past the limit.
async fn assert_only_the_last_fails<const N: usize>(fields: [Value; N], limit: &str) {
    let numbered = || fields.iter().cloned().enumerate();
    let page = Value::from_iter(numbered().map(|(number, extra)| status(number, extra)));
    let old = Mock::start(|_| Router::new().route(STATUSES, get(page.to_string()))).await;
    let rehome = Capped::new();
    rehome.write_archive(OLD, numbered().map(|(number, extra)| note(OLD, number, extra)));
    for command in [old.backup().as_str(), "new --from archive"] {
        rehome.done(command).await;
        rehome.assert_one_failed("post", limit).await;
        let posts = rehome.items("post").await;
        assert_eq!((posts.len(), posts.iter().filter(|post| post["text"] == "Tea").count()), (N, N - 1), "{command}");
    }
}

#[tokio::test]
async fn a_record_over_4_mib_fails_alone() {
    let padded = |bytes| json!({ "padding": "a".repeat(bytes) });
    assert_only_the_last_fails([padded(4 * MIB - 1000), padded(4 * MIB)], "4 MiB").await;
}

#[tokio::test]
async fn json_nested_past_128_levels_fails_alone() {
    // The record itself is the first level.
    let nested = |levels| json!({ "extra": (1..levels).fold(json!(0), |inner, _| Value::Array(vec![inner])) });
    let brackets_in_text = json!({ "extra": format!("\\\"{}", "[{".repeat(200)) });
    assert_only_the_last_fails([nested(127), brackets_in_text, nested(129)], "128 levels").await;
}

#[tokio::test]
async fn html_nested_past_128_levels_fails_alone() {
    let nested = |levels| json!({ "content": "<span>".repeat(levels) + "Tea" });
    assert_only_the_last_fails([nested(128), nested(129)], "128 levels").await;
}

#[tokio::test]
async fn a_million_levels_overflow_no_stack() {
    let deep = format!(r#"{{"id":"9","type":"Note","content":{}{}}}"#, "[".repeat(MIB), "]".repeat(MIB));
    let rehome = Capped::new();
    rehome.write_archive(OLD, []);
    rehome.write("archive/outbox.json", format!(r#"{{"orderedItems":[{deep},{}]}}"#, note(OLD, 1, json!({}))));
    rehome.done("new --from archive").await;
    assert_eq!((rehome.items("post").await.len(), rehome.failures("post").await.len()), (2, 1));
}
