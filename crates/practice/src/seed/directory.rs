//! The rest of the fictional Fediverse, the same on every practice server, so
//! that what one account refers to can be resolved from another.

use jiff::{SignedDuration, Timestamp};

use crate::text;
use crate::world::{Id, Person, Post, Visibility, World};

/// The only other account on the server itself.
pub const NEIGHBOUR: &str = "juniper";

pub const INES: &str = "ines@tidepool.example";
pub const TOMAS: &str = "tomas@workshop.example";
pub const AMARA: &str = "amara@allotments.example";
pub const HARU: &str = "haru@umibe.example";
pub const LAYLA: &str = "layla@mina.example";
pub const OTTO: &str = "otto@workshop.example";
/// Approves each follower.
pub const MAEVE: &str = "maeve@quiet.example";
pub const PRIYA: &str = "priya@stargazers.example";
pub const FERRY: &str = "ferry@saltmere.example";
pub const LIBRARY: &str = "library@saltmere.example";
pub const NOOR: &str = "noor@allotments.example";
pub const BASTIAN: &str = "bastian@tidepool.example";
pub const ELSPETH: &str = "elspeth@quiet.example";
pub const KOFI: &str = "kofi@stargazers.example";
pub const GARY: &str = "gary@loud.example";
pub const DEALS: &str = "deals@bargains.example";
pub const SCORES: &str = "scores@matchday.example";
pub const HOT_TAKES: &str = "hottakes@loud.example";
/// Has moved once.
pub const RUBEN: &str = "ruben@oldquay.example";
const RUBEN_NOW: &str = "ruben@newquay.example";
/// Has moved twice.
pub const SIGRID: &str = "sigrid@firstlight.example";
const SIGRID_LATER: &str = "sigrid@halfway.example";
const SIGRID_NOW: &str = "sigrid@lastport.example";
/// His server is gone.
pub const WALTER: &str = "walter@sunken.example";

const MOVES: [(&str, &str); 3] = [(RUBEN, RUBEN_NOW), (SIGRID, SIGRID_LATER), (SIGRID_LATER, SIGRID_NOW)];

/// Innocent people whose handles resemble others. Every server knows them, so
/// they turn up in a fuzzy search.
const LOOKALIKES: [(&str, &str); 4] = [
    ("gary@gardens.example", "Gary (the nice one)"),
    ("ines_b@tidepool.example", "Inès B."),
    ("ruben_b@newquay.example", "Ruben B."),
    ("walter@sunkengarden.example", "Another Walter"),
];

const PEOPLE: [(&str, &str); 25] = [
    (NEIGHBOUR, "Juniper Vale"),
    (INES, "Inês Maré"),
    (TOMAS, "Tomas Birch"),
    (AMARA, "Amara Greenhand"),
    (HARU, "はる"),
    (LAYLA, "ليلى"),
    (OTTO, "Otto Hobel"),
    (MAEVE, "Maeve"),
    (PRIYA, "Priya Looks Up"),
    (FERRY, "Saltmere Ferry"),
    (LIBRARY, "Saltmere Library"),
    (NOOR, "Noor"),
    (BASTIAN, "Bastian Reed"),
    (ELSPETH, "Elspeth"),
    (KOFI, "Kofi Nightjar"),
    (GARY, "Gary, Actually"),
    (DEALS, "Unmissable Deals"),
    (SCORES, "Every Score, Live"),
    (HOT_TAKES, "Hot Takes Daily"),
    (RUBEN, "Ruben Oakum"),
    (RUBEN_NOW, "Ruben Oakum"),
    (SIGRID, "Sigrid Wanders"),
    (SIGRID_LATER, "Sigrid Wanders"),
    (SIGRID_NOW, "Sigrid Wanders"),
    (WALTER, "Walter Plimsoll"),
];

/// Author, days after the start of 2016, and text. The post at index `n` has
/// the address `https://host/@user/{n + 1}`.
pub const POSTS: [(&str, i64, &str); 12] = [
    (TOMAS, 150, "What is the one tool that you would rescue from a burning shed?"),
    (AMARA, 480, "Slug advice, all of it: go out at dusk with a torch and no mercy."),
    (INES, 900, "Found a sea hare in the big pool today. It inked me. I regret nothing."),
    (LIBRARY, 1200, "We now lend tools as well as books. Please do not shelve the drill."),
    (PRIYA, 1650, "There is a comet low in the north after eleven. Go outside. Take a coat."),
    (OTTO, 1900, "Steam-bending oak: one hour in the box for each inch, then move fast."),
    (HARU, 2300, "今朝の海は鏡のようでした。"),
    (FERRY, 2600, "The 08:10 is delayed by a seal on the slipway. We are negotiating."),
    (AMARA, 2950, "Seed swap on Saturday. Bring envelopes and tall tales about marrows."),
    (LAYLA, 3200, "My grandmother's lentil soup: lentils, cumin, lemon, and do not hurry it."),
    (KOFI, 3400, "Has anyone ever seen the aurora from as far south as Saltmere?"),
    (TOMAS, 3550, "A sharp chisel is a kindness to your future self."),
];

const START_OF_2016: Timestamp = Timestamp::constant(1_451_642_400, 0);

/// Adds the directory, and returns the ids of its posts in the order of [`POSTS`].
pub fn plant(world: &mut World) -> Vec<Id> {
    for entry @ (handle, name) in PEOPLE.into_iter().chain(LOOKALIKES) {
        let (username, domain) =
            handle.split_once('@').map_or((handle, None), |(username, domain)| (username, Some(domain)));
        let person = Person {
            id: world.new_id(),
            username: username.to_owned(),
            domain: domain.map(str::to_owned),
            display_name: name.to_owned(),
            locked: handle == MAEVE,
            unreachable: handle == WALTER,
            known: domain.is_none() || LOOKALIKES.contains(&entry),
            ..Person::default()
        };
        world.people.insert(person.id.clone(), person);
    }
    for (from, to) in MOVES {
        let successor = world.find_account(to);
        if let Some(person) = world.find_account(from).and_then(|id| world.people.edit(&id)) {
            person.moved_to = successor;
        }
    }
    (1..).zip(POSTS).map(|(number, (handle, days, words))| add_post(world, number, handle, days, words)).collect()
}

fn add_post(world: &mut World, number: usize, handle: &str, days: i64, words: &str) -> Id {
    let author = world.find_account(handle).unwrap_or_default();
    let created_at = START_OF_2016 + SignedDuration::from_hours(24 * days);
    let id = Id::at(world.site.dialect, created_at);
    let post = Post {
        id: id.clone(),
        uri: format!("{}/statuses/{number}", world.actor_uri_of(&author)),
        url: format!("{}/{number}", world.profile_url_of(&author)),
        author,
        created_at,
        visibility: Visibility::Public,
        language: if handle == HARU { "ja" } else { "en" }.to_owned(),
        html: text::render(world, words, false).html,
        ..Post::default()
    };
    world.posts.insert(id.clone(), post);
    id
}
