//! What the engine relies on from any server. It runs on every practice dialect, and also on real
//! servers when these name them:
//!
//! - `REHOME_CONTRACT_SOURCE` and `REHOME_CONTRACT_SOURCE_TOKEN`: an account with some posts.
//! - `REHOME_CONTRACT_DESTINATION` and `REHOME_CONTRACT_DESTINATION_TOKEN`: a spare account, which
//!   is written to and put back as it was.

use std::collections::HashSet;
use std::sync::Arc;
use std::time::Duration;

use rehome_engine::view::*;
use rehome_engine::{Engine, MemoryStore, Secret, Task};
use rehome_fediverse::{Address, Client, Destination, NextStep, Session, Upload, discover};
use rehome_model::fit::{Surroundings, fit_post};
use rehome_model::*;
use rehome_practice::{Config, Dialect, ScopeName, Seed, Server};
use tokio::sync::{Mutex, MutexGuard};

use crate::bench::{engine_config, finished, until};

/// An old and a new account, and whatever keeps them there.
struct Pair {
    addresses: [String; 2],
    tokens: [Secret; 2],
    sessions: [Session; 2],
    _practice: Vec<Server>,
    _sole_use: Option<MutexGuard<'static, ()>>,
}

async fn session(address: &str, token: &Secret) -> Session {
    let client = Client::new(Duration::from_secs(60)).unwrap().patient(tokio::sync::watch::Sender::new(None));
    let server = discover(&client, &Address::parse(address).unwrap()).await.unwrap().server;
    Session::with_token(&client, &server, Some(token.clone()))
}

async fn pair(addresses: [String; 2], tokens: [String; 2]) -> Pair {
    let tokens = tokens.map(Secret::new);
    let sessions = [session(&addresses[0], &tokens[0]).await, session(&addresses[1], &tokens[1]).await];
    Pair { addresses, tokens, sessions, _practice: Vec::new(), _sole_use: None }
}

/// A pair for each dialect of destination.
async fn pairs() -> Vec<Pair> {
    pairs_from(&[Dialect::Mastodon, Dialect::GoToSocial]).await
}

/// A pair for each dialect of source.
async fn every_pair() -> Vec<Pair> {
    pairs_from(&[Dialect::Mastodon, Dialect::GoToSocial, Dialect::Lola, Dialect::Emissary]).await
}

async fn pairs_from(sources: &[Dialect]) -> Vec<Pair> {
    static REAL_ACCOUNTS: Mutex<()> = Mutex::const_new(());
    let mut pairs = Vec::new();
    for &dialect in sources {
        let (scope, destination) = match dialect {
            Dialect::Mastodon | Dialect::GoToSocial => ("read", dialect),
            Dialect::Lola | Dialect::Emissary => (ScopeName::Account.as_str(), Dialect::GoToSocial),
        };
        let old = Server::start(Config::new(dialect, Seed::LivedIn)).await.unwrap();
        let new = Server::start(Config::new(destination, Seed::Empty)).await.unwrap();
        let pair = pair([old.handle(), new.handle()], [old.issue_token(scope), new.issue_token("read write")]).await;
        pairs.push(Pair { _practice: vec![old, new], ..pair });
    }
    if std::env::var_os("REHOME_CONTRACT_DESTINATION").is_some() {
        let setting = |name| {
            std::env::var(format!("REHOME_CONTRACT_{name}"))
                .unwrap_or_else(|_| panic!("set REHOME_CONTRACT_{name} too"))
        };
        let sole_use = Some(REAL_ACCOUNTS.lock().await);
        let pair =
            pair(["SOURCE", "DESTINATION"].map(setting), ["SOURCE_TOKEN", "DESTINATION_TOKEN"].map(setting)).await;
        pairs.push(Pair { _sole_use: sole_use, ..pair });
    }
    pairs
}

