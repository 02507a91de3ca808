//! The command line's grammar. The comments here are its help.

use std::path::PathBuf;
use std::str::FromStr;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand};
use clap_complete::Shell;
use rehome_engine::view::SignInFlow;
use rehome_model::{Kind, ListKind, NoteCode, Outcome, Role, UnknownName};

const AFTER_HELP: &str = "\
A whole move:
  rehome login @me@old.example
  rehome login @me@new.example --as destination
  rehome new --from @me@old.example --to @me@new.example
  rehome run
  rehome follow
  rehome finish
  rehome followers

Where there is no keyring, REHOME_SOURCE_TOKEN and REHOME_DESTINATION_TOKEN stand in for sign-in.
Exit status: 0 done, 1 error, 2 usage or a question that needs a flag, 3 done with failed items.";

/// Moves a Fediverse account to another server.
#[derive(Debug, Parser)]
#[command(name = "rehome", version, after_help = AFTER_HELP)]
pub struct Arguments {
    /// The folder that holds your moves [default: REHOME_HOME, or your data folder]
    #[arg(long, global = true, value_name = "DIR")]
    pub home: Option<PathBuf>,
    /// The move to work on [default: the newest]
    #[arg(long = "move", global = true, value_name = "ID")]
    pub chosen: Option<String>,
    /// Print results as JSON
    #[arg(long, global = true)]
    pub json: bool,
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Run a whole practice move, with no accounts and no network
    #[command(after_help = examples(&["demo", "demo --home practice-move"]))]
    Demo,
    /// Run the practice servers, and print their addresses
    #[command(after_help = examples(&["practice --extra-posts 1000"]))]
    Practice {
        /// Generated posts to add to each old account
        #[arg(long, default_value_t = 0, value_name = "COUNT")]
        extra_posts: usize,
    },
    /// Show what is at an address, what could move, and how a LOLA server keeps to the draft
    #[command(after_help = examples(&["inspect @me@old.example", "inspect archive.zip"]))]
    Inspect {
        /// A handle, a profile URL, a server, or a file or folder
        address: String,
    },
    /// Sign in through your browser
    #[command(after_help = examples(&["login @me@old.example", "login @me@new.example --as destination --no-browser"]))]
    Login(Login),
    /// Set up the public file by which some LOLA servers, such as Emissary, know Rehome
    #[command(after_help = examples(&["client-document write https://me.example/rehome.json rehome.json", "client-document use https://me.example/rehome.json"]))]
    ClientDocument {
        #[command(subcommand)]
        action: Option<DocumentAction>,
    },
    /// Revoke a sign-in, and forget it
    #[command(after_help = examples(&["logout @me@old.example"]))]
    Logout {
        /// A handle, a profile URL or a server
        address: String,
    },
    /// Read an account, files or both, and print the plan. Writes to no server
    #[command(after_help = examples(&["new --from @me@old.example --to @me@new.example", "new --from archive.zip follows.csv --kind follows.csv=follows --to @me@new.example", "new --from @me@old.example"]))]
    New {
        /// The old account, and any number of archives, exports, CSV lists and folders
        #[arg(long, required = true, num_args = 1.., value_name = "ADDRESS_OR_PATH")]
        from: Vec<String>,
        /// The new account. Without it, the move is a backup
        #[arg(long, value_name = "ADDRESS")]
        to: Option<String>,
        /// What a list is: follows, blocks, mutes, followers, domain_blocks, lists, bookmarks, favourites or ignore. Without FILE, for every list in question
        #[arg(long = "kind", value_name = "[FILE=]KIND", value_parser = file_and_kind)]
        kinds: Vec<(String, ListKind)>,
        /// Your old handle, for files that do not name it, such as Misskey's notes, or that hold other people's posts too. It is not contacted
        #[arg(long, value_name = "HANDLE")]
        owner: Option<String>,
    },
    /// Show the plan, or change its choices
    #[command(after_help = examples(&["plan", "plan --set posts=pinned --set replies=no"]))]
    Plan {
        /// Change a choice, such as posts=pinned, leave_out=POST_ID, pace=full or oracle=URL
        #[arg(long = "set", value_name = "KEY=VALUE", value_parser = key_and_value)]
        settings: Vec<(String, String)>,
    },
    /// Accept the plan: download, copy and verify. Run again, it resumes
    #[command(after_help = examples(&["run", "--move 20260301-120000 run"]))]
    Run {
        /// Go on although the old account can no longer be signed in to. What needs it fails
        #[arg(long)]
        without_old_account: bool,
    },
    /// Show where a move stands
    #[command(after_help = examples(&["status", "--json status"]))]
    Status,
    /// List all moves
    List,
    /// List what became of each item
    #[command(after_help = examples(&["items --outcome failed", "items --kind post --search harbour", "--json items"]))]
    Items {
        /// Only this kind
        #[arg(long, value_parser = one_of(Kind::ALL, Kind::as_str))]
        kind: Option<Kind>,
        /// Only this outcome
        #[arg(long, value_parser = one_of(Outcome::ALL, Outcome::as_str))]
        outcome: Option<Outcome>,
        /// Only those whose text holds all these words, in any language
        #[arg(long, value_name = "WORDS")]
        search: Option<String>,
    },
    /// Pick up what is new at the source
    Refresh,
    /// Try failed items again, and complete copies that went without a file or their parent
    #[command(after_help = examples(&["retry", "retry --cause server_trouble"]))]
    Retry {
        /// Only those with this cause, as `status` names it
        #[arg(long, value_name = "CODE")]
        cause: Option<NoteCode>,
    },
    /// Accept failed items as they are
    #[command(after_help = examples(&["skip --cause refused"]))]
    Skip {
        /// Only those with this cause, as `status` names it
        #[arg(long, value_name = "CODE")]
        cause: Option<NoteCode>,
    },
    /// Read the copies back, and compare them with what was sent
    Verify,
    /// Read the copies back once more, and record that you are happy with the result
    Confirm,
    /// Follow accounts and hashtags, then make lists. People are notified. Run again, it adds what was waiting
    #[command(after_help = examples(&["follow --plan", "follow", "follow --csv follows.csv"]))]
    Follow {
        /// Only show what it would do
        #[arg(long)]
        plan: bool,
        /// Only write the follows to a file, for Mastodon's own import, which has no daily limit
        #[arg(long, value_name = "FILE")]
        csv: Option<PathBuf>,
    },
    /// Check what must hold before the Move, set the alias, and open the old server's page
    #[command(after_help = examples(&["finish", "finish --yes"]))]
    Finish {
        /// Open the page. The Move itself is confirmed there
        #[arg(long)]
        yes: bool,
        /// Go on although a check could not be made
        #[arg(long)]
        despite_unknown: bool,
        /// Only print the page to open
        #[arg(long)]
        no_browser: bool,
    },
    /// Show which followers have arrived
    #[command(after_help = examples(&["followers", "followers --accept"]))]
    Followers {
        /// Accept the waiting requests of those who followed the old account, and no others
        #[arg(long)]
        accept: bool,
    },
    /// Write files
    #[command(after_help = examples(&["export archive my-archive", "export site my-site --unlisted", "export report my-report", "export forwarding old-links"]))]
    Export {
        #[command(subcommand)]
        what: Export,
    },
    /// Serve forwarding for old links
    #[command(after_help = examples(&["oracle old-links/map.json --listen 127.0.0.1:8080"]))]
    Oracle {
        /// The map.json from `rehome export forwarding`
        map: PathBuf,
        /// Where to listen, behind an https proxy
        #[arg(long, value_name = "HOST:PORT")]
        listen: String,
    },
    /// Undo the import: remove what Rehome added, and restore the profile
    #[command(after_help = examples(&["cancel --yes"]))]
    Cancel {
        /// Really do it
        #[arg(long)]
        yes: bool,
    },
    /// Remove a move's files and sign-ins from this computer. Neither account is changed
    #[command(after_help = examples(&["list", "--move 20260301-120000 delete --yes"]))]
    Delete {
        /// Really do it. The move must be named with --move
        #[arg(long)]
        yes: bool,
    },
    /// Print the script that completes this command in a shell
    #[command(after_help = examples(&["completions bash > ~/.local/share/bash-completion/completions/rehome", "completions fish > ~/.config/fish/completions/rehome.fish"]))]
    Completions {
        /// Your shell
        shell: Shell,
    },
}

