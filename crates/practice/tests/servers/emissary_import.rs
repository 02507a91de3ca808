//! One Emissary importing from another.

use std::collections::BTreeSet;

use rehome_practice::{
    Config, Dialect, EmissaryQuirks, PostSnapshot, Seed, Spoil, Withheld, import_on_emissary, undo_import_on_emissary,
};
use serde_json::json;

use crate::client::Client;
use crate::emissary::{mended, records, start};

fn page(client: &Client) -> String {
    format!("{}/@me/settings/import", client.server.url())
}

async fn import(new: &Client) -> Client {
    let old = start(Seed::LivedIn, mended()).await;
    import_on_emissary(&page(new), &old.server.handle()).await.unwrap();
    old
}

/// What an import is to keep. A draft has no date of its own.
fn essence(post: &PostSnapshot) -> serde_json::Value {
    let date = (post.withheld != Some(Withheld::Draft)).then_some(post.created_at);
    json!([post.title, post.html, post.withheld, post.visibility, post.media, date])
}

#[tokio::test]
async fn an_import_keeps_posts_but_not_the_profile_and_can_be_undone() {
    let new = start(Seed::Empty, EmissaryQuirks { publishes_alias: true, ..mended() }).await;
    let empty = new.server.snapshot();
    let old = import(&new).await;
    let (before, after) = (old.server.snapshot(), new.server.snapshot());
    assert!(before.posts.iter().map(essence).eq(after.posts.iter().map(essence)));
    assert_eq!((&after.profile, &after.lists, &after.rules), (&empty.profile, &before.lists, &before.rules));
    assert!(records(&new, "following").await.iter().all(|following| following["Status"] == "IMPORT-PENDING"));
    assert_eq!((records(&new, "privilege").await.len(), records(&new, "product").await.len()), (1, 0));
    assert_eq!(new.read(&new.server.actor_id()).await.text("/alsoKnownAs/0"), old.server.actor_id());

    let started = &old.server.records().migrations_started[0];
    assert_eq!(started.actor, new.server.actor_id());
    let forwarded = format!("{}?url={}", started.oracle, before.posts[0].url);
    assert!(new.visit(&forwarded).await.text("").contains(&after.posts[0].url));
    assert!(old.server.records().writes.is_empty() && new.server.records().writes.is_empty());

    undo_import_on_emissary(&page(&new)).await.unwrap();
    assert_eq!((new.server.snapshot(), new.server.records().unattached_media), (empty, 0));
    assert_eq!(new.visit(&forwarded).await.status, 404);
}

#[tokio::test]
async fn sign_in_fails_unless_both_servers_are_mended() {
    for (source, destination) in [(mended(), EmissaryQuirks::default()), (EmissaryQuirks::default(), mended())] {
        let (old, new) = (start(Seed::Empty, source).await, start(Seed::Empty, destination).await);
        let error = import_on_emissary(&page(&new), &old.server.handle()).await.unwrap_err();
        assert!(error.to_string().contains("AUTHORIZATION-ERROR"), "{error}");
        assert!(old.server.grants().is_empty());
    }
}

#[tokio::test]
async fn each_spoil_damages_another_post_and_all_of_it_survives_a_restart() {
    let directory = tempfile::tempdir().unwrap();
    let state_dir = Some(directory.path().into());
    let config = Config { state_dir, emissary: mended(), ..Config::new(Dialect::Emissary, Seed::Empty) };
    let new = Client::portable(config.clone()).await;
    let old = import(&new).await;
    let ways = [Spoil::DropPost, Spoil::DropFile, Spoil::ChangeText, Spoil::ChangeDate, Spoil::MakePublic];
    let spoiled: BTreeSet<_> = ways.map(|how| new.server.spoil_import(how).unwrap()).into();
    let account = new.server.snapshot();
    let copies: Vec<_> = account.posts.iter().map(essence).collect();
    let damaged = old.server.snapshot().posts.into_iter().filter(|post| !copies.contains(&essence(post)));
    assert_eq!((spoiled.len(), damaged.map(|post| post.url).collect::<BTreeSet<_>>()), (ways.len(), spoiled));

    new.server.stop().await;
    let restarted = Client::portable(config).await;
    assert_eq!(restarted.server.snapshot(), account);
    assert!(restarted.visit(&page(&restarted)).await.text("").contains("REVIEWING"));
}