impl Pair {
    async fn destination(&self) -> (Box<dyn Destination>, Capabilities) {
        println!("on {}", self.addresses[1]);
        let destination = self.sessions[1].destination(self.sessions[1].account().await.unwrap().id).unwrap();
        let capabilities = destination.capabilities().await.unwrap();
        (destination, capabilities)
    }

    async fn source_items(&self) -> Vec<Item> {
        let source = self.sessions[0].source(self.sessions[0].account().await.unwrap().id);
        let mut items = Vec::new();
        for collection in source.collections().await.unwrap() {
            let (mut cursor, mut promised, mut listed) = (None, None, 0);
            loop {
                let mut batch = source.page(&collection, cursor.as_deref()).await.unwrap();
                let kinds: Vec<Kind> = collection.kinds().collect();
                assert!(batch.items.iter().all(|item| kinds.contains(&item.record.kind())), "{collection:?}");
                assert_eq!(batch.missed, [""; 0]);
                (cursor, promised, listed) = (batch.next, promised.or(batch.promised), listed + batch.listed);
                items.append(&mut batch.items);
                if cursor.is_none() {
                    break;
                }
            }
            assert!(promised.is_none_or(|promised| promised == listed), "{collection:?}");
        }
        items
    }

    /// All that a move can change. GoToSocial finishes deleting a moment after it answers.
    async fn new_account(&self) -> String {
        let (destination, capabilities) = self.destination().await;
        let mut state = format!("{:?}", self.sessions[1].account().await.unwrap().profile);
        let lacks = [
            (SettingKind::DomainBlock, capabilities.domain_blocks),
            (SettingKind::FollowedTag, capabilities.following.tags),
        ];
        state += &format!("\n{:?}", destination.connections().await.unwrap());
        for &kind in SettingKind::ALL.iter().filter(|kind| !lacks.contains(&(**kind, false))) {
            state += &format!("\n{kind}: {:?}", destination.settings(kind).await.unwrap());
        }
        state + &format!("\n{:?}", destination.posts(None).await.unwrap().entries)
    }
}

fn picture() -> (tempfile::NamedTempFile, Upload) {
    let file = tempfile::NamedTempFile::new().unwrap();
    image::RgbImage::from_pixel(64, 48, image::Rgb([200, 120, 40]))
        .save_with_format(file.path(), image::ImageFormat::Png)
        .unwrap();
    let upload =
        Upload { path: file.path().to_owned(), mime: "image/png".into(), description: String::new(), focus: None };
    (file, upload)
}

async fn delete_and_wait(destination: &dyn Destination, post: &RemoteId) {
    destination.delete_post(post).await.unwrap();
    for _ in 0..100 {
        if destination.post(post).await.unwrap().is_none() {
            return destination.delete_post(post).await.expect("deleting twice succeeds");
        }
        tokio::time::sleep(Duration::from_millis(100)).await;
    }
    panic!("the post is still there");
}

#[tokio::test]
async fn a_source_gives_readable_distinct_items_and_their_files() {
    for pair in every_pair().await {
        let items = pair.source_items().await;
        assert_eq!(items.iter().find(|item| matches!(item.record, Record::Unreadable { .. })), None);
        assert_eq!(
            items.iter().map(|item| (item.record.kind(), &item.source_id)).collect::<HashSet<_>>().len(),
            items.len()
        );
        let posts: Vec<&Post> = items.iter().filter_map(|item| item.record.as_post()).collect();
        assert!(!posts.is_empty() && items.iter().filter(|item| item.record.kind() == Kind::Profile).count() == 1);

        let source = pair.sessions[0].source(pair.sessions[0].account().await.unwrap().id);
        if let Some(MediaLocation::Web { url }) =
            posts.iter().find_map(|post| post.attachments.first()).map(|file| &file.location)
        {
            let file = tempfile::NamedTempFile::new().unwrap();
            source.download(url, file.path()).await.unwrap();
            assert!(file.path().metadata().unwrap().len() > 0);
        }
    }
}

