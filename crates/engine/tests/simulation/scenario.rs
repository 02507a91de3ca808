//! The two accounts and the person's choices, from a number.

use std::fmt;
use std::io::Cursor;

use fastrand::Rng;
use rehome_practice::{Config, Dialect, EmissaryQuirks, Items, NewPost, Portability, Seed, Server, Visibility};
use reqwest::multipart::{Form, Part};
use reqwest::{Method, RequestBuilder};
use serde_json::{Value, json};

/// Seeds share a scenario in groups, so that one unbroken run serves as the measure of many.
pub const SEEDS_PER_SCENARIO: u64 = 5;

const SOURCES: [Dialect; 4] = [Dialect::Mastodon, Dialect::GoToSocial, Dialect::Lola, Dialect::Emissary];
const DESTINATIONS: [Dialect; 2] = [Dialect::GoToSocial, Dialect::Mastodon];
const AUDIENCES: [Visibility; 4] = [Visibility::Public, Visibility::Unlisted, Visibility::Private, Visibility::Direct];

pub struct Scenario {
    number: u64,
    old: Config,
    new: Config,
    old_is_locked: bool,
    new_is_locked: bool,
    /// Whether the person has already used the new account.
    new_is_lived_in: bool,
    pub choices: Vec<(&'static str, &'static str)>,
    pub has_second_move: bool,
}

impl Scenario {
    /// Any eight in a row cover every pair of dialects. The first eight make the most of the move.
    pub fn numbered(number: u64) -> Self {
        let mut rng = Rng::with_seed(number);
        let mut usually = || number < 8 || rng.u8(..4) > 0;
        let (source, destination) = (SOURCES[(number % 4) as usize], DESTINATIONS[(number / 4 % 2) as usize]);
        let portability = Portability {
            page_size: Some(if usually() { 4 } else { 20 }),
            items: if usually() { Items::Inline } else { Items::ByReference },
            content: usually(),
            expired_is_anonymous: !usually(),
            ..Portability::default()
        };
        let old = Config {
            portability: (source == Dialect::Lola).then_some(portability),
            emissary: EmissaryQuirks { mended_sign_in: usually(), ..EmissaryQuirks::default() },
            ..Config::new(source, Seed::Small)
        };
        let mut new = Config::new(destination, Seed::EmptyWithFollower);
        // So that the long post becomes a thread on either.
        new.limits.characters = 500;
        if destination == Dialect::Mastodon && !usually() {
            new.version = "4.6.0".to_owned();
        }
        let mut either = |usual, other| if usually() { usual } else { other };
        let choices = vec![
            ("posts", either("all", "pinned")),
            (
                "profile",
                if number.is_multiple_of(2) { either("overwrite", "skip") } else { either("fill", "overwrite") },
            ),
            ("replies", either("yes", "no")),
            ("filters", either("yes", "no")),
        ];
        let old_is_locked = source != Dialect::Emissary && usually() && number % 3 != 2;
        Self {
            number,
            old,
            new,
            old_is_locked,
            new_is_locked: !usually(),
            new_is_lived_in: usually(),
            choices,
            has_second_move: !number.is_multiple_of(3),
        }
    }

    pub fn chooses(&self, key: &str, value: &str) -> bool {
        self.choices.contains(&(key, value))
    }

    /// The old server and the new.
    pub async fn start(&self) -> [Server; 2] {
        let old = Server::start(self.old.clone()).await.unwrap();
        let new = Server::start(self.new.clone()).await.unwrap();
        self.write_more_posts(&old);
        old.set_locked(self.old_is_locked);
        new.set_locked(self.new_is_locked);
        if self.new_is_lived_in {
            move_in(&new).await;
        }
        new.clear_records();
        new.keep_history();
        [old, new]
    }

    /// Threads of any shape, whose audience changes along the way.
    fn write_more_posts(&self, old: &Server) {
        let mut rng = Rng::with_seed(!self.number);
        let mut parents: Vec<_> = old.snapshot().posts.into_iter().map(|post| post.id).collect();
        for day in 10..rng.u8(11..=14) {
            let post = old.add_post(NewPost {
                visibility: AUDIENCES[rng.usize(..AUDIENCES.len())],
                parent: rng.choice(&parents).filter(|_| rng.bool()).cloned(),
                created_at: Some(format!("2021-05-{day}T10:00:00Z").parse().unwrap()),
                ..format!("Day {day}: pumped her out again.").as_str().into()
            });
            parents.push(post.id);
        }
        old.add_post(on_day(20, Visibility::Public, "she is for sale."));
        old.add_post(on_day(21, Visibility::Public, "a tpyo."));
    }

    /// What the person does on the old account after the copy.
    pub fn live_on(&self, old: &Server) {
        let posts = old.snapshot().posts;
        let id_of = |day: &str| &posts.iter().find(|post| post.text.contains(day)).unwrap().id;
        old.delete_post(id_of("Day 20:"));
        old.edit_post(id_of("Day 21:"), "Day 21: a typo, mended.");
        old.set_locked(self.old.dialect != Dialect::Emissary);
        old.add_post(NewPost { parent: Some(id_of("Day 21:").clone()), ..on_day(22, Visibility::Public, "launched.") });
        // Otherwise nothing but the lock itself calls for locking the new account.
        if self.number % 5 != 3 {
            old.add_post(on_day(23, Visibility::Private, "just between us."));
        }
    }

    /// What only the second move will copy.
    pub fn write_once_more(&self, old: &Server) {
        old.add_post(on_day(24, Visibility::Private, "for friends, a last word."));
    }
}

impl fmt::Display for Scenario {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{:?} to {:?}", self.old.dialect, self.new.dialect)
    }
}

fn on_day(day: u8, visibility: Visibility, words: &str) -> NewPost {
    let created_at = Some(format!("2021-05-{day}T10:00:00Z").parse().unwrap());
    NewPost { visibility, created_at, ..format!("Day {day}: {words}").as_str().into() }
}

/// Gives the new account things of the person's own, some of which the old account has too.
async fn move_in(new: &Server) {
    let client = reqwest::Client::builder().no_proxy().tls_certs_only([]).build().unwrap();
    let token = new.issue_token("read write");
    let to = |method, path: &str| client.request(method, format!("{}/api/{path}", new.url())).bearer_auth(&token);
    let send = async |request: RequestBuilder| -> Value {
        request.send().await.unwrap().error_for_status().unwrap().json().await.unwrap()
    };
    let mut png = Cursor::new(Vec::new());
    let stripes = image::RgbImage::from_fn(16, 16, |x, _| image::Rgb([if x % 8 < 4 { 255 } else { 0 }, 0, 90]));
    stripes.write_to(&mut png, image::ImageFormat::Png).unwrap();
    let avatar = Part::bytes(png.into_inner()).file_name("me.png").mime_str("image/png").unwrap();
    let profile = Form::new().text("display_name", "Wren, new here").part("avatar", avatar);
    send(to(Method::PATCH, "v1/accounts/update_credentials").multipart(profile)).await;
    for (handle, verb) in [("deals@bargains.example", "block"), ("ruben@newquay.example", "follow")] {
        let found = send(to(Method::GET, &format!("v2/search?q=@{handle}&resolve=true&type=accounts"))).await;
        let account = found["accounts"].as_array().unwrap().iter().find(|it| it["acct"] == handle).unwrap();
        send(to(Method::POST, &format!("v1/accounts/{}/{verb}", account["id"].as_str().unwrap()))).await;
    }
    send(to(Method::POST, "v1/lists").json(&json!({ "title": "Neighbours" }))).await;
    new.add_post("Trying out the new place.");
}
