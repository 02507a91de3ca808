//! A new account naming an old one.

use rehome_practice::{Dialect, EmissaryQuirks, Seed};
use serde_json::json;

use crate::client::{Client, OWN_ACCOUNT};
use crate::emissary;

const ALIAS: &str = "/api/v1/accounts/alias";
const EARLIER: &str = "https://workshop.example/users/tomas";

#[tokio::test]
async fn gotosocial_adds_the_aliases_that_it_can_read_and_clears_them_all_at_once() {
    let old = Client::start(Dialect::GoToSocial, Seed::Empty).await;
    let new = Client::start(Dialect::GoToSocial, Seed::Empty).await;
    let set = async |uris: &[&str]| new.post(ALIAS, json!({"also_known_as_uris": uris})).await.status;
    assert_eq!(set(&[&old.server.handle()]).await, 400);
    assert_eq!(set(&[EARLIER, &format!("{}/users/nobody", old.server.url())]).await, 422);
    assert!(new.server.snapshot().aliases.is_empty());
    assert_eq!((set(&[EARLIER]).await, set(&[&old.server.profile_url()]).await), (200, 200));
    let shown = new.get(OWN_ACCOUNT).await.body["source"]["also_known_as_uris"].take();
    assert_eq!(shown, json!([EARLIER, old.server.actor_id()]));
    assert_eq!(set(&[]).await, 200);
    assert!(new.get(OWN_ACCOUNT).await.body["source"].get("also_known_as_uris").is_none());
}

#[tokio::test]
async fn mastodon_takes_an_alias_on_its_page_and_shows_it_on_its_actor() {
    let old = Client::start(Dialect::Lola, Seed::Empty).await;
    let new = Client::start(Dialect::Mastodon, Seed::Empty).await;
    assert_eq!(new.submit("/settings/aliases", &[("acct", "walter@sunken.example")]).await.status, 422);
    let page = new.submit("/settings/aliases", &[("acct", &old.server.handle())]).await;
    assert!(page.text("").contains(&old.server.handle()));
    let actor = new.read_anonymously(&new.server.actor_id()).await;
    assert_eq!(actor.body["alsoKnownAs"], json!([old.server.actor_id()]));
    assert!(actor.text("/publicKey/publicKeyPem").starts_with("-----BEGIN PUBLIC KEY-----"));
    new.submit("/settings/aliases/remove", &[("actor", &old.server.actor_id())]).await;
    assert!(new.server.snapshot().aliases.is_empty() && new.server.records().writes.is_empty());
}

#[tokio::test]
async fn emissary_keeps_an_alias_to_itself() {
    for publishes_alias in [false, true] {
        let new = emissary::start(Seed::Empty, EmissaryQuirks { publishes_alias, ..EmissaryQuirks::default() }).await;
        new.server.add_alias(EARLIER);
        assert_eq!(new.read(&new.server.actor_id()).await.body.get("alsoKnownAs").is_some(), publishes_alias);
    }
}
