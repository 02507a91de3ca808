//! `practice` and `demo`.

use std::path::PathBuf;
use std::sync::Arc;

use rehome_engine::view::{NewMove, ReturnPath, SignInRequest};
use rehome_engine::{Config, Engine, Keep, MemoryStore, Task};
use rehome_model::Role;
use rehome_practice::{Dialect, Playground, PlaygroundOptions, Role as Age};

use crate::Context;
use crate::failure::{Ending, Result};
use crate::output::{self, Output};

/// Runs the practice servers until Ctrl-C.
pub async fn serve(extra_posts: usize, output: Output) -> Result<Ending> {
    let playground = Playground::start(PlaygroundOptions { extra_posts, ..PlaygroundOptions::default() }).await?;
    let addresses = playground.addresses();
    output.result(&addresses, || {
        let age = |role| if role == Age::Old { "old" } else { "new" };
        addresses
            .iter()
            .map(|it| format!("{} {:<14} {}\n", age(it.role), it.dialect.software(), it.profile_url))
            .collect()
    })?;
    output::note("The practice servers are running. Press Ctrl-C to stop them.");
    tokio::signal::ctrl_c().await?;
    Ok(Ending::Done)
}

/// A whole move between practice servers. It is kept only in a `--home` that was asked for, so
/// that it never becomes the newest among somebody's real moves.
pub async fn demo(home: Option<PathBuf>, output: Output) -> Result<Ending> {
    let (scratch, is_kept) = (tempfile::tempdir()?, home.is_some());
    let home = home.map_or_else(|| Ok(scratch.path().to_owned()), std::path::absolute)?;
    let engine = Engine::open(Config::isolated(home, Arc::new(MemoryStore::default())))?;
    let playground = Playground::start(PlaygroundOptions::default()).await?;
    let (old, new) = (playground.server(Age::Old, Dialect::Lola), playground.server(Age::New, Dialect::GoToSocial));
    output::note("A practice move of a fictional account, between two practice servers on this computer.");

    for (server, role) in [(old, Role::Source), (new, Role::Destination)] {
        let sign_in = engine.begin_sign_in(SignInRequest::new(server.handle(), role), ReturnPath::DeepLink).await?;
        engine.deliver_callback(rehome_practice::approve(&sign_in.url).await?.as_str())?;
        engine.finish_sign_in(sign_in.id, Keep::InMemory).await?;
    }
    let id = engine.create_move(NewMove { from: vec![old.handle()], to: Some(new.handle()), practice: true }).await?;
    let context = Context { engine, output, chosen: Some(id.clone()) };
    context.see_through(&id, Task::Resume).await?;
    if !output.json {
        context.print_plan(&id, context.engine.plan(&id)?)?;
        output::note("");
    }
    let ending = context.run().await?;
    let records = new.records();
    output::note(&format!(
        "\nThe new server now has {} posts, and notified {} people. The old server was told where the account is going {}, and received {} other changes.",
        new.snapshot().posts.len(),
        records.notifications.len(),
        rehome_model::text::counted(old.records().migrations_started.len() as u64, "time"),
        old.records().writes.len(),
    ));
    if !is_kept {
        output::note("Its folder is now removed. To keep one and look through it, give `--home DIR`.");
    }
    Ok(ending)
}
