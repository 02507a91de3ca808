//! What a server holds when it first starts.

mod diary;
mod directory;
mod emissary;
mod entry;
mod habits;
mod lola;
mod pictures;
mod small;

use jiff::{SignedDuration, Timestamp};

use self::entry::{Entry, FIRST_POST, Parent, Photo};
pub use self::habits::FOLLOWERS;
pub use self::pictures::blank_picture;
use self::pictures::{Light, Picture, Subject};
use crate::config::{Config, Seed};
use crate::error::Error;
use crate::state::to_millisecond;
use crate::world::{Draft, Id, Media, Owner, Poll, StoredFile, Visibility, World};

/// 2 April 2016, the day of the diary's first entry.
const JOINED: Timestamp = Timestamp::constant(1_459_555_200, 0);
const BIO: &str = "I mend wooden boats in Saltmere and lose arguments with an allotment. #boatbuilding\n\n\
    I am fictional: this account exists so that you can practise moving one.";
const FIELDS: [(&str, &str); 3] =
    [("Pronouns", "they/them"), ("Boat shed", "https://saltmere.example/boatshed"), ("Real?", "Not in the least")];

pub fn plant(world: &mut World, config: &Config) -> Result<(), Error> {
    *world.owner.edit() = Owner {
        id: world.new_id(),
        username: config.username.clone(),
        created_at: to_millisecond(Timestamp::now()),
        display_name: config.dialect.pick("", &config.username).to_owned(),
        locked: world.site.is_gotosocial(),
        privacy: config.dialect.pick(Visibility::Public, Visibility::Unlisted),
        language: "en".to_owned(),
        ..Owner::default()
    };
    let others_posts = directory::plant(world);
    match config.seed {
        Seed::Empty => {}
        Seed::EmptyWithFollower => habits::add_follower(world, directory::NEIGHBOUR, true),
        Seed::Small => small::plant(world, &others_posts)?,
        Seed::LivedIn => {
            fill_profile(world, 1)?;
            write_diary(world, diary::DIARY, &others_posts)?;
            if world.site.is_emissary() {
                emissary::plant(world, &others_posts)?;
            } else {
                habits::plant(world, &others_posts);
            }
            if world.site.portability.is_some() {
                lola::plant(world, &others_posts)?;
            }
        }
    }
    write_logbook(world, config.extra_posts);
    Ok(())
}

/// The pictures are `shrink` times smaller than a person would upload.
fn fill_profile(world: &mut World, shrink: u32) -> Result<(), Error> {
    // Mastodon has nowhere to show the descriptions.
    let dialect = world.site.dialect;
    let avatar = (Subject::Boat, Light::Dusk, dialect.pick("", "A sailing boat at sunset."));
    let header = (Subject::Lighthouse, Light::Dawn, dialect.pick("", "Gull Point lighthouse at dawn."));
    let avatar = add_photo(world, avatar, (320 / shrink, 320 / shrink), None)?;
    let header = add_photo(world, header, (1050 / shrink, 350 / shrink), None)?;
    let owner = world.owner.edit();
    *owner = Owner {
        created_at: JOINED,
        display_name: "Wren Alder ⛵".to_owned(),
        note: BIO.to_owned(),
        fields: FIELDS.map(|(name, value)| (name.to_owned(), value.to_owned())).into(),
        avatar: Some(avatar),
        header: Some(header),
        locked: false,
        discoverable: true,
        privacy: Visibility::Public,
        ..owner.clone()
    };
    Ok(())
}

fn add_photo(
    world: &mut World,
    (subject, light, alt): Photo,
    size: (u32, u32),
    focus: Option<(f64, f64)>,
) -> Result<Id, Error> {
    let png = Picture { subject, light, size }.png()?;
    let file = StoredFile::inspect(&png).ok_or_else(|| std::io::Error::other("a drawn picture is unreadable"))?;
    let description = (!alt.is_empty()).then(|| alt.to_owned());
    let media = Media { description, focus, attached: true, ..world.new_media(file, png)? };
    let id = media.id.clone();
    world.media.insert(id.clone(), media);
    Ok(id)
}

