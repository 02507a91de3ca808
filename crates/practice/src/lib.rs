//! Practice servers: real HTTP and OAuth on loopback, in the dialects of
//! Mastodon, GoToSocial, standard LOLA and Emissary, quirks included.
//!
//! They let a person rehearse a move, and let tests check Rehome's promises from
//! the server's side. This crate depends on no other part of Rehome, so that a
//! mistake in an adapter cannot be mirrored here. It listens on `127.0.0.1`
//! only, and contacts no other address.
//!
//! ```
//! use rehome_practice::{Config, Dialect, Effect, Fault, Seed, Server};
//!
//! # #[tokio::main]
//! # async fn main() -> Result<(), rehome_practice::Error> {
//! let server = Server::start(Config::new(Dialect::GoToSocial, Seed::EmptyWithFollower)).await?;
//! let token = server.issue_token("read write");
//! server.inject(Fault::on("POST", "/api/v1/statuses", Effect::LostReply).skip(2));
//! // Run a client against `server.url()` with `token`, then:
//! assert!(server.records().deliveries.is_empty());
//! # Ok(())
//! # }
//! ```
//!
//! # Control over HTTP
//!
//! | Route under `/_practice` | Does |
//! |---|---|
//! | `GET /snapshot` | The owner's account, as a [`Snapshot`] |
//! | `GET`, `DELETE /records` | Shows or clears the [`Records`] |
//! | `GET`, `POST`, `DELETE /faults` | Lists, adds or clears faults: `{"method": "POST", "path": "/api/v1/statuses", "skip": 2, "times": 1, "effect": {"kind": "lost_reply"}}` |
//! | `POST /switches` | Sets any of `offline`, `latency_ms`, `write_latency_ms` and `backdating` (`on`, `off`, `ignored`) |
//! | `GET`, `POST`, `DELETE /tokens` | Counts tokens, issues one for `{"scopes": "read"}`, or revokes all |
//! | `POST /tokens/expire` | Expires every access token: at once for `{}`, or `{"after": 5}` more authorised requests |
//! | `GET /grants` | What the owner has approved, as [`GrantSnapshot`]s |
//! | `PUT`, `GET /files/{name}` | Stores or serves a file with its content type, as a static web host would |
//! | `POST /spoil` | Damages a post that Emissary imported, as a [`Spoil`]: `{"how": "drop_file"}` |
//! | `POST /posts` | Adds a [`NewPost`] as the owner |
//! | `POST /follows/accept` | Has the locked account `{"handle": "maeve@quiet.example"}` accept the owner's request |
//! | `POST /follows/import` | Follows everyone in `{"csv": "…"}`, and lists those who `failed` |
//! | `POST /follows/refill` | Starts a new day for Mastodon's limit on follows, given `{}` |
//! | `POST /followers` | Has `{"handle": "…"}` follow the owner, or ask to if the account is locked |
//! | `POST /aliases` | Adds the alias `{"actor": "…"}` |
//! | `POST /local-follower` | Has the server's other account follow `{"actor": "…"}`, so that its Move brings them over |
//! | `GET /neighbourhood` | The `url` of the [`Neighbourhood`], or null |
//!
//! The [`Neighbourhood`], which stands in for the followers' servers, has routes of its own:
//!
//! | Route under `/_practice` | Does |
//! |---|---|
//! | `GET`, `POST /hosts` | Lists the hosts, or takes one down or up: `{"host": "quiet.example", "down": true}` |
//! | `GET /records` | Every Move that a follower received, as [`MoveRecord`]s |
//! | `POST /keys` | Has the followers' servers fetch and keep the key of `{"actor": "…"}` |

mod api;
mod browser;
mod config;
mod emissary;
mod error;
mod faults;
mod federation;
mod http;
mod listener;
mod lola;
mod loopback;
mod moving;
mod neighbourhood;
mod oauth;
mod playground;
mod portability;
mod records;
mod seed;
mod server;
mod settings;
mod site;
mod snapshot;
mod state;
mod text;
mod web;
mod world;

pub use browser::{approve, confirm_move, decline, host_page, import_on_emissary, undo_import_on_emissary};
pub use config::{Backdating, Config, Dialect, EmissaryQuirks, Limits, RateLimits, Seed};
pub use emissary::SECRET_MARK;
pub use emissary::import::Spoil;
pub use emissary::snapshot::RuleSnapshot;
pub use error::Error;
pub use faults::{Alteration, Arrival, Effect, Fault};
pub use federation::{MoveRecord, Objection};
pub use neighbourhood::Neighbourhood;
pub use playground::{Address, Playground, PlaygroundOptions, Role};
pub use portability::{DashboardClient, Flaw, Items, Portability, ScopeName, Spelling};
pub use records::{Cause, ClientSource, Contact, GrantSnapshot, MigrationStart, Records, RequestCounts, Write};
pub use server::Server;
pub use snapshot::{
    FollowSnapshot, ListSnapshot, MediaSnapshot, MuteSnapshot, PostSnapshot, ProfileSnapshot, Snapshot,
};
pub use state::NewPost;
pub use world::{Filter, Keyword, Visibility, Withheld};