#[derive(Debug, Subcommand)]
pub enum Export {
    /// Everything, direct messages too, as an archive in Mastodon's format, with CSVs to import
    Archive {
        /// A new or empty folder
        #[arg(value_name = "DIR")]
        folder: PathBuf,
    },
    /// A static site of your public posts
    Site {
        /// A new or empty folder
        #[arg(value_name = "DIR")]
        folder: PathBuf,
        /// Show unlisted posts too
        #[arg(long)]
        unlisted: bool,
        /// Once the site is online at this address, link it from the new profile
        #[arg(long, value_name = "URL")]
        link: Option<String>,
    },
    /// What became of every item, as a web page and a CSV
    Report {
        /// A new or empty folder
        #[arg(value_name = "DIR")]
        folder: PathBuf,
    },
    /// The map of old links to new ones, a page that forwards, and rules for nginx and Caddy
    Forwarding {
        /// The folder to write them to
        #[arg(value_name = "DIR")]
        folder: PathBuf,
    },
}

#[derive(Debug, Args)]
pub struct Login {
    /// A handle, a profile URL or a server
    pub address: String,
    /// `source` is only read; `destination` is also written to
    #[arg(long = "as", value_name = "ROLE", default_value = "source", value_parser = one_of(Role::ALL, Role::as_str))]
    pub role: Role,
    /// Only print the page to open
    #[arg(long)]
    pub no_browser: bool,
    /// `lasting`, or `one_hour` where that fails [default: the one that works on that server]
    #[arg(long)]
    pub flow: Option<SignInFlow>,
    /// The id that the server gave when you registered Rehome by hand. The secret is asked for, or read from REHOME_CLIENT_SECRET
    #[arg(long, value_name = "ID")]
    pub client_id: Option<String>,
}