#[tokio::test]
async fn a_bad_token_asks_for_sign_in() {
    for pair in every_pair().await {
        for good in &pair.sessions {
            let session = Session::with_token(&good.client, &good.server, Some(Secret::new("revoked")));
            assert_eq!(session.account().await.unwrap_err().next_step(), NextStep::SignIn, "{}", good.server.software);
            session.ping().await.unwrap();
        }
    }
}

#[tokio::test]
async fn awkward_posts_come_back_as_they_were_sent_and_can_be_found_again() {
    for pair in pairs().await {
        let (destination, capabilities) = pair.destination().await;
        let owner = pair.sessions[0].account().await.unwrap();
        let html = format!(
            "<p>    1. *a* _b_ `c` \\ &lt;b&gt; &amp;amp; [d](e) @{handle}<br><br># f</p><blockquote><p><b>g</b></p></blockquote>\
             <p><a href=\"{url}\">@{user}</a> 我爱<a href=\"https://a.example/tags/x\">#茶</a>🍵</p><pre>@{handle}</pre><p>{long}</p>",
            handle = owner.handle,
            user = owner.handle.user(),
            url = owner.url,
            long = "Long enough. ".repeat(capabilities.max_characters / 13),
        );
        let location = MediaLocation::Missing { reference: String::new() };
        let file = Attachment {
            location,
            kind: MediaKind::Image,
            description: Some("A <b> tag &amp; more".into()),
            focus: None,
            bytes: 1,
        };
        let post = Post {
            warning: Some("a > *b* <i> @c".into()),
            language: Some("zhCn".into()),
            attachments: vec![file],
            ..Post::new("2019-03-04T05:06:07.089Z".parse().unwrap(), Visibility::Followers, html)
        };
        let drafts = fit_post(&post, &capabilities, &Surroundings::default()).drafts;
        assert!(drafts.len() > 1);

        let mut thread: Vec<RemoteId> = Vec::new();
        for draft in &drafts {
            let mut uploads = Vec::new();
            for file in &draft.files {
                let (_file, upload) = picture();
                uploads.push(
                    destination.upload(&Upload { description: file.description.clone(), ..upload }).await.unwrap(),
                );
            }
            let copy = destination.publish(draft, thread.last(), &uploads).await.unwrap();
            assert_eq!(draft.differences(thread.last(), &copy), [""; 0], "{copy:?}");
            assert!(destination.posts_near(draft.published).await.unwrap().iter().any(|post| post.id == copy.id));
            thread.push(copy.id);
        }
        for _ in 0..2 {
            destination.pin(&thread[0]).await.unwrap();
        }
        let listed = destination.posts(None).await.unwrap().entries;
        assert!(listed.iter().any(|post| post.id == thread[0] && post.pinned));
        for post in thread.iter().rev() {
            delete_and_wait(destination.as_ref(), post).await;
        }
    }
}

#[tokio::test]
async fn settings_are_listed_under_their_keys_and_removed_twice_without_complaint() {
    for pair in every_pair().await {
        let (destination, capabilities) = pair.destination().await;
        let keywords = vec![FilterKeyword { keyword: "contract 茶".into(), whole_word: true }];
        let expires = Some(jiff::Timestamp::now() + jiff::SignedDuration::from_hours(1));
        let filter = Filter {
            title: "Contract".into(),
            contexts: vec!["home".into()],
            action: "warn".into(),
            expires,
            keywords,
            single_posts: 0,
        };
        let mut settings = vec![Setting::Filter(filter)];
        settings.extend(capabilities.domain_blocks.then(|| Setting::DomainBlock("contract.example".into())));
        settings.extend(capabilities.featured_tags.then(|| Setting::FeaturedTag("Contract".into())));
        settings.extend(capabilities.following.tags.then(|| Setting::FollowedTag("contract".into())));
        settings.push(Setting::List { title: "Contract 茶".into(), replies_policy: None, exclusive: false });
        for item in pair.source_items().await {
            if let Record::Block(account) = item.record
                && let Some(found) = destination.find_account(&account).await.unwrap()
            {
                let handle =
                    found.handle.as_ref().and_then(|it| Handle::new(&it.user()[..it.user().len() - 1], it.host()));
                let near_match = AccountRef { handle, url: account.url[..account.url.len() - 1].to_owned(), ..account };
                assert_ne!(destination.find_account(&near_match).await.unwrap().as_ref(), Some(&found));
                let id = found.id;
                settings
                    .extend([Setting::Mute { account: id.clone(), notifications: false, expires }, Setting::Block(id)]);
            }
        }
        for setting in settings {
            let id = destination.add(&setting).await.unwrap();
            let listed = async || {
                destination.settings(setting.kind()).await.unwrap().into_iter().find(|it| it.key == setting.key())
            };
            assert_eq!(listed().await.map(|it| it.id), Some(id.clone()), "{setting:?}");
            for _ in 0..2 {
                destination.remove(&setting, &id).await.unwrap();
            }
            assert_eq!(listed().await, None);
        }
    }
}