fn write_diary(world: &mut World, entries: &[Entry], others_posts: &[Id]) -> Result<(), Error> {
    let mut first_url = None;
    let mut previous: Option<(Id, Timestamp)> = None;
    for (index, entry) in (0..).zip(entries) {
        let (parent, created_at) = match (entry.parent, previous) {
            (Parent::Previous, Some((id, time))) => (Some(id), time + SignedDuration::from_secs(257)),
            (Parent::Directory(post), _) => (others_posts.get(post).cloned(), time_of(entry, index)),
            _ => (None, time_of(entry, index)),
        };
        if let Some(parent) = &parent {
            world.fetch_post(parent);
        }
        let draft = Draft {
            text: entry.text.replace(FIRST_POST, first_url.as_deref().unwrap_or_default()),
            parent,
            ..draft(world, entry, created_at)?
        };
        let mut post = world.compose(draft, Id::at(world.site.dialect, created_at), created_at);
        post.pinned = entry.pinned.then(|| world.new_id());
        post.bookmarked = (entry.bookmarked && world.site.has_mastodon_api()).then(|| world.new_id());
        post.edited_at = entry.edited.then(|| created_at + SignedDuration::from_mins(12));
        first_url.get_or_insert_with(|| post.url.clone());
        previous = Some((post.id.clone(), created_at));
        world.store_post(post);
    }
    Ok(())
}

/// A time in the waking hours of the entry's day, with odd milliseconds to preserve.
fn time_of(entry: &Entry, index: i64) -> Timestamp {
    let midnight = JOINED + entry.date.duration_since(jiff::civil::date(2016, 4, 2));
    midnight + SignedDuration::from_hours(7) + SignedDuration::from_millis(index * 17_654_321 % 50_000_000)
}

fn draft(world: &mut World, entry: &Entry, created_at: Timestamp) -> Result<Draft, Error> {
    let media = entry.photos.iter().map(|&photo| {
        let focus = match photo.0 {
            Subject::Boat => Some((0.2, -0.25)),
            Subject::Lighthouse => Some((0.44, 0.1)),
            Subject::Hills | Subject::Sunflowers => None,
        };
        let focus = focus.filter(|_| !world.site.is_emissary());
        add_photo(world, photo, entry.photo_size, focus)
    });
    Ok(Draft {
        title: entry.title.to_owned(),
        markdown: !entry.title.is_empty(),
        withheld: entry.withheld,
        warning: entry.warning.to_owned(),
        visibility: entry.visibility,
        language: Some(entry.language.to_owned()),
        media: media.collect::<Result<_, _>>()?,
        poll: (!entry.poll.is_empty()).then(|| Poll {
            options: entry.poll.iter().map(|&(choice, votes)| (choice.to_owned(), votes)).collect(),
            multiple: entry.multiple_choice,
            expires_at: created_at + SignedDuration::from_hours(24),
        }),
        ..Draft::default()
    })
}

/// Adds `count` distinct posts, spread evenly over the diary's years.
fn write_logbook(world: &mut World, count: usize) {
    const WEATHER: [&str; 5] = ["Flat calm", "Light rain", "A stiff westerly", "Fog until noon", "Bright and cold"];
    const WORK: [&str; 4] = ["Sanded a mast", "Spliced a mooring line", "Oiled the oars", "Swept the shed"];
    let step = SignedDuration::from_hours(9 * 365 * 24) / i32::try_from(count.max(1)).unwrap_or(i32::MAX);
    let mut time = JOINED + SignedDuration::from_hours(24);
    for number in 1..=count {
        let (weather, work) = (WEATHER[number % WEATHER.len()], WORK[number % WORK.len()]);
        let draft = Draft { text: format!("Logbook, entry {number}. {weather}. {work}."), ..Draft::default() };
        let post = world.compose(draft, Id::at(world.site.dialect, time), to_millisecond(time));
        world.store_post(post);
        time += step;
    }
}