/// With none of these, the address in use is shown.
#[derive(Debug, Subcommand)]
pub enum DocumentAction {
    /// Write the file, for the address at which you will put it online
    Write {
        /// Its future address, such as https://you.example/rehome.json
        url: String,
        /// Where to save it now
        file: PathBuf,
    },
    /// Check the file that is online, and use it from now on
    Use {
        /// Its address
        url: String,
    },
    /// Stop using your own
    Forget,
}

/// A parser that also gives the names to the help and to the shell's completion.
fn one_of<T>(all: &[T], name: fn(T) -> &'static str) -> impl TypedValueParser<Value = T> + use<T>
where
    T: Copy + FromStr<Err = UnknownName> + Send + Sync + 'static,
{
    PossibleValuesParser::new(all.iter().copied().map(name)).try_map(|name| name.parse::<T>())
}

fn examples(commands: &[&str]) -> String {
    commands.iter().fold("Examples:".to_owned(), |help, command| format!("{help}\n  rehome {command}"))
}

fn key_and_value(setting: &str) -> Result<(String, String), &'static str> {
    let (key, value) = setting.split_once('=').ok_or("write it as KEY=VALUE, such as posts=pinned")?;
    Ok((key.trim().replace('-', "_"), value.trim().to_owned()))
}

fn file_and_kind(answer: &str) -> Result<(String, ListKind), UnknownName> {
    let (file, kind) = answer.rsplit_once('=').unwrap_or(("", answer));
    Ok((file.to_owned(), kind.trim().to_lowercase().replace('-', "_").parse()?))
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    use super::*;

    #[test]
    fn every_example_in_the_help_is_a_command() {
        let root = Arguments::command();
        let helps = root.get_subcommands().chain([&root]).filter_map(|command| command.get_after_help());
        let help = helps.map(ToString::to_string).collect::<Vec<_>>().join("\n");
        let examples: Vec<&str> = help.lines().filter(|line| line.starts_with("  rehome ")).collect();
        assert!(examples.len() > 40);
        for example in examples {
            let words = example.split_whitespace().take_while(|word| *word != ">");
            Arguments::try_parse_from(words).unwrap_or_else(|error| panic!("{example}: {error}"));
        }
    }
}