#[tokio::test]
async fn each_part_of_a_profile_can_be_set_and_put_back() {
    for pair in pairs().await {
        let (destination, _) = pair.destination().await;
        let before = pair.sessions[1].account().await.unwrap().profile;
        let parts = [
            ProfileSetting::Name("Contract 🍵".into()),
            ProfileSetting::Bio("Two\nlines & more".into()),
            ProfileSetting::Fields(vec![ProfileField { name: "Tea".into(), value: "https://tea.example/".into() }]),
            ProfileSetting::Locked(!before.locked),
            ProfileSetting::Bot(!before.bot),
            ProfileSetting::Discoverable(!before.discoverable),
        ];
        for part in parts {
            assert_eq!(part.as_in(&destination.set_profile(&part).await.unwrap()), part);
            assert_eq!(destination.set_profile(&part.as_in(&before)).await.unwrap(), before);
        }
        for position in (0..2).filter(|position| before.picture(*position).is_none()) {
            let (_file, upload) = picture();
            assert!(destination.set_picture(position, Some(&upload)).await.unwrap().picture(position).is_some());
            assert_eq!(destination.set_picture(position, None).await.unwrap(), before);
        }
    }
}

#[tokio::test]
async fn a_whole_move_reads_back_right_after_a_stop_and_cancel_restores() {
    for pair in every_pair().await {
        let before = pair.new_account().await;
        let home = tempfile::tempdir().unwrap();
        let [source_token, destination_token] = pair.tokens.clone().map(Some);
        let mut config = engine_config(home.path(), Arc::new(MemoryStore::default()));
        config.timing.settle = Duration::from_millis(500);
        let engine = Engine::open(rehome_engine::Config { source_token, destination_token, ..config }).unwrap();
        let [from, to] = pair.addresses.clone();
        let id = engine
            .create_move(NewMove { from: vec![from], to: Some(to), practice: false, ..NewMove::default() })
            .await
            .unwrap();
        let planned = finished(&engine, &id).await.counts.pending;

        engine.start(&id, Task::Copy).await.unwrap();
        until(|| engine.status(&id).unwrap().counts.pending <= planned / 2 || !engine.is_working()).await;
        engine.shut_down().await;
        engine.resume_all().await.unwrap();
        let status = finished(&engine, &id).await;
        let verification = status.verification.unwrap();
        assert!(verification.checked > 0 && verification.matching == verification.checked);
        // Other people's servers may be gone, and their private posts cannot be found.
        let causes: Vec<_> = engine.problems(&id).unwrap().into_iter().map(|group| group.cause).collect();
        assert!(
            causes.iter().all(|cause| matches!(cause, NoteCode::PostNotFound | NoteCode::AccountNotFound)),
            "{causes:?}"
        );

        engine.start(&id, Task::Cancel).await.unwrap();
        assert_eq!(finished(&engine, &id).await.stage, Stage::Cancelled);
        assert_eq!(pair.new_account().await, before);
    }
}
