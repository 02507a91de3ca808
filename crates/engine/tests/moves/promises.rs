//! Moves in which nothing goes wrong, and what the design promises of them.

use rehome_engine::Task;
use rehome_engine::view::*;
use rehome_model::{Kind, NoteCode, Outcome, Posting};
use rehome_practice::{Cause, Config, Dialect, Limits, NewPost, Seed, Visibility};
use serde_json::json;

use crate::bench::*;

fn squashed(text: &str) -> String {
    rehome_model::text::words(text)
}

fn rank(visibility: Visibility) -> usize {
    [Visibility::Public, Visibility::Unlisted, Visibility::Private, Visibility::Direct]
        .iter()
        .position(|it| *it == visibility)
        .unwrap()
}

fn notices(plan: &Plan) -> Vec<NoticeCode> {
    plan.notices.iter().map(|notice| notice.code).collect()
}

#[tokio::test]
async fn posts_reach_gotosocial_whole_dated_and_silently_from_either_dialect() {
    for dialect in [Dialect::Mastodon, Dialect::GoToSocial] {
        let bench = Bench::between(Config::new(dialect, Seed::LivedIn), gotosocial()).await;
        let id = bench.plan().await;
        assert_eq!(bench.new.records().writes, [], "nothing is written before Start");
        let status = bench.copy(&id).await;

        let (old, new) = (bench.old.snapshot(), bench.new.snapshot());
        let items = bench.items(&id, Some(Kind::Post), None);
        let copy_of = |uri: &str| {
            let item = items.iter().find(|item| item.source_id.as_str() == uri).expect("every post is an item");
            (item, new.posts.iter().find(|post| Some(&post.url) == item.new_url.as_ref()))
        };
        let mut copies = 0;
        for original in &old.posts {
            let (item, copy) = copy_of(&original.uri);
            if original.visibility == Visibility::Direct || original.local_only {
                assert_eq!((item.outcome, copy), (Outcome::Kept, None));
                continue;
            }
            let copy = copy.unwrap();
            copies += item.new.len();
            assert_eq!(
                (copy.created_at, &copy.warning, &copy.media),
                (original.created_at, &original.warning, &original.media)
            );
            assert_eq!((&copy.tags, &copy.language, &copy.mentions), (&original.tags, &original.language, &Vec::new()));
            assert!(rank(copy.visibility) >= rank(original.visibility));
            if item.outcome == Outcome::Copied {
                assert_eq!((squashed(&copy.text), copy.visibility), (squashed(&original.text), original.visibility));
            }
            let parent = old.posts.iter().find(|post| Some(&post.id) == original.parent.as_ref());
            assert_eq!(copy.parent, parent.and_then(|parent| copy_of(&parent.uri).1).map(|copy| copy.id.clone()));
        }
        assert_eq!(new.posts.len(), copies);
        assert!(
            new.posts.iter().all(|post| !post.text.contains(&format!("{}/@wren/", bench.old.url()))),
            "links lead to copies"
        );
        assert_eq!(
            (new.pins.len(), new.bookmarks.len(), new.filters.len()),
            (old.pins.len(), old.bookmarks.len(), old.filters.len())
        );
        assert_eq!(
            (&new.profile.note, &new.profile.avatar, &new.profile.fields),
            (&old.profile.note, &old.profile.avatar, &old.profile.fields)
        );

        let records = bench.new.records();
        assert_eq!((records.notifications, records.deliveries), (Vec::new(), Vec::new()));
        assert_eq!(bench.old.records().writes, [], "the old account is only read");
        assert_eq!(status.files.saved, status.files.total);
        let verification = status.verification.unwrap();
        assert_eq!(
            (verification.checked, verification.matching),
            (status.counts.copied + status.counts.changed, verification.checked)
        );
        for item in bench.items(&id, None, None) {
            assert_eq!(item.notes.is_empty(), item.outcome == Outcome::Copied, "{item:?}");
        }
    }
}

