//! An exported archive gives back the items that it was made from.

use std::fs;
use std::path::Path;

use jiff::Timestamp;
use proptest::option::of;
use proptest::prelude::*;
use rehome_files::Error;
use rehome_files::export::{ArchiveOptions, Folder, Held, HeldFile, Holdings, write_archive};
use rehome_model::*;
use serde_json::{Value, json};
use sha2::{Digest, Sha256};
use tempfile::TempDir;

use crate::samples::*;

struct Items(Vec<Item>);

impl Holdings for Items {
    fn ids(&self, kind: Kind) -> rehome_files::Result<Vec<ItemId>> {
        Ok((0..).zip(&self.0).filter(|(_, item)| item.record.kind() == kind).map(|(at, _)| ItemId(at)).collect())
    }

    fn item(&self, id: ItemId) -> rehome_files::Result<Held> {
        let Item { source_id, record, raw } = self.0[id.0 as usize].clone();
        let files = record.attachments().into_iter().filter_map(|(position, file)| {
            let MediaLocation::Archive { archive, entry } = &file.location else { return None };
            let hash = MediaHash::new(hex::encode(Sha256::digest(content_of(&file.location)?)));
            Some((position, HeldFile { path: archive.join(entry), hash, mime: "image/png".to_owned() }))
        });
        Ok(Held { files: files.collect(), source_id, record, raw })
    }
}

fn export(items: &[Item], owner: Option<Handle>, to: &Path) {
    write_archive(&Items(items.to_vec()), &ArchiveOptions { owner, actor: None }, Folder::claim(to, "test").unwrap())
        .unwrap();
}

fn outbox_of(folder: &Path) -> Vec<Value> {
    let outbox: Value = serde_json::from_slice(&fs::read(folder.join("outbox.json")).unwrap()).unwrap();
    outbox["orderedItems"].as_array().unwrap().clone()
}

fn words() -> impl Strategy<Value = String> + Clone {
    "(=|<b>|&amp;|\"|世| |\n|@bo|#tag|[a-z]{1,4}){0,5}x"
}

fn any_post() -> impl Strategy<Value = (Post, Vec<(bool, Option<String>)>)> {
    let address = "https://(old|b)\\.example/[a-z]{1,3}";
    let reply = prop_oneof![
        address.prop_map(|address| Reply::Own { address }),
        address.prop_map(|url| Reply::Other { url }),
        Just(Reply::Unlocated { reference: "7".to_owned() }),
        Just(Reply::Gone),
    ];
    let answers =
        prop::collection::vec((words(), of(0..9u64)).prop_map(|(title, votes)| PollOption { title, votes }), 1..3);
    let poll = (answers, of(0..9u64)).prop_map(|(options, voters)| Poll { options, voters });
    let texts = (words(), of(words()), of(words()), of("en|zhCn"), of(address), of(address), of(address));
    let rest =
        (prop::sample::select(Visibility::ALL), 1..2_000_000_000_000i64, of(reply), of(poll), any::<[bool; 3]>());
    (texts, rest, prop::collection::vec((any::<bool>(), of(words())), 0..3)).prop_map(|(texts, rest, files)| {
        let (html, title, warning, language, url, quote, earlier) = texts;
        let (visibility, date, reply, poll, [sensitive, custom_emoji, pinned]) = rest;
        let post = Post {
            aliases: earlier.iter().map(|id| format!("{id}/alias")).collect(),
            previously: earlier.into_iter().map(|id| Breadcrumb { id, actor: None }).collect(),
            url,
            title,
            warning,
            sensitive,
            language,
            reply,
            quote,
            poll,
            custom_emoji,
            pinned,
            ..Post::new(Timestamp::from_millisecond(date).unwrap(), visibility, html)
        };
        (post, files)
    })
}

