//! What both dialects accept as a destination.

use rehome_practice::{Cause, Config, Dialect, Limits, Seed};
use reqwest::Method;
use reqwest::multipart::{Form, Part};
use serde_json::json;

use crate::client::{Client, DIALECTS, STATUSES, png, send};

const UPDATE: &str = "/api/v1/accounts/update_credentials";

#[tokio::test]
async fn a_profile_can_be_changed_and_put_back() {
    for dialect in DIALECTS {
        let client = Client::start(dialect, Seed::Empty).await;
        let before = client.server.snapshot();
        let form = Form::new()
            .text("display_name", "Wren")
            .text("fields_attributes[0][name]", "Boat")
            .text("fields_attributes[0][value]", "Marigold")
            .text("source[language]", "pt")
            .part("avatar", Part::bytes(png()).file_name("avatar.png"));
        assert_eq!(send(client.request(Method::PATCH, UPDATE).multipart(form)).await.status, 200);
        let profile = client.server.snapshot().profile;
        assert_eq!(profile.fields, [("Boat".into(), "Marigold".into())]);
        assert_eq!(profile.default_language, "pt");
        assert_eq!(profile.avatar.unwrap().dimensions, Some((64, 48)));

        send(
            client
                .request(Method::PATCH, UPDATE)
                .form(&[("display_name", before.profile.display_name.as_str()), ("source[language]", "en")]),
        )
        .await;
        send(
            client.request(Method::PATCH, UPDATE).json(&json!({"fields_attributes": {"0": {"name": "", "value": ""}}})),
        )
        .await;
        let restored = client.delete("/api/v1/profile/avatar").await;
        assert_eq!(client.visit(restored.text("/avatar")).await.status, 200);
        assert_eq!(client.server.snapshot(), before);
    }
}

#[tokio::test]
async fn posts_marks_mutes_and_filters_can_be_undone() {
    for dialect in DIALECTS {
        let client = Client::start(dialect, Seed::Empty).await;
        let before = client.server.snapshot();
        let own = client.post(STATUSES, json!({"status": "mine"})).await;
        let found = client.get("/api/v2/search?q=https://workshop.example/@tomas/1&resolve=true").await;
        let (own, other) = (own.text("/id"), found.text("/statuses/0/id"));
        let gary = client.resolve("gary@loud.example").await;
        let actions = [
            ("statuses", own, "pin"),
            ("statuses", other, "bookmark"),
            ("accounts", &gary, "mute"),
            ("accounts", &gary, "block"),
        ];
        for (collection, id, action) in actions {
            assert_eq!(client.act(collection, id, action).await.status, 200);
        }
        assert_eq!(client.act("statuses", own, "pin").await.status, 422);
        let filter = client.post("/api/v2/filters", json!({"title": "f", "context": ["home"]})).await;
        let during = client.server.snapshot();
        assert_eq!(during.bookmarks, ["https://workshop.example/users/tomas/statuses/1"]);
        assert_eq!(during.blocks, ["gary@loud.example"]);
        assert_eq!((during.pins.len(), during.mutes.len(), during.filters.len()), (1, 1, 1));

        for (collection, id, action) in actions {
            assert_eq!(client.act(collection, id, &format!("un{action}")).await.status, 200);
        }
        client.delete(&format!("/api/v2/filters/{}", filter.text("/id"))).await;
        client.delete(&format!("{STATUSES}/{own}")).await;
        assert_eq!(client.server.snapshot(), before);
        let records = client.server.records();
        assert_eq!((records.notifications.len(), records.told_of_blocks.len()), (0, 1));
    }
}

#[tokio::test]
async fn whatever_would_notify_someone_is_recorded() {
    for dialect in DIALECTS {
        let client = Client::start(dialect, Seed::EmptyWithFollower).await;
        let found = client.get("/api/v2/search?q=https://workshop.example/@tomas/1&resolve=true").await;
        client.post(STATUSES, json!({"status": "hi @tomas@workshop.example", "visibility": "direct"})).await;
        client.act("statuses", found.text("/statuses/0/id"), "favourite").await;
        client.act("statuses", found.text("/statuses/0/id"), "reblog").await;
        client.act("accounts", found.text("/statuses/0/account/id"), "follow").await;
        let records = client.server.records();
        let causes: Vec<Cause> = records.notifications.iter().map(|contact| contact.cause).collect();
        assert_eq!(causes, [Cause::Mention, Cause::Favourite, Cause::Boost, Cause::Follow]);
        assert!(records.notifications.iter().all(|contact| contact.account == "tomas@workshop.example"));
        assert_eq!(records.deliveries.len(), 1, "only the boost reaches the follower");
        assert_eq!(records.writes[0].params["visibility"], "direct");
    }
}

#[tokio::test]
async fn a_block_cuts_follows_both_ways_for_good() {
    let client = Client::start(Dialect::GoToSocial, Seed::LivedIn).await;
    let tomas = client.resolve("tomas@workshop.example").await;
    client.act("accounts", &tomas, "block").await;
    let relationship = client.act("accounts", &tomas, "unblock").await.body;
    assert_eq!((&relationship["following"], &relationship["followed_by"]), (&json!(false), &json!(false)));
    assert_eq!(
        client.server.snapshot().lists[0].members,
        ["otto@workshop.example", "ines@tidepool.example", "ruben@oldquay.example"]
    );
}

#[tokio::test]
async fn overridden_limits_are_advertised_and_enforced() {
    for (dialect, refused) in [(Dialect::Mastodon, 422), (Dialect::GoToSocial, 400)] {
        let limits =
            Limits { characters: 10, files_per_post: 1, image_bytes: png().len(), alt_text: 3, ..Limits::of(dialect) };
        let client = Client::with(Config { limits, ..Config::new(dialect, Seed::Empty) }).await;
        assert_eq!(client.get("/api/v2/instance").await.body["configuration"]["statuses"]["max_characters"], 10);
        assert_eq!(client.post(STATUSES, json!({"status": "12345", "spoiler_text": "12345"})).await.status, 200);
        assert_eq!(client.post(STATUSES, json!({"status": "123456", "spoiler_text": "12345"})).await.status, refused);
        assert_eq!(client.upload(png(), &[("description", "four")]).await.status, refused);
        assert_eq!(client.upload([png(), vec![0]].concat(), &[]).await.status, refused);
        let (first, second) = (client.upload(png(), &[]).await, client.upload(png(), &[]).await);
        assert_eq!(
            client.post(STATUSES, json!({"media_ids": [first.text("/id"), second.text("/id")]})).await.status,
            refused
        );
        assert_eq!(client.server.records().unattached_media, 2);
    }
}
