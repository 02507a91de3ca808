//! The `rehome` command: the engine with no window.
//!
//! Results go to standard output, and progress and errors to standard error.

mod accounts;
mod arguments;
mod client_document;
mod failure;
mod files;
mod finish;
mod forwarding;
mod interrupt;
mod items;
mod moves;
mod output;
mod practice;
mod progress;
mod table;
mod text;

use std::io::{IsTerminal, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use clap_complete::Shell;
use rehome_engine::view::{FileAnswers, ItemQuery, NewMove};
use rehome_engine::{Config, Engine, Task};
use rehome_model::MoveId;
use tracing_subscriber::EnvFilter;

use arguments::{Arguments, Command, Export};
use failure::{Ending, Result};
use output::Output;

/// What every command works with.
struct Context {
    engine: Engine,
    output: Output,
    /// The move named with `--move`.
    chosen: Option<MoveId>,
}

#[tokio::main]
async fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let filter = EnvFilter::try_from_env("REHOME_LOG").unwrap_or_else(|_| EnvFilter::new("rehome=warn"));
    tracing_subscriber::fmt()
        .with_env_filter(filter)
        .with_writer(std::io::stderr)
        .with_ansi(std::io::stderr().is_terminal())
        .init();
    let output = Output { json: arguments.json };
    interrupt::listen();
    match dispatch(arguments, output).await {
        Ok(ending) => ending.into(),
        Err(failure) => failure.report(output),
    }
}

async fn dispatch(arguments: Arguments, output: Output) -> Result<Ending> {
    let Arguments { home, chosen, command, .. } = arguments;
    let context = || -> Result<Context> {
        Ok(Context {
            engine: Engine::open(Config::new(home.clone())?)?,
            output,
            chosen: chosen.clone().map(MoveId::new),
        })
    };
    match command {
        Command::Demo => practice::demo(home.clone(), output).await,
        Command::Practice { extra_posts } => practice::serve(extra_posts, output).await,
        Command::Inspect { address } => context()?.inspect(&address).await,
        Command::Login(login) => context()?.login(login).await,
        Command::ClientDocument { action } => context()?.client_document(action).await,
        Command::Logout { address } => context()?.logout(&address).await,
        Command::New { from, to, kinds, owner } => {
            context()?
                .new_move(NewMove {
                    from,
                    to,
                    answers: FileAnswers { kinds: kinds.into_iter().collect(), owner },
                    practice: false,
                })
                .await
        }
        Command::Plan { settings } => context()?.plan(&settings).await,
        Command::Run { without_old_account: false } => context()?.run().await,
        Command::Run { without_old_account: true } => context()?.perform(Task::ResumeWithoutSource).await,
        Command::Follow { plan, csv } => context()?.follow(plan, csv).await,
        Command::Finish { yes, despite_unknown, no_browser } => {
            context()?.finish(yes, despite_unknown, !no_browser).await
        }
        Command::Followers { accept } => context()?.followers(accept).await,
        Command::Export { what: Export::Archive { folder } } => context()?.export_archive(&folder).await,
        Command::Export { what: Export::Site { folder, unlisted, link } } => {
            context()?.export_site(&folder, unlisted, link.as_deref()).await
        }
        Command::Export { what: Export::Report { folder } } => context()?.export_report(&folder),
        Command::Export { what: Export::Forwarding { folder } } => context()?.export_forwarding(&folder),
        Command::Oracle { map, listen } => forwarding::oracle(&map, &listen, output).await,
        Command::Status => context()?.status().await,
        Command::List => context()?.list(),
        Command::Items { kind, outcome, search } => {
            context()?.items(ItemQuery { kind, outcome, search, ..ItemQuery::default() })
        }
        Command::Refresh => context()?.perform(Task::Refresh).await,
        Command::Retry { cause } => context()?.retry(cause).await,
        Command::Skip { cause } => context()?.skip(cause).await,
        Command::Verify => context()?.perform(Task::Verify).await,
        Command::Confirm => context()?.confirm().await,
        Command::Cancel { yes } => context()?.cancel(yes).await,
        Command::Delete { yes } => context()?.delete(yes).await,
        Command::Completions { shell } => completions(shell),
    }
}

fn completions(shell: Shell) -> Result<Ending> {
    // Written in one go here, because the generator panics if its reader has gone.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "rehome", &mut script);
    std::io::stdout().write_all(&script)?;
    Ok(Ending::Done)
}
