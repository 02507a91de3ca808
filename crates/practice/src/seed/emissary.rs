//! The lived-in account as Emissary would hold it: its own kinds of post, and its records.

use jiff::Timestamp;
use serde_json::{Value, json};

use super::directory::{DEALS, ELSPETH, GARY, HOT_TAKES, KOFI, LIBRARY, NOOR, SCORES};
use super::entry::{Entry, on};
use super::{JOINED, diary, habits, write_diary};
use crate::emissary::structs::{CIRCLE_ID, ZERO_ID, email, id_key, journal, secret, with_blanks};
use crate::error::Error;
use crate::http::extend;
use crate::world::{ExportRecord, Id, Withheld, World};

const FEED: &str = "https://tides.example/saltmere.rss";

#[rustfmt::skip]
const STREAMS: &[Entry] = &[
    on(2022, 9, 4, "Copper, because it **outlasts** the plank.\n\n1. Drill.\n2. Drive the nail.\n3. Set the rove, and tap until it shines.").article("How to clench a rivet"),
    on(2023, 8, 5, "For sale until the end of the month: one dinghy, mostly dry.").withheld(Withheld::Unpublished),
    on(2024, 2, 18, "Draft, not to be sent: Dear harbour master,").withheld(Withheld::Draft),
    on(2025, 7, 6, "Chapter one. I have not written chapter one.").article("A memoir").withheld(Withheld::Draft),
];

pub fn plant(world: &mut World, others_posts: &[Id]) -> Result<(), Error> {
    write_diary(world, diary::PRIVATE_PHOTOS, others_posts)?;
    write_diary(world, STREAMS, others_posts)?;
    // A profile has links, not fields.
    world.owner.edit().fields.retain(|(_, value)| value.starts_with("https://"));
    habits::add_followers(world);
    let library = follows(world);
    rules(world, &library);
    responses(world, others_posts);
    reading(world, others_posts);
    shop(world);
    Ok(())
}

fn store(world: &mut World, collection: &str, id: Id, mut body: Value) -> Id {
    body["UserID"] = json!(world.owner.id);
    world.export_records.insert(id.clone(), ExportRecord { collection: collection.to_owned(), body });
    id
}

fn add(world: &mut World, collection: &str, mut body: Value) -> Id {
    let id = world.new_id();
    body[id_key(collection)] = json!(id);
    store(world, collection, id, body)
}

pub fn actor_of(world: &World, handle: &str) -> String {
    world.actor_uri_of(&world.find_account(handle).unwrap_or_default())
}

/// Every follow is in exactly one folder. Returns the follow of the library.
fn follows(world: &mut World) -> Id {
    let is_unlisted = |handle: &&str| habits::LISTS.iter().all(|(_, _, members)| !members.contains(handle));
    let others: Vec<&str> = habits::FOLLOWED.into_iter().filter(is_unlisted).collect();
    let folders = habits::LISTS.map(|(title, _, members)| (title, members)).into_iter();
    let mut library = Id::default();
    for (rank, (label, members)) in folders.chain([("Everyone else", &others[..])]).enumerate() {
        let folder = (add_folder(world, label, rank), label);
        for &handle in members {
            let note = habits::NOTES.iter().find(|(about, _)| *about == handle).map_or("", |(_, note)| note);
            let actor = actor_of(world, handle);
            let fields = json!({"Label": handle, "Notes": note, "Username": format!("@{handle}")});
            let id = follow(world, &folder, "ACTIVITYPUB", &actor, fields);
            if handle == LIBRARY {
                library = id;
                follow(world, &folder, "POLL", FEED, json!({"Label": "Saltmere tide times"}));
            }
        }
    }
    library
}

pub fn add_folder(world: &mut World, label: &str, rank: usize) -> Id {
    let folder =
        json!({"Label": label, "Icon": "folder", "Layout": "SOCIAL", "Group": 1, "Rank": rank, "UnreadCount": 0});
    add(world, "folder", folder)
}

pub fn follow(world: &mut World, (folder, label): &(Id, &str), method: &str, url: &str, fields: Value) -> Id {
    let following = json!({
        "FolderID": folder,
        "Folder": label,
        "URL": url,
        "ProfileURL": url,
        "Method": method,
        "Behavior": "POSTS+REPLIES",
        "Status": "SUCCESS",
        "Secret": secret("websub"),
        "IsPublic": false,
        "Links": null,
    });
    let blanks = [
        (json!(""), "Notes Username IconURL StatusMessage"),
        (json!(0), "LastPolled PollDuration NextPoll PurgeDuration ErrorCount"),
    ];
    let mut following = with_blanks(following, &blanks);
    extend(&mut following, fields);
    add(world, "following", following)
}

