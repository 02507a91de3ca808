//! Archives and sites made from a vault, and browsing one.

use rehome_engine::Task;
use rehome_engine::view::*;
use rehome_model::{Kind, MoveId, Role, Visibility};
use serde_json::{Value, json};

use crate::archives::write_archive;
use crate::bench::*;

fn everything_in(bench: &Bench, id: &MoveId) -> Vec<String> {
    let describe = |item: ItemView| json!([item.kind, item.source_id, item.text, item.old]).to_string();
    sorted(bench.items(id, None, None).into_iter().map(describe))
}

#[tokio::test]
async fn an_exported_archive_gives_the_same_items_and_the_same_move() {
    let bench = Bench::to(gotosocial()).await;
    let backup = bench.plan_from(&bench.old.handle(), None).await;
    let saved = bench.copy(&backup).await.files.saved;
    bench.engine.sign_out(&bench.old.handle(), Role::Source).await.unwrap();
    let (folder, requests) = (bench.home.path().join("export"), bench.old.records().requests.total);
    let exported = bench.engine.export_archive(&backup, &folder).await.unwrap();
    assert_eq!(
        (exported.posts, exported.files, exported.files_missing),
        (bench.row(&backup, Kind::Post).count, saved, 0)
    );

    let again = bench.plan_from(&exported.folder, Some(&bench.new)).await;
    bench.copy(&again).await;
    assert_eq!(everything_in(&bench, &again), everything_in(&bench, &backup));
    bench.expect_faithful_copies();
    assert_eq!(bench.old.records().requests.total, requests);

    let lists = ["following_accounts.csv", "blocked_accounts.csv", "muted_accounts.csv"]
        .map(|name| folder.join(name).display().to_string());
    let from_lists = bench.plan_with(&lists, FileAnswers::default()).await;
    for kind in [Kind::Follow, Kind::Block, Kind::Mute] {
        assert_eq!(bench.ids(&from_lists, kind), bench.ids(&backup, kind));
    }
}

#[tokio::test]
async fn an_export_never_lands_on_other_files_or_another_export() {
    let bench = Bench::to(gotosocial()).await;
    let source = write_archive(&bench);
    let [one, other] =
        [bench.plan_from(source.to_str().unwrap(), None).await, bench.plan_from(&bench.old.handle(), None).await];
    let folder = bench.home.path().join("export");
    for _ in 0..2 {
        // Not yet run, so the pictures come straight from the archive.
        let exported = bench.engine.export_archive(&one, &folder).await.unwrap();
        assert_eq!((exported.files, exported.files_missing), (2, 1));
    }
    let refusals = [
        bench.engine.export_archive(&one, &source).await,
        bench.engine.export_archive(&other, &folder).await,
        bench.engine.export_site(&one, &folder, false).await,
    ];
    for refusal in refusals {
        assert!(refusal.unwrap_err().to_string().contains("already holds other files"));
    }
}

#[tokio::test]
async fn a_site_holds_no_private_post_nor_one_that_was_left_out_or_deleted() {
    let bench = Bench::to(mastodon()).await;
    bench.old.add_post(dated(1, "Better left out"));
    bench.old.add_post(dated(2, "Soon to be deleted"));
    let id = bench.plan().await;
    let doomed = bench.old.snapshot().posts.into_iter().find(|post| post.text.contains("Soon to be")).unwrap();
    as_owner(&bench.old, "DELETE", &format!("/api/v1/statuses/{}", doomed.id), Value::Null).await;
    bench.run(&id, Task::Refresh).await;
    bench.choose(&id, "leave_out", bench.search(&id, "better left").remove(0).source_id.as_str());
    bench.run(&id, Task::Copy).await;

    let (site, plan) = (tempfile::tempdir().unwrap(), bench.engine.site_plan(&id).unwrap());
    for (unlisted, widest) in [(true, Visibility::Unlisted), (false, Visibility::Public)] {
        let exported = bench.engine.export_site(&id, site.path(), unlisted).await.unwrap();
        assert_eq!(exported.posts, plan.public + if unlisted { plan.unlisted } else { 0 });
        for item in bench.items(&id, Some(Kind::Post), None) {
            let post = item.old.unwrap();
            let is_shown =
                post.visibility <= widest && !["Better left out", "Soon to be deleted"].contains(&item.text.as_str());
            let number = item.source_id.as_str().rsplit('/').next().unwrap();
            assert_eq!(holds(site.path(), number), is_shown, "{}", item.text);
        }
        assert!(!holds(site.path(), "Better left out") && !holds(site.path(), "Soon to be deleted"));
    }
}