#[tokio::test]
async fn the_plan_counts_every_collection_and_foretells_the_result() {
    let bench = Bench::to(gotosocial()).await;
    let id = bench.plan().await;
    let (plan, old) = (bench.engine.plan(&id).unwrap(), bench.old.snapshot());
    let counts: Vec<(Kind, usize)> = plan.rows.iter().map(|row| (row.kind, row.count as usize)).collect();
    let wanted = [
        (Kind::Profile, 1),
        (Kind::Post, old.posts.len()),
        (Kind::Boost, old.boosts.len()),
        (Kind::Favourite, old.favourites.len()),
        (Kind::Bookmark, old.bookmarks.len()),
        (Kind::Follow, old.follows.iter().filter(|follow| follow.accepted).count()),
        (Kind::Follower, old.followers.len()),
        (Kind::Block, old.blocks.len()),
        (Kind::Mute, old.mutes.len()),
        (Kind::DomainBlock, old.domain_blocks.len()),
        (Kind::List, old.lists.len()),
        (Kind::Filter, old.filters.len()),
        (Kind::Tag, old.featured_tags.len() + old.followed_tags.len()),
    ];
    assert_eq!(counts, wanted);
    assert!(plan.previews.iter().any(|preview| preview.notes.iter().any(|note| note.code == NoteCode::PollAsText)));
    assert!(notices(&plan).contains(&NoticeCode::HasFollowers));

    let status = bench.copy(&id).await;
    for (row, done) in plan.rows.iter().zip(&status.collections) {
        assert_eq!(
            (row.copied, row.changed, row.kept),
            (done.counts.copied, done.counts.changed, done.counts.kept),
            "{}",
            row.kind
        );
    }
}

#[tokio::test]
async fn pins_go_first_and_then_the_newest() {
    let bench = Bench::to(gotosocial()).await;
    bench.copy(&bench.plan().await).await;
    let old = bench.old.snapshot();
    let sent: Vec<jiff::Timestamp> = bench
        .new
        .records()
        .writes
        .iter()
        .filter_map(|write| write.params["scheduled_at"].as_str()?.parse().ok())
        .collect();
    let place = |date| sent.iter().position(|it| *it == date).unwrap();
    let is_copied = |post: &&rehome_practice::PostSnapshot| sent.contains(&post.created_at);
    let (pinned, others): (Vec<_>, Vec<_>) =
        old.posts.iter().filter(is_copied).partition(|post| old.pins.contains(&post.id));
    let middle = place(others[others.len() / 2].created_at);
    assert!(pinned.iter().all(|post| place(post.created_at) < middle));
    assert!(place(others[others.len() - 1].created_at) < middle && middle < place(others[5].created_at));
}

#[tokio::test]
async fn mastodon_gets_everything_but_posts() {
    let bench = Bench::to(mastodon()).await;
    let id = bench.plan().await;
    assert_eq!(bench.engine.plan(&id).unwrap().posting, Some(Posting::AsNew));
    // The practice servers do not federate, so the new one cannot find a bookmarked post of the old one.
    let status = bench.run(&id, Task::Copy).await;
    assert!(bench.causes(&id).iter().all(|(cause, _)| *cause == NoteCode::PostNotFound));

    let (old, new) = (account(&bench.old), account(&bench.new));
    for part in ["profile", "blocks", "mutes", "filters", "others"] {
        assert_eq!(new[part], old[part], "{part}");
    }
    assert_eq!(new["posts"], json!([]));
    assert_eq!(status.files.saved, status.files.total, "the pictures are saved all the same");
    assert_eq!(bench.new.records().notifications, []);
}

#[tokio::test]
async fn posts_chosen_for_mastodon_go_as_new_unlisted_and_mention_nobody() {
    let bench = Bench::to(mastodon()).await;
    let id = bench.plan().await;
    assert!(!notices(&bench.engine.plan(&id).unwrap()).contains(&NoticeCode::FollowersWillSeePosts));
    bench.choose(&id, "bookmarks", "no");
    assert!(notices(&bench.choose(&id, "posts", "all")).contains(&NoticeCode::FollowersWillSeePosts));
    bench.copy(&id).await;

    let posts = bench.new.snapshot().posts;
    let originals = bench
        .old
        .snapshot()
        .posts
        .into_iter()
        .filter(|post| post.visibility != Visibility::Direct && !post.local_only)
        .count();
    assert_eq!(posts.iter().filter(|post| post.text.contains("(First posted on 20")).count(), originals);
    assert!(
        posts
            .iter()
            .all(|post| matches!(post.visibility, Visibility::Unlisted | Visibility::Private)
                && post.mentions.is_empty())
    );
    let records = bench.new.records();
    assert!(records.notifications.iter().all(|it| it.cause == Cause::Post));
    assert!(records.writes.iter().all(|write| write.params["scheduled_at"].is_null()), "backdating is never tried");
}

