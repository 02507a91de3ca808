//! Emissary as the new server, which pulls by itself while Rehome backs up and checks.

use rehome_engine::Task;
use rehome_engine::view::*;
use rehome_model::{Kind, MoveId, NoteCode, Outcome, Posting, Role};
use rehome_practice::{Config, Dialect, Portability, Seed, Spoil, import_on_emissary, undo_import_on_emissary};

use crate::bench::*;

/// A move that has made its backup, and the import page.
async fn backed_up(mended: bool) -> (Bench, MoveId, String) {
    let bench = Bench::between(emissary(Seed::LivedIn, mended), emissary(Seed::Empty, mended)).await;
    let id = bench.plan().await;
    assert_eq!(bench.engine.plan(&id).unwrap().posting, Some(Posting::Pulled));
    let status = bench.run(&id, Task::Copy).await;
    assert_eq!((status.stage, status.halt), (Stage::Importing, None));
    assert!(status.files.total > 0 && status.files.saved == status.files.total);
    assert_eq!(bench.old.records().migrations_started, []);
    (bench, id, status.import_page.unwrap())
}

#[tokio::test]
async fn an_import_is_checked_item_by_item_and_cancel_waits_for_its_undoing() {
    let (bench, id, page) = backed_up(true).await;
    let early = bench.run(&id, Task::Verify).await;
    assert_eq!((early.stage, early.halt.unwrap().code), (Stage::Importing, ErrorCode::YourTurn));

    import_on_emissary(&page, &bench.old.handle()).await.unwrap();
    bench.engine.start(&id, Task::Resume).await.unwrap();
    let status = bench.expect_success(&id).await;
    let verification = status.verification.unwrap();
    let imported = status.counts.copied + status.counts.changed;
    assert_eq!((verification.checked, verification.matching), (imported, imported));
    let copies = bench.items(&id, Some(Kind::Post), Some(Outcome::Copied)).into_iter().map(|it| it.new_url.unwrap());
    assert_eq!(sorted(copies), sorted(bench.new.snapshot().posts.into_iter().map(|post| post.uri)));
    assert_eq!(bench.items(&id, Some(Kind::Profile), None)[0].notes[0].code, NoteCode::NotPulled);
    let picture =
        bench.items(&id, Some(Kind::Post), None).into_iter().find_map(|it| it.new[0].files.first()?.picture.clone());
    bench.engine.picture(&id, &picture.unwrap()).await.unwrap();
    assert_eq!((bench.old.records().migrations_started.len(), bench.new.records().writes), (1, vec![]));

    let waiting = bench.run(&id, Task::Cancel).await;
    assert_eq!((waiting.stage, waiting.halt.unwrap().code), (Stage::Cancelling, ErrorCode::YourTurn));
    undo_import_on_emissary(&page).await.unwrap();
    let cancelled = bench.run(&id, Task::Resume).await;
    assert_eq!((cancelled.stage, cancelled.counts.undone, cancelled.counts.copied), (Stage::Cancelled, imported, 0));
    assert!(!bench.engine.inspect(&bench.old.handle(), Role::Source).await.unwrap().signed_in);
}

#[tokio::test]
async fn each_way_of_spoiling_a_copy_is_caught() {
    let (bench, id, page) = backed_up(true).await;
    import_on_emissary(&page, &bench.old.handle()).await.unwrap();
    let spoils = [
        (Spoil::DropPost, NoteCode::NotImported, ""),
        (Spoil::DropFile, NoteCode::ImportDiffers, "files"),
        (Spoil::ChangeText, NoteCode::ImportDiffers, "text"),
        (Spoil::ChangeDate, NoteCode::ImportDiffers, "date"),
        (Spoil::MakePublic, NoteCode::ImportExposed, ""),
    ]
    .map(|(how, cause, detail)| (bench.new.spoil_import(how).unwrap(), cause, detail));
    bench.run(&id, Task::Resume).await;
    bench.engine.retry(&id, Selection::All).await.unwrap();
    assert_eq!(finished(&bench.engine, &id).await.stage, Stage::Review);
    let failed = bench.items(&id, Some(Kind::Post), Some(Outcome::Failed));
    assert_eq!(failed.len(), spoils.len());
    for (url, cause, detail) in spoils {
        let note = &failed.iter().find(|it| it.source_id.as_str() == url).unwrap().notes[0];
        assert!(note.code == cause && note.message.contains(detail), "{note:?}");
    }
}

#[tokio::test]
async fn when_current_emissary_cannot_sign_in_the_backup_stands_and_cancel_needs_nothing() {
    let (bench, id, page) = backed_up(false).await;
    assert!(import_on_emissary(&page, &bench.old.handle()).await.is_err());
    assert_eq!(bench.run(&id, Task::Resume).await.stage, Stage::Importing);
    let status = bench.run(&id, Task::Cancel).await;
    assert_eq!(
        (status.stage, status.counts.kept, status.files.saved),
        (Stage::Cancelled, status.counts.total, status.files.total)
    );
}

#[tokio::test]
async fn pairs_that_cannot_work_are_refused_before_any_sign_in_with_the_reason() {
    let only_lola = Config { seed: Seed::Empty, ..lola(Portability::default()) };
    for (new, only_from, wanted) in [
        (emissary(Seed::Empty, false), Some("Emissary"), "only from another Emissary"),
        (only_lola, None, "no way to add posts"),
    ] {
        let bench = Bench::signed_out(Config::new(Dialect::Mastodon, Seed::Empty), new).await;
        let card = bench.engine.inspect(&bench.new.handle(), Role::Destination).await.unwrap();
        assert_eq!(card.restriction.unwrap().only_from.as_deref(), only_from);
        let warned_of =
            |words: &str| card.abilities.iter().any(|it| it.support != Support::Yes && it.text.contains(words));
        assert_eq!(warned_of("fail to sign in") && warned_of("alias"), only_from.is_some());
        let new = NewMove {
            from: vec![bench.old.handle()],
            to: Some(bench.new.handle()),
            practice: true,
            ..NewMove::default()
        };
        let error = bench.engine.create_move(new).await.unwrap_err();
        assert!(error.to_string().contains(wanted), "{error}");
    }
}
