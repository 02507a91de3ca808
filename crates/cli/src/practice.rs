//! `practice` and `demo`.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use rehome_engine::view::{NewMove, ReturnPath, Selection, SignInRequest};
use rehome_engine::{Config, Engine, Keep, MemoryStore, Task};
use rehome_model::text::counted;
use rehome_model::{MoveId, Role};
use rehome_practice::{Dialect, Playground, PlaygroundOptions, Role as Age, Server};

use crate::failure::{Ending, Result};
use crate::output::{self, Output};
use crate::{Context, interrupt};

/// How often the demo looks for the fictional followers, five times a second.
const ARRIVAL_LOOKS: u32 = 100;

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
    interrupt::pressed().await;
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
    let id = engine
        .create_move(NewMove { from: vec![old.handle()], to: Some(new.handle()), practice: true, ..NewMove::default() })
        .await?;
    let context = Context { engine, output, chosen: Some(id.clone()) };
    context.see_through(&id, Task::Resume).await?;
    if !output.json {
        context.print_plan(&id, context.engine.plan(&id)?)?;
        output::note("");
    }
    context.see(Task::Copy).await?;
    let copying = new.records().notifications.len();
    context.see(Task::Follow).await?;
    // One of the fictional follows is on a server that is gone.
    context.engine.skip(&id, Selection::All).await?;
    context.see_through(&id, Task::Resume).await?;
    make_the_move(&context, &id, new).await?;
    if !output.json {
        context.followers(false).await?;
        output::note("");
    }
    let ending = context.report(context.engine.status(&id)?)?;
    output::note(&format!(
        "\nThe new server now has {} posts. Copying them notified {copying} people, and following {}.",
        new.snapshot().posts.len(),
        new.records().notifications.len() - copying,
    ));
    if !is_kept {
        output::note("Its folder is now removed. To keep one and look through it, give `--home DIR`.");
    }
    Ok(ending)
}

/// Steps 7 to 10, with the person's part on the old server's page played here.
async fn make_the_move(context: &Context, id: &MoveId, new: &Server) -> Result<()> {
    let engine = &context.engine;
    if context.output.json {
        engine.set_alias(id).await?;
    } else {
        context.finish(false, false, false).await?;
    }
    let page = engine.begin_move(id, false).await?;
    output::note(&format!("\nIn a real move, you would now confirm on your old server's page: {page}\n"));
    rehome_practice::confirm_move(&page, &new.handle()).await?;
    for _ in 0..ARRIVAL_LOOKS {
        let followers = engine.followers(id).await?;
        if engine.look_for_move(id).await? && followers.missing.is_empty() {
            break;
        }
        tokio::time::sleep(Duration::from_millis(200)).await;
    }
    engine.accept_followers(id).await?;
    let posts = counted(engine.forwarding(id)?.posts, "post");
    output::note(&format!(
        "Old links now lead to the new profile. A hosted oracle would forward {posts} to their copies.\n"
    ));
    Ok(())
}