#[tokio::test]
async fn a_gotosocial_too_old_to_backdate_is_never_sent_a_date() {
    let bench = Bench::to(Config { version: "0.17.3".into(), ..gotosocial() }).await;
    let id = bench.plan().await;
    bench.run(&id, Task::Copy).await;
    assert_eq!(bench.new.snapshot().posts, []);
}

#[tokio::test]
async fn the_destinations_own_limits_are_kept_without_cutting_anything() {
    let limits = Limits {
        characters: 200,
        files_per_post: 1,
        image_bytes: 8000,
        alt_text: 40,
        ..Limits::of(Dialect::GoToSocial)
    };
    let bench = Bench::to(Config { limits, ..gotosocial() }).await;
    let id = bench.plan().await;
    bench.copy(&id).await;
    let (old, new) = (bench.old.snapshot(), bench.new.snapshot());
    let everything = squashed(&new.posts.iter().map(|post| post.text.as_str()).collect::<String>());
    let published = old.posts.iter().filter(|post| post.visibility != Visibility::Direct && !post.local_only);
    let longest = published.clone().max_by_key(|post| post.text.len()).unwrap();
    assert!(longest.text.len() > 400 && everything.contains(&squashed(&longest.text)));
    let files: Vec<_> = published.flat_map(|post| &post.media).collect();
    assert_eq!(new.posts.iter().map(|post| post.media.len()).sum::<usize>(), files.len());
    let long_descriptions =
        files.iter().filter_map(|file| file.description.as_deref()).filter(|text| text.chars().count() > 40);
    assert!(long_descriptions.map(|text| everything.contains(&squashed(text))).reduce(|a, b| a && b).unwrap());
    let notes: Vec<_> = bench
        .items(&id, Some(Kind::Post), None)
        .into_iter()
        .flat_map(|item| item.notes)
        .map(|note| note.code)
        .collect();
    assert!(notes.contains(&NoteCode::ImageScaled));
    assert!(bench.new.records().writes.iter().all(|write| write.status == 200));
}

#[tokio::test]
async fn the_lock_and_the_blocks_come_before_any_followers_only_post() {
    let bench = Bench::to(gotosocial()).await;
    as_owner(&bench.old, "PATCH", "/api/v1/accounts/update_credentials", json!({ "locked": true })).await;
    as_owner(&bench.new, "PATCH", "/api/v1/accounts/update_credentials", json!({ "locked": false })).await;
    bench.new.clear_records();
    let id = bench.plan().await;
    // The lock guards the posts, so it is set even when the profile is not wanted.
    assert!(notices(&bench.choose(&id, "profile", "skip")).contains(&NoticeCode::WillLock));
    assert!(!bench.engine.status(&id).unwrap().cancel_unlocks);
    assert!(bench.copy(&id).await.cancel_unlocks);

    let writes = bench.new.records().writes;
    let first_private = writes.iter().position(|write| write.params["visibility"] == "private").unwrap();
    assert!(writes.iter().position(|write| write.params["locked"] == "true").unwrap() < first_private);
    assert!(writes.iter().rposition(|write| write.path.ends_with("/block")).unwrap() < first_private);

    bench.new.clear_records();
    bench.run(&id, Task::Cancel).await;
    let writes = bench.new.records().writes;
    let last_deletion =
        writes.iter().rposition(|write| write.method == "DELETE" && write.path.contains("/statuses/")).unwrap();
    assert!(writes.iter().position(|write| write.params["locked"] == "false").unwrap() > last_deletion);
    assert!(writes.iter().position(|write| write.path.ends_with("/unblock")).unwrap() > last_deletion);
}