#[tokio::test]
async fn a_site_is_linked_from_the_new_profile_once_and_cancel_takes_the_link_away() {
    let bench = Bench::to(mastodon()).await;
    let (before, id) = (account(&bench.new), bench.plan().await);
    assert!(!bench.engine.site_plan(&id).unwrap().can_link);
    bench.choose(&id, "bookmarks", "no");
    bench.copy(&id).await;
    let copied = json!(bench.new.snapshot().profile.fields).as_array().unwrap().len();
    let refusal = bench.engine.link_site(&id, &format!("{}/not/online/yet", bench.old.url())).await.unwrap_err();
    assert!(refusal.to_string().contains("answers 404"), "{refusal}");
    for name in ["first.html", "second.html"] {
        let address = bench.old.host_file(name, "text/html", "A site");
        bench.engine.link_site(&id, &address).await.unwrap();
        let fields = json!(bench.new.snapshot().profile.fields);
        assert!(
            fields.as_array().unwrap().len() == copied + 1 && fields[copied].to_string().contains(&address),
            "{fields}"
        );
        assert_eq!(bench.engine.site_plan(&id).unwrap().link, Some(address));
    }
    assert_eq!(bench.run(&id, Task::Verify).await.counts.failed, 0);
    bench.run(&id, Task::Cancel).await;
    assert_eq!(account(&bench.new), before);
}

#[tokio::test]
async fn a_vault_is_searched_in_any_script_and_width_private_posts_too() {
    let bench = Bench::between(gotosocial(), gotosocial()).await;
    for (day, text) in
        (1..).zip(["今日は東京でｺｰﾋｰを飲んだ", "我们明天去北京看猫", "ＲＵＳＴ and Cafe\u{301}", "ΟΔΟΣΤΡΩΜΑ 100%"])
    {
        bench
            .old
            .add_post(rehome_practice::NewPost { visibility: rehome_practice::Visibility::Direct, ..dated(day, text) });
    }
    let id = bench.plan_from(&bench.old.handle(), None).await;
    for (words, found) in [
        ("東京", 1),
        ("京", 2),
        ("コーヒー", 1),
        ("猫　北京", 1),
        ("猫 東京", 0),
        ("café rust", 1),
        ("ΟΔΟΣ", 1),
        ("%", 1),
    ] {
        assert_eq!(bench.search(&id, words).len(), found, "{words}");
    }
    let count = |visibility| {
        bench.engine.items(&id, &ItemQuery { visibility: Some(visibility), ..ItemQuery::default() }).unwrap().total
    };
    assert_eq!((count(Visibility::Direct), count(Visibility::Public)), (4, 0));
}

#[tokio::test]
async fn what_was_left_out_or_taken_back_is_in_the_archive_but_not_for_import() {
    let bench = Bench::to(gotosocial()).await;
    let from =
        [write_archive(&bench).display().to_string(), bench.write("following.csv", "bo@b.example\nex@c.example\n")];
    let id = bench.plan_with(&from, FileAnswers::default()).await;
    bench.write("following.csv", "bo@b.example\n");
    bench.run(&id, Task::Refresh).await;
    bench.choose(&id, "leave_out", bench.search(&id, "post 4").remove(0).source_id.as_str());
    let folder = bench.engine.export_archive(&id, &bench.home.path().join("export")).await.unwrap().folder;
    let again = bench.plan_from(&folder, None).await;
    assert_eq!(bench.search(&again, "post 4").remove(0).old.unwrap().visibility, Visibility::Restricted);
    assert_eq!(
        (bench.ids(&again, Kind::Follow), bench.search(&again, "ex@c.example").len()),
        (vec!["bo@b.example".to_owned()], 1)
    );
}

#[tokio::test]
async fn a_site_link_that_fails_does_not_make_cancel_forget_the_profile() {
    use rehome_practice::{Effect, Fault};
    for effect in [Effect::status(422), Effect::status(500), Effect::ErrorAfterWrite] {
        let bench = Bench::to(mastodon()).await;
        let (before, id) = (account(&bench.new), bench.plan().await);
        bench.choose(&id, "bookmarks", "no");
        bench.copy(&id).await;
        bench.new.inject(Fault::on("PATCH", "/api/v1/accounts/update_credentials", effect).times(1000));
        bench.engine.link_site(&id, &bench.old.host_file("site.html", "text/html", "A site")).await.unwrap_err();
        bench.new.clear_faults();
        if effect == Effect::status(422) {
            assert_eq!(bench.run(&id, Task::Verify).await.counts.failed, 0);
        }
        bench.run(&id, Task::Cancel).await;
        assert_eq!(account(&bench.new), before, "{effect:?}");
    }
}