fn rules(world: &mut World, blocklist: &Id) {
    let in_a_year = Timestamp::now().as_second() + 365 * 24 * 3600;
    let labelled = || json!({"Label": "Take with salt"});
    let rules = [
        ("ACTOR", "BLOCK", GARY, json!({"Summary": "Actually."})),
        // This one was typed as an address, the others as handles.
        ("ACTOR", "BLOCK", DEALS, json!({"Trigger": actor_of(world, DEALS)})),
        ("ACTOR", "MUTE", HOT_TAKES, json!({})),
        ("ACTOR", "MUTE", SCORES, json!({"ExpireDate": in_a_year})),
        ("ACTOR", "LABEL", KOFI, labelled()),
        ("DOMAIN", "BLOCK", "spamcannon.example", json!({})),
        ("DOMAIN", "MUTE", "outrage.example", json!({})),
        ("DOMAIN", "LABEL", "rumours.example", labelled()),
        ("TAG", "BLOCK", "passiveincome", json!({})),
        ("TAG", "MUTE", "whodunnit", json!({})),
        ("TAG", "LABEL", "forecast", labelled()),
        ("ACTOR", "BLOCK", NOOR, json!({"ExpireDate": JOINED.as_second() + 3600})),
        ("ACTOR", "BLOCK", ELSPETH, json!({"FollowingID": blocklist, "FollowingLabel": LIBRARY})),
    ];
    for (kind, action, target, fields) in rules {
        add_rule(world, kind, action, target, fields);
    }
}

pub fn add_rule(world: &mut World, kind: &str, action: &str, target: &str, fields: Value) {
    let (trigger, key) =
        if kind == "ACTOR" { (format!("@{target}"), actor_of(world, target)) } else { (target.into(), target.into()) };
    let rule = json!({"Type": kind, "Action": action, "Trigger": trigger, "MatchKey": format!("{kind}:{key}")});
    let blanks = [
        (json!(""), "FollowingLabel Label RemoteID ReasonCode Summary PublishedAction"),
        (json!(0), "PublishDate ExpireDate"),
        (json!(ZERO_ID), "FollowingID"),
        (json!(false), "IsPublic"),
    ];
    let mut rule = with_blanks(rule, &blanks);
    extend(&mut rule, fields);
    add(world, "rule", rule);
}

fn uri_of(world: &World, others_posts: &[Id], index: usize) -> Option<String> {
    Some(world.posts.get(others_posts.get(index)?)?.uri.clone())
}

fn responses(world: &mut World, others_posts: &[Id]) {
    for (kind, posts) in [("Announce", &habits::BOOSTED[..]), ("Like", &habits::FAVOURITED), ("Dislike", &[10])] {
        for &index in posts {
            let object = uri_of(world, others_posts, index);
            let response =
                json!({"Actor": world.actor_id(), "Object": object, "Type": kind, "Summary": "", "Content": ""});
            add(world, "response", response);
        }
    }
}

/// News items, and a private note on someone else's post.
fn reading(world: &mut World, others_posts: &[Id]) {
    let url = uri_of(world, others_posts, 5);
    add(
        world,
        "annotation",
        json!({"URL": url, "Name": "Steam-bending", "Icon": "", "Content": "Allow longer in winter."}),
    );
    let feed = world.records_in("following").find(|(_, following)| following["URL"] == FEED);
    let Some((following, folder)) = feed.map(|(id, following)| (id.clone(), following["FolderID"].clone())) else {
        return;
    };
    for day in 1..=3 {
        let id = world.new_id();
        let item = json!({
            "NewsItemID": id,
            "FollowingID": following,
            "FolderID": folder,
            "SocialRole": "Article",
            "URL": format!("https://tides.example/saltmere/{day}"),
            "Origin": {"Type": "PRIMARY", "FollowingID": following, "Label": "Tide times", "URL": FEED, "IconURL": ""},
            "StateID": "UNREAD",
            "PublishDate": JOINED.as_second() + day * 24 * 3600,
        });
        let blanks =
            [(json!(""), "Context InReplyTo"), (json!(0), "ReadDate Rank"), (Value::Null, "References Response")];
        store(world, "newsFeed", id, with_blanks(item, &blanks));
    }
}

/// The circle, its one member, and something for sale.
fn shop(world: &mut World) {
    let circle = json!({"CircleID": CIRCLE_ID, "Name": "Shed friends", "MemberCount": 1, "ProductIDs": null});
    let blanks = [(json!(""), "Color Icon Description"), (json!(false), "IsVisible IsFeatured")];
    store(world, "circle", CIRCLE_ID.into(), with_blanks(circle, &blanks));

    let joined = journal(JOINED.as_millisecond(), JOINED.as_millisecond());
    let member = json!({
        "IdentityID": world.new_id(),
        "CircleID": CIRCLE_ID,
        "Name": "Shed friends",
        "IdentifierType": "EMAIL",
        "IdentifierValue": email("maeve"),
        "IsVisible": false,
    });
    let blanks = [
        (json!(""), "PriceDescription RecurringType RemotePersonID RemoteProductID RemotePurchaseID"),
        (json!(ZERO_ID), "MerchantAccountID ProductID"),
    ];
    let mut member = with_blanks(member, &blanks);
    extend(&mut member, joined.clone());
    add(world, "privilege", member);

    let merchant = world.new_id();
    let account = json!({
        // Emissary spells it with three c's.
        "MerchantAcccountID": merchant,
        "ConnectionID": "STRIPE",
        "Type": "STRIPE",
        "Name": "The shed's till",
        "Description": "",
        "Vault": {"restrictedKey": secret("key"), "webhookSecret": secret("hook")},
        "Plaintext": {},
        "APIKeyExpirationDate": 0,
        "LiveMode": false,
        "Journal": joined,
    });
    let product = json!({"MerchantAccountID": merchant, "Name": "An evening in the shed", "Price": "£5"});
    store(world, "merchantAccount", merchant, account);
    add(world, "product", with_blanks(product, &[(json!(""), "RemoteID Icon AdminHref")]));
}
