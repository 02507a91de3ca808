//! GoToSocial's quirks, beyond those in the recording.

use jiff::{SignedDuration, Timestamp};
use rehome_practice::{Backdating, Dialect, Seed};
use serde_json::{Value, json};

use crate::client::{Answer, Client, OWN_ACCOUNT, PAST, STATUSES, png};

async fn start() -> Client {
    Client::start(Dialect::GoToSocial, Seed::EmptyWithFollower).await
}

async fn post_at(client: &Client, time: impl Into<Value>) -> Answer {
    client.post(STATUSES, json!({"status": "old news", "scheduled_at": time.into()})).await
}

#[tokio::test]
async fn backdating_is_silent_unless_it_is_off_or_ignored() {
    let client = start().await;
    assert_eq!(post_at(&client, PAST).await.text("/created_at"), PAST);
    client.server.set_backdating(Backdating::Off);
    assert_eq!(post_at(&client, PAST).await.status, 403);
    assert_eq!(client.server.records().deliveries, []);

    client.server.set_backdating(Backdating::Ignored);
    assert_ne!(post_at(&client, PAST).await.text("/created_at"), PAST);
    assert_eq!(client.server.records().deliveries.len(), 1);
}

#[tokio::test]
async fn dates_outside_the_past_make_no_post() {
    let client = start().await;
    let in_minutes = |minutes| (Timestamp::now() + SignedDuration::from_mins(minutes)).to_string();
    assert_eq!(post_at(&client, "1970-01-01T00:00:00Z").await.status, 406);
    assert_eq!(post_at(&client, "last Tuesday").await.status, 400);
    assert_eq!(post_at(&client, in_minutes(4)).await.status, 422);
    assert!(post_at(&client, in_minutes(60)).await.body["scheduled_at"].is_string());
    let account = client.server.snapshot();
    assert_eq!((account.posts.len(), account.scheduled.len()), (0, 1));
}

#[tokio::test]
async fn a_reply_to_someone_else_cannot_be_backdated() {
    let client = start().await;
    let found = client.get("/api/v2/search?q=https://workshop.example/@tomas/1&resolve=true").await;
    let reply = json!({"status": "yes", "scheduled_at": PAST, "in_reply_to_id": found.text("/statuses/0/id")});
    assert_eq!(client.post(STATUSES, reply).await.status, 403);
}

#[tokio::test]
async fn ids_bracket_a_millisecond_while_the_count_falls_behind() {
    let client = start().await;
    for time in ["2021-03-04T05:06:07.122Z", PAST, PAST, "2021-03-04T05:06:07.124Z"] {
        post_at(&client, time).await;
    }
    let bracket = "statuses?min_id=01EZXT1YMK0000000000000000&max_id=01EZXT1YMM0000000000000000";
    let page = client.get(&client.own(bracket)).await;
    assert_eq!(page.items().iter().map(|post| &post["created_at"]).collect::<Vec<_>>(), [PAST, PAST]);
    assert!(client.get(OWN_ACCOUNT).await.body["statuses_count"].as_u64().unwrap() < 4);
}

#[tokio::test]
async fn markdown_is_rendered_with_its_traps() {
    let client = start().await;
    let cases = [
        ("one\ntwo\n\nthree", "<p>one<br>two</p><p>three</p>"),
        (r"\@juniper \#tag \*a\* \\ \<b\>", r"<p>@juniper #tag *a* \ &lt;b></p>"),
        (r"*a*\@juniper", "<p><em>a</em>@juniper</p>"),
        (r"https\:\/\/a\.example", "<p>https://a.example</p>"),
        ("a   b&nbsp;c<br>d", "<p>a b\u{a0}c<br>d</p>"),
        (r"    a\.b", "<pre><code>a\\.b\n</code></pre>"),
        ("喝#茶 #123 #tag😀", "<p>喝#茶 #123 #tag😀</p>"),
    ];
    for (source, html) in cases {
        let post = client
            .post(STATUSES, json!({"status": source, "content_type": "text/markdown", "scheduled_at": PAST}))
            .await;
        assert_eq!(post.text("/content"), html, "{source}");
    }
    client.post(STATUSES, json!({"status": r"#snake_case\. #a·b", "content_type": "text/markdown"})).await;
    assert_eq!(client.server.snapshot().posts.last().unwrap().tags, ["snake_case", "a"]);
}

#[tokio::test]
async fn warnings_and_alt_text_lose_what_looks_like_html() {
    let client = start().await;
    let upload = client.upload(png(), &[("description", "a <boat> & 1 < 2")]).await;
    assert_eq!(upload.text("/description"), "a  & 1 < 2");
    let cases = [
        ("text/markdown", "*big* <boat> & 1 < 2", "big & 1 < 2"),
        ("text/markdown", r"my \<boat\> end", "my <boat end"),
        ("text/markdown", "#tag https://a.example/x", "#tag https://a.example/x <https://a.example/x>"),
        ("text/markdown", r"see https\:\/\/a\.example", "see https://a.example"),
        ("text/plain", r"x > \*y\*", "x *y*"),
    ];
    for (content_type, sent, shown) in cases {
        let post = json!({"status": "x", "spoiler_text": sent, "content_type": content_type});
        assert_eq!(client.post(STATUSES, post).await.text("/spoiler_text"), shown);
    }
}

#[tokio::test]
async fn a_language_tag_comes_back_in_canonical_case() {
    let post = start().await.post(STATUSES, json!({"status": "x", "language": "ZH_cn"})).await;
    assert_eq!(post.text("/language"), "zh-CN");
}

#[tokio::test]
async fn a_hide_filter_on_profiles_hides_the_owners_own_posts() {
    let client = start().await;
    post_at(&client, PAST).await;
    let filter = json!({"title": "f", "context": ["account"], "filter_action": "hide", "keywords_attributes": [{"keyword": "news"}]});
    assert_eq!(client.post("/api/v2/filters", filter.clone()).await.status, 200);
    assert_eq!(client.post("/api/v2/filters", filter).await.status, 409);
    let page = client.get(&client.own("statuses")).await;
    assert!(page.items().is_empty() && page.next_page().is_some());
}

#[tokio::test]
async fn featured_tags_are_read_only_and_endorsements_absent() {
    let client = start().await;
    assert_eq!(client.get("/api/v1/featured_tags").await.body, json!([]));
    assert_eq!(client.post("/api/v1/featured_tags", json!({"name": "boats"})).await.status, 405);
    assert_eq!(client.get("/api/v1/endorsements").await.status, 404);
}