#[tokio::test]
async fn a_block_that_would_end_a_follow_needs_an_answer_first() {
    let bench = Bench::to(gotosocial()).await;
    let blocked = bench.old.snapshot().blocks[0].clone();
    let followed = bench
        .old
        .snapshot()
        .follows
        .into_iter()
        .map(|follow| follow.account)
        .find(|it| !it.contains("127.0.0.1"))
        .unwrap();
    as_owner(
        &bench.old,
        "POST",
        &format!("/api/v1/accounts/{}/block", account_id(&bench.old, &followed).await),
        json!({}),
    )
    .await;
    as_owner(
        &bench.new,
        "POST",
        &format!("/api/v1/accounts/{}/follow", account_id(&bench.new, &followed).await),
        json!({}),
    )
    .await;

    let id = bench.plan().await;
    assert_eq!(bench.engine.plan(&id).unwrap().cut_follows, std::slice::from_ref(&followed));
    assert_eq!(bench.engine.start(&id, Task::Copy).await.unwrap_err().problem().code, ErrorCode::Question);
    bench.choose(&id, "cut_follows", "no");
    bench.copy(&id).await;
    let new = bench.new.snapshot();
    assert!(new.blocks.contains(&blocked) && !new.blocks.contains(&followed) && new.follows.len() == 1);

    bench.choose(&id, "cut_follows", "yes");
    bench.copy(&id).await;
    assert!(bench.new.snapshot().blocks.contains(&followed));
}

#[tokio::test]
async fn a_backup_saves_every_file_and_needs_no_destination() {
    let bench = Bench::to(gotosocial()).await;
    let id = bench.plan_from(&bench.old.handle(), None).await;
    let status = bench.copy(&id).await;
    assert_eq!(status.counts.kept, status.counts.total);
    let files = bench.items(&id, Some(Kind::Post), None).into_iter().flat_map(|item| item.old.unwrap().files);
    let mut saved: Vec<String> = files.map(|file| file.sha256.unwrap().to_string()).collect();
    let mut originals: Vec<String> =
        bench.old.snapshot().posts.into_iter().flat_map(|post| post.media).map(|file| file.sha256).collect();
    saved.sort();
    originals.sort();
    assert_eq!(saved, originals);
    assert_eq!(bench.new.records().writes, []);
}

#[tokio::test]
async fn posts_that_a_filter_hides_from_their_own_author_are_still_read_and_checked() {
    let bench = Bench::between(Config::new(Dialect::GoToSocial, Seed::LivedIn), gotosocial()).await;
    // More than a page of them in a row, and one that is the account's very oldest post.
    for (day, year) in (1..=45).map(|n| (n, 2021)).chain([(1, 2001)]) {
        let created_at = Some(format!("{year}-06-01T10:{day:02}:00Z").parse().unwrap());
        bench.old.add_post(NewPost { created_at, .."A kraken!".into() });
    }
    let filter = json!({ "title": "Beasts", "context": ["account"], "filter_action": "hide", "keywords_attributes": [{ "keyword": "kraken" }] });
    as_owner(&bench.old, "POST", "/api/v2/filters", filter).await;
    let id = bench.plan().await;
    assert_eq!(bench.items(&id, Some(Kind::Post), None).len(), bench.old.snapshot().posts.len());
    bench.copy(&id).await;

    // The filter is on the new account now, and hides a post whose answer is lost.
    bench
        .old
        .add_post(NewPost { created_at: Some("2022-01-01T00:00:00Z".parse().unwrap()), .."One more kraken".into() });
    bench.new.inject(rehome_practice::Fault::on("POST", "/api/v1/statuses", rehome_practice::Effect::LostReply));
    bench.engine.start(&id, Task::Refresh).await.unwrap();
    bench.expect_success(&id).await;
    assert_eq!(bench.new.snapshot().posts.iter().filter(|post| post.text.contains("kraken")).count(), 47);

    // It hides them from a second move as well, which must still find them present.
    bench.new.clear_records();
    bench.copy(&bench.plan().await).await;
    assert_eq!(bench.new.records().writes, []);
}
