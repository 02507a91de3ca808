//! The lived-in account, read as a source.

use rehome_practice::{Config, Dialect, NewPost, Seed, Visibility};
use reqwest::Method;
use serde_json::Value;
use sha2::{Digest, Sha256};

use crate::client::{Client, DIALECTS};

#[tokio::test]
async fn paging_yields_every_post_once_and_newest_first() {
    for dialect in DIALECTS {
        let client = Client::with(Config { extra_posts: 50, ..Config::new(dialect, Seed::LivedIn) }).await;
        let snapshot = client.server.snapshot();
        let listed = client.all_pages(&client.own("statuses?limit=40")).await;
        assert!(listed.iter().map(|post| post["created_at"].as_str()).rev().is_sorted());
        let (boosts, posts): (Vec<&Value>, Vec<&Value>) = listed.iter().partition(|post| post["reblog"].is_object());
        assert_eq!(boosts.len(), snapshot.boosts.len());
        assert!(posts.len() > 160);
        assert!(
            posts.iter().map(|post| post["id"].as_str().unwrap()).eq(snapshot.posts.iter().rev().map(|post| &post.id))
        );
    }
}

#[tokio::test]
async fn min_id_continues_upwards_and_since_id_starts_from_the_top() {
    let client = Client::with(Config { extra_posts: 6, ..Config::new(Dialect::Mastodon, Seed::Empty) }).await;
    let ids: Vec<String> = client.server.snapshot().posts.into_iter().map(|post| post.id).collect();
    for (cursor, newest) in [("min_id", &ids[2]), ("since_id", &ids[5])] {
        let page = client.get(&client.own(&format!("statuses?limit=2&{cursor}={}", ids[0]))).await;
        assert_eq!(page.text("/0/id"), newest);
    }
    let crossed = client.get(&client.own(&format!("statuses?min_id={}&max_id={}", ids[4], ids[1]))).await;
    assert!(crossed.items().is_empty());
}

#[tokio::test]
async fn every_collection_is_filled_and_lists_what_the_snapshot_holds() {
    for dialect in DIALECTS {
        let client = Client::start(dialect, Seed::LivedIn).await;
        let account = client.server.snapshot();
        let mut collections = vec![
            (client.own("following"), account.follows.len()),
            (client.own("followers"), account.followers.len()),
            ("/api/v1/follow_requests".into(), account.follow_requests.len()),
            ("/api/v1/blocks".into(), account.blocks.len()),
            ("/api/v1/mutes".into(), account.mutes.len()),
            ("/api/v1/bookmarks".into(), account.bookmarks.len()),
            ("/api/v1/favourites".into(), account.favourites.len()),
            ("/api/v1/lists".into(), account.lists.len()),
            ("/api/v2/filters".into(), account.filters.len()),
            ("/api/v1/followed_tags".into(), account.followed_tags.len()),
        ];
        if dialect == Dialect::Mastodon {
            collections.push(("/api/v1/domain_blocks".into(), account.domain_blocks.len()));
            collections.push(("/api/v1/featured_tags".into(), account.featured_tags.len()));
            collections.push(("/api/v1/endorsements".into(), account.endorsements.len()));
        }
        for (path, count) in collections {
            assert_ne!(count, 0, "{path}");
            assert_eq!(client.all_pages(&format!("{path}?limit=2")).await.len(), count, "{path}");
        }
        assert_eq!(client.get(&client.own("statuses?pinned=true")).await.items().len(), 3);
    }
}

#[tokio::test]
async fn a_reply_never_predates_its_parent_and_every_mention_resolves() {
    let client = Client::start(Dialect::Mastodon, Seed::LivedIn).await;
    for post in client.server.snapshot().posts {
        assert_eq!(
            post.source.contains(".example ") || post.source.contains("@juniper"),
            !post.mentions.is_empty(),
            "{}",
            post.source
        );
        if let Some(parent) = post.parent {
            let parent = client.get(&format!("/api/v1/statuses/{parent}")).await;
            assert!(
                parent.text("/created_at").parse::<jiff::Timestamp>().unwrap() < post.created_at,
                "{}",
                post.source
            );
        }
    }
}

#[tokio::test]
async fn a_picture_downloads_without_a_token_and_matches_its_hash() {
    for dialect in DIALECTS {
        let client = Client::start(dialect, Seed::LivedIn).await;
        let post = client.server.snapshot().posts.into_iter().find(|post| !post.media.is_empty()).unwrap();
        let status = client.get(&format!("/api/v1/statuses/{}", post.id)).await;
        let download = client.anonymous(Method::GET, status.text("/media_attachments/0/url")).send().await.unwrap();
        assert_eq!(hex::encode(Sha256::digest(download.bytes().await.unwrap())), post.media[0].sha256);
    }
}

#[tokio::test]
async fn a_post_that_the_owner_adds_is_listed_but_not_recorded() {
    let client = Client::start(Dialect::Mastodon, Seed::EmptyWithFollower).await;
    let post = client.server.add_post(NewPost { visibility: Visibility::Private, ..NewPost::from("one more") });
    assert_eq!(client.get(&client.own("statuses")).await.text("/0/id"), post.id);
    assert!(client.visit(&client.own("statuses")).await.items().is_empty());
    let records = client.server.records();
    assert!(records.writes.is_empty() && records.deliveries.is_empty());
}
