//! Moves that must not be believed, signed here without any of the servers' own code.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use jiff::fmt::rfc2822::DateTimePrinter;
use jiff::{SignedDuration, Timestamp};
use rehome_practice::{Dialect, Objection};
use rsa::PrivateKey;
use rsa::pkcs8::{EncodePublicKey, LineEnding};
use rsa::sha2::{Digest, Sha256};
use serde_json::json;

use crate::client::send;
use crate::moving::Scene;

#[derive(Clone)]
struct Letter<'a> {
    key: &'a PrivateKey,
    key_id: String,
    date: Timestamp,
    signed_body: String,
    sent_body: String,
}

impl Letter<'_> {
    async fn post(&self, scene: &Scene, origin: &str, host: &str, path: &str) {
        let date = DateTimePrinter::new().timestamp_to_rfc9110_string(&self.date).unwrap();
        let digest = format!("SHA-256={}", STANDARD.encode(Sha256::digest(&self.signed_body)));
        let text = format!("(request-target): post {path}\nhost: {host}\ndate: {date}\ndigest: {digest}");
        let signature = format!(
            r#"keyId="{}",headers="(request-target) host date digest",signature="{}""#,
            self.key_id,
            STANDARD.encode(self.key.pkcs1v15_sign::<Sha256>(text.as_bytes()).unwrap()),
        );
        let request = scene.new.http.post(format!("{origin}{path}")).body(self.sent_body.clone());
        let request = request.header("host", host).header("date", date).header("digest", digest);
        send(request.header("signature", signature)).await;
    }

    /// What a follower and the new server each hold against it.
    async fn objections(&self, scene: &Scene) -> [Option<Objection>; 2] {
        let (neighbourhood, new) = (&scene.neighbourhood, &scene.new.server);
        self.post(scene, neighbourhood.url(), "workshop.example", "/users/tomas/inbox").await;
        self.post(scene, new.url(), new.url().trim_start_matches("http://"), "/users/wren/inbox").await;
        [neighbourhood.records(), new.records().moves_received].map(|records| records.last().unwrap().refusal)
    }
}

#[tokio::test]
async fn only_a_fresh_whole_and_genuine_move_to_an_alias_is_followed() {
    let scene = Scene::new(Dialect::Lola, Dialect::Mastodon).await;
    let [key, other_key] = [(); 2].map(|()| PrivateKey::new(&mut rand::rng(), 2048).unwrap());
    let actor = format!("{}/_practice/files/actor", scene.old.server.url());
    let key_id = format!("{actor}#main-key");
    let pem = key.to_public_key().to_public_key_pem(LineEnding::LF).unwrap();
    let document = json!({"id": actor, "publicKey": {"id": key_id, "owner": actor, "publicKeyPem": pem}});
    scene.old.server.host_file("actor", "application/activity+json", document.to_string());
    let target = scene.new.server.actor_id();
    let move_of = |who: &str| json!({"type": "Move", "actor": who, "object": who, "target": target}).to_string();
    let genuine =
        Letter { key: &key, key_id, date: Timestamp::now(), signed_body: move_of(&actor), sent_body: move_of(&actor) };
    assert_eq!(genuine.objections(&scene).await, [Some(Objection::NoAlias); 2]);

    let victim = scene.old.server.actor_id();
    scene.new.server.add_alias(&actor);
    scene.new.server.add_alias(&victim);
    let changed = || genuine.clone();
    for (letter, objection) in [
        (Letter { sent_body: move_of(&victim), ..changed() }, Objection::WrongDigest),
        (Letter { key: &other_key, ..changed() }, Objection::WrongSignature),
        (Letter { key_id: format!("{actor}#other-key"), ..changed() }, Objection::UnknownKey),
        (Letter { date: Timestamp::now() - SignedDuration::from_hours(13), ..changed() }, Objection::StaleDate),
        (Letter { signed_body: move_of(&victim), sent_body: move_of(&victim), ..changed() }, Objection::NotTheSigner),
    ] {
        assert_eq!(letter.objections(&scene).await, [Some(objection); 2]);
    }
    assert!(scene.new.server.snapshot().followers.is_empty());

    assert_eq!(genuine.objections(&scene).await, [None; 2]);
    assert_eq!(scene.new.server.snapshot().followers, ["tomas@workshop.example"]);
}