fn others(text: &str) -> Vec<Record> {
    let bo = AccountRef {
        handle: Handle::parse("bo@b.example"),
        url: "https://b.example/users/bo".to_owned(),
        name: text.to_owned(),
    };
    let nameless = AccountRef { handle: None, url: "https://c.example/9".to_owned(), name: String::new() };
    let post = |published| PostRef { uri: "https://b.example/1".to_owned(), published };
    let keywords = vec![FilterKeyword { keyword: text.to_owned(), whole_word: true }];
    vec![
        Record::Boost(post(Some(Timestamp::UNIX_EPOCH))),
        Record::Favourite(post(None)),
        Record::Bookmark(post(Some(Timestamp::UNIX_EPOCH))),
        Record::Follow(Follow { note: text.to_owned(), endorsed: true, ..Follow::of(bo.clone()) }),
        Record::Follower(bo.clone()),
        Record::Block(nameless),
        Record::Mute(Mute { account: bo.clone(), notifications: false, expires: Some(Timestamp::UNIX_EPOCH) }),
        Record::DomainBlock("spam.example".to_owned()),
        Record::List(List {
            title: text.to_owned(),
            replies_policy: Some("none".to_owned()),
            exclusive: true,
            members: vec![bo],
        }),
        Record::Filter(Filter {
            title: text.to_owned(),
            contexts: vec![],
            action: "hide".to_owned(),
            expires: None,
            keywords,
            single_posts: 1,
        }),
        Record::Tag(Tag { name: "tea".to_owned(), usage: TagUse::Followed }),
        Record::Other(text.to_owned()),
        Record::Unreadable { kind: Kind::Post, reason: text.to_owned() },
    ]
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn reading_back_gives_the_same_items(posts in prop::collection::vec(any_post(), 0..5), text in words(), is_named: bool) {
        let scratch = TempDir::new().unwrap();
        file(&scratch, "picture", "picture");
        let picture = |is_there: bool, description| Attachment {
            location: match is_there {
                true => MediaLocation::Archive { archive: scratch.path().to_owned(), entry: "picture".to_owned() },
                false => MediaLocation::Web { url: "https://old.example/gone.png".to_owned() },
            },
            kind: MediaKind::Image, description, focus: is_there.then_some(Focus { x: 0.25, y: -1.0 }), bytes: 7,
        };
        let owner = Handle::parse("wren@old.example").filter(|_| is_named);
        let fields = vec![ProfileField { name: text.clone(), value: text.clone() }];
        let profile = Profile { name: text.clone(), bio: text.clone(), fields, avatar: Some(picture(true, Some(text.clone()))), locked: true, ..Profile::default() };
        let mut items: Vec<Item> = owner.iter().map(|owner| Item::profile(owner, profile.clone(), String::new())).collect();
        for (number, (mut post, files)) in posts.into_iter().enumerate() {
            post.attachments = files.into_iter().map(|(is_there, description)| picture(is_there, description)).collect();
            items.push(Item::new(SourceId::new(format!("{ACTOR}/statuses/{number}")), Record::Post(Box::new(post)), String::new()));
        }
        items.extend(others(&text).into_iter().map(|record| {
            let id = if let Record::Follow(follow) = &record { follow.account.source_id() } else { SourceId::new("https://b.example/1") };
            Item::new(id, record, String::new())
        }));
        let folder = scratch.path().join("export");
        export(&items, owner.clone(), &folder);

        let sorted = |items: &[Item]| {
            let mut items: Vec<_> = items.iter().map(essence).collect();
            items.sort_by_key(|(id, record, _)| (record.kind(), id.clone()));
            items
        };
        prop_assert_eq!(sorted(&read(&folder).unwrap()), sorted(&items));
        prop_assert_eq!(open(std::slice::from_ref(&folder)).unwrap().owners().pop_first(), owner);

        for (activity, item) in outbox_of(&folder).iter().zip(items.iter().filter(|item| item.record.as_post().is_some())) {
            let (object, audience) = (&activity["object"], item.record.as_post().unwrap().visibility);
            prop_assert_eq!(&object["previously"][0]["id"], item.source_id.as_str());
            prop_assert_eq!(activity.to_string().contains("#Public"), audience <= Visibility::Unlisted);
            prop_assert_eq!(object["to"] == json!([]) && activity["to"] == json!([]), !audience.is_publishable());
        }
    }
}

#[test]
fn what_rehome_adds_cannot_widen_a_post_or_name_a_file() {
    let scratch = TempDir::new().unwrap();
    let private = json!({ "in": "archive", "archive": scratch.path(), "entry": "private" });
    let stolen = json!([{ "location": private, "kind": "image", "description": null, "focus": null, "bytes": 1 }]);
    let exact = json!({ "visibility": "public", "attachments": stolen, "pinned": true });
    let mut smuggled = json!(Record::Post(Box::new(Post::new(Timestamp::UNIX_EPOCH, Visibility::Public, ""))));
    smuggled["value"]["attachments"] = stolen;
    let supplement = |format| {
        format!(
            r#"{{"rehome_archive_format":{format},"items":[{}]}}"#,
            json!({ "source_id": "x", "record": smuggled, "raw": "" })
        )
    };
    let folder = as_folder(&scratch, &outbox(&[create(1, json!({ "to": [], "rehome:exact": exact }))]));
    fs::write(folder.join("rehome.json"), supplement(1)).unwrap();

    let items = read(&folder).unwrap();
    let post = items[1].record.as_post().unwrap();
    assert_eq!((post.pinned, post.visibility, post.attachments.len()), (true, Visibility::Direct, 0));
    assert!(matches!(items[2].record, Record::Unreadable { .. }));

    fs::write(folder.join("rehome.json"), supplement(2)).unwrap();
    assert!(matches!(read(&folder), Err(Error::NewerFormat { format: 2, .. })));
}
