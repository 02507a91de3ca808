//! What is left of an old account after the Move.

use rehome_practice::Dialect;
use reqwest::redirect::Policy;
use serde_json::json;
use url::Url;

use crate::client::{OWN_ACCOUNT, STATUSES};
use crate::moving::{ORACLE, Scene};
use crate::portable::SCOPE;

/// Its client follows no redirect, since the oracle is not there.
async fn leaving(from: Dialect) -> Scene {
    let mut scene = Scene::new(from, Dialect::Mastodon).await;
    scene.old.http =
        reqwest::Client::builder().no_proxy().user_agent("Tests").redirect(Policy::none()).build().unwrap();
    scene
}

#[tokio::test]
async fn lola_shows_moved_to_signs_out_and_forwards_each_post() {
    let mut scene = leaving(Dialect::Lola).await;
    scene.old.token = scene.old.server.issue_token(SCOPE);
    let post = scene.old.server.snapshot().posts.remove(0);
    scene.finish().await;
    let old = &scene.old;
    assert_eq!(old.read_anonymously(&old.server.actor_id()).await.text("/movedTo"), scene.new.server.actor_id());
    assert_eq!((old.read("/users/wren/migration/content").await.status, old.server.token_count()), (401, 0));
    let account = old.server.snapshot();
    assert!(account.posts.is_empty() && account.follows.is_empty() && account.favourites.is_empty());
    let forwarded = Url::parse_with_params(ORACLE, [("redirect_ap_obj", &post.uri)]).unwrap();
    for address in [&post.uri, &post.url] {
        let answer = old.visit(address).await;
        assert_eq!((answer.status, answer.header("location")), (301, Some(forwarded.as_str())));
    }
    assert_eq!(old.visit("/users/wren/statuses/1").await.status, 404);
    assert_eq!(old.visit("/oauth/authorize").await.status, 410);
}

#[tokio::test]
async fn emissary_redirects_its_actor_its_posts_and_its_export() {
    let scene = leaving(Dialect::Emissary).await;
    let (old, post) = (&scene.old, scene.old.server.snapshot().posts.remove(0));
    scene.finish().await;
    let actor = old.server.actor_id();
    for (address, status, location) in [
        (actor.clone(), 308, scene.new.server.actor_id()),
        (post.url.clone(), 308, format!("{ORACLE}?url={}", post.url)),
        (format!("{actor}/export/emissary-stream"), 307, "/signout".to_owned()),
    ] {
        let answer = old.read(&address).await;
        assert_eq!((answer.status, answer.header("location")), (status, Some(location.as_str())));
    }
    let account = old.server.snapshot();
    assert!(account.posts.is_empty() && account.rules.is_empty() && old.server.token_count() == 0);
}

#[tokio::test]
async fn the_old_token_still_reads_posts_and_sees_moved_but_cannot_post() {
    for (dialect, own_account) in [(Dialect::Mastodon, 403), (Dialect::GoToSocial, 200)] {
        let scene = leaving(dialect).await;
        scene.finish().await;
        let old = &scene.old;
        assert_eq!(old.get(OWN_ACCOUNT).await.status, own_account);
        assert_eq!(old.get(&old.own("statuses")).await.text("/0/account/moved/acct"), scene.new.server.handle());
        assert_eq!(old.post(STATUSES, json!({"status": "Still here?"})).await.status, 403);
        assert!(scene.confirm().await.is_err());
    }
}
