//! The work of a job. Each step finds what is left to do in the vault, so running it again after
//! any interruption finishes it, and repeats nothing.

mod catalogue;
mod complete;
mod copy;
mod exclusion;
mod exposure;
mod fetch;
mod files;
mod follow;
mod images;
mod listings;
mod lost;
mod order;
mod persist;
mod post;
mod prepare;
mod profile;
mod protection;
mod pulled;
mod read;
mod read_back;
mod schedule;
mod settings;
mod shrink;
mod site_link;
mod undo;
mod upload;
mod verify;
mod withdraw;

use std::collections::{BTreeSet, HashMap};
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex};

use rehome_fediverse::{Destination, Salvage, Session, Source};
use rehome_model::{NoteCode, RemoteAccount, Role, text};
use rehome_vault::Vault;
use tokio::time::Instant;

use crate::accounts::ensure_same_account;
use crate::jobs::Live;
use crate::moves::{Link, Move, Standing};
use crate::planner::Planner;
use crate::view::{Activity, Stage};
use crate::{Engine, Result, Timing};
pub(crate) use catalogue::is_well_short;
pub(crate) use complete::{REQUESTS, lacks_file_that_could_go, queue_completions};
pub(crate) use copy::release_waiting;
pub(crate) use exposure::STOPS_POSTING;
pub(crate) use verify::verdict_before_check;

/// What a job is for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Goal {
    /// Finishing the move's present stage.
    Advance,
    /// The same, without stopping for a sign-in to the old account.
    AdvanceWithoutSource,
    /// Only reading the copies back.
    Verify,
    /// The same, and then confirming them unless that found a new problem.
    Confirm,
    /// The same as `Verify`, for somebody who is watching a spinner: it waits for no server.
    Checklist,
}

impl Goal {
    pub fn only_compares(self) -> bool {
        matches!(self, Self::Verify | Self::Confirm | Self::Checklist)
    }

    pub fn first_activity(self, standing: &Standing) -> Activity {
        match standing.stage {
            _ if self.only_compares() => Activity::Verifying,
            Stage::Cancelling => Activity::Undoing,
            _ if standing.needs_reading => Activity::Reading,
            Stage::Importing => Activity::Verifying,
            Stage::Following if standing.follows_wanted => Activity::Following,
            _ => Activity::Copying,
        }
    }
}

/// Each step is boxed: together their futures are large enough to overflow a thread's stack.
pub(crate) async fn run(engine: Engine, subject: Move, live: Arc<Live>, goal: Goal) -> Result<()> {
    subject.vault.clear_scratch()?;
    subject.update_standing(|standing| standing.confirm_refused = false)?;
    let worker = Worker::new(engine, subject, live, goal).await?;
    match goal {
        Goal::Verify | Goal::Checklist => return Box::pin(worker.check()).await.map(drop),
        Goal::Confirm => return Box::pin(worker.confirm()).await,
        Goal::Advance | Goal::AdvanceWithoutSource => {}
    }
    if worker.subject.standing()?.needs_reading {
        Box::pin(worker.read()).await?;
        worker.note_source_limits()?;
    }
    let next = match worker.subject.standing()?.stage {
        stage @ (Stage::Copying | Stage::Importing | Stage::Following) => {
            worker.announce().await?;
            Box::pin(worker.copy()).await?;
            let checked = Box::pin(worker.check()).await?;
            if stage == Stage::Following { Stage::Followed } else { checked }
        }
        Stage::Review | Stage::Confirmed | Stage::Followed => return worker.announce().await,
        Stage::Cancelling => {
            Box::pin(worker.stop_if_moved()).await?;
            match &worker.puller {
                Some(new) => Box::pin(worker.check_import_undone(new)).await?,
                None => Box::pin(worker.undo_with_leftovers()).await?,
            }
            Box::pin(worker.engine.end_portability_grants(&worker.subject)).await?;
            Stage::Cancelled
        }
        Stage::Reading | Stage::Planned | Stage::Cancelled => return Ok(()),
    };
    worker.subject.update_standing(|standing| standing.stage = next)
}

/// Asks the old server once more for the files that it said were gone. Somebody is waiting.
pub(crate) async fn ask_again_for_gone_files(engine: Engine, subject: Move) -> Result<()> {
    let worker = Worker::new(engine, subject, Arc::new(Live::new(Activity::Saving)), Goal::Checklist).await?;
    if Box::pin(worker.ask_again_for_gone_files()).await? { Planner::of(&worker.subject)?.replan() } else { Ok(()) }
}

/// One job's means. Its methods are spread over this module's files, by step.
struct Worker {
    engine: Engine,
    subject: Move,
    live: Arc<Live>,
    timing: Timing,
    /// Whether to stop when the old account needs a sign-in.
    needs_source: bool,
    /// Whether to wait for a server that is down, or whose allowance is used up.
    is_patient: bool,
    /// Whether the old server has been waited for in vain, and has not answered since.
    source_is_lost: AtomicBool,
    /// The other moves into the same account.
    others: Vec<Move>,
    size_limit: shrink::SizeLimit,
    old: Option<Side<dyn Source>>,
    new: Option<Side<dyn Destination>>,
    /// In place of `new`, a destination that pulls by itself, and is only read.
    puller: Option<Side<dyn Source>>,
    salvage: Salvage,
    downloads: fetch::Downloads,
    /// What has been read back while posts were still being sent.
    read_back: tokio::sync::Mutex<read_back::ReadBack>,
    /// When a write last went unanswered. The job before may have left some, so this starts as now.
    last_unanswered: Mutex<Instant>,
}

/// An account that the job reads or writes.
struct Side<Adapter: ?Sized> {
    link: Link,
    session: Session,
    adapter: Box<Adapter>,
}

impl Worker {
    async fn new(engine: Engine, subject: Move, live: Arc<Live>, goal: Goal) -> Result<Self> {
        let (is_patient, pace) = (goal != Goal::Checklist, subject.pace()?);
        let (mut old, mut new, mut puller) = (None, None, None);
        for (link, role) in subject.outline.links() {
            let mut session = engine.session_of(link, role).await;
            if is_patient {
                session.client =
                    session.client.patient(live.waits.clone()).paced(pace, link.server.shares_request_limit());
            }
            let (link, id) = (link.clone(), link.account.id.clone());
            match (role, session.destination(id.clone())) {
                (Role::Source, _) => old = Some(Side { adapter: session.source(id), link, session }),
                (Role::Destination, Some(adapter)) => new = Some(Side { adapter, link, session }),
                (Role::Destination, None) => puller = Some(Side { adapter: session.source(id), link, session }),
            }
        }
        let mut typed_hosts: BTreeSet<String> =
            subject.outline.links().flat_map(|(link, _)| link.server.typed_hosts.clone()).collect();
        let typed_owner = subject.outline.answers.typed_owner().ok().flatten();
        typed_hosts.extend(
            typed_owner.and_then(|it| Some(text::web_url(&format!("https://{}", it.host()))?.host_str()?.to_owned())),
        );
        let salvage_client = engine.0.client.trusting(&typed_hosts).patient(live.waits.clone()).paced(pace, true);
        Ok(Self {
            is_patient,
            source_is_lost: AtomicBool::new(false),
            others: engine.other_moves(&subject)?,
            size_limit: shrink::SizeLimit::default(),
            old,
            new,
            puller,
            needs_source: goal != Goal::AdvanceWithoutSource && matches!(subject.moved_at(), Ok(None)),
            timing: engine.0.config.timing,
            salvage: Salvage::new(salvage_client),
            downloads: fetch::Downloads::default(),
            read_back: Default::default(),
            last_unanswered: Mutex::new(Instant::now()),
            engine,
            subject,
            live,
        })
    }

    /// A problem that the person has not yet seen leaves the move at Review.
    async fn confirm(&self) -> Result<()> {
        let seen: HashMap<_, _> = self.vault().failure_counts()?.into_iter().collect();
        self.check().await?;
        let is_news = |(cause, count): &(NoteCode, u64)| seen.get(cause) < Some(count);
        if self.vault().failure_counts()?.iter().any(is_news) {
            self.subject.update_standing(|standing| standing.confirm_refused = true)
        } else {
            self.subject.confirm()
        }
    }

    /// Reads the destination back, and returns the stage that the move is then in.
    async fn check(&self) -> Result<Stage> {
        match &self.puller {
            Some(new) => self.check_import(new).await,
            None => self.verify().await.map(|()| Stage::Review),
        }
    }

    /// LOLA's `startMigration`. An old server that will not listen does not hold up the copying:
    /// the move says so, and the next job tries again.
    async fn announce(&self) -> Result<()> {
        let Some((old, new)) = self.old.as_ref().zip(self.new.as_ref()) else { return Ok(()) };
        let announce = || self.engine.announce_move(&self.subject, &old.session, &new.session);
        let Err(error) = self.persist(Role::Source, announce).await else { return Ok(()) };
        self.subject.note_failed_announcement(&error)?;
        // A token may open the Mastodon API alone, and then a new sign-in would be asked for in vain.
        let is_signed_out = matches!(old.session.account().await, Err(rehome_fediverse::Error::SignInNeeded { .. }));
        if self.needs_source && is_signed_out && old.session.ping().await.is_ok() { Err(error) } else { Ok(()) }
    }

    fn vault(&self) -> &Vault {
        &self.subject.vault
    }

    /// The account as it is now. Every step that uses a token starts here, since a token from the
    /// environment could be anybody's.
    async fn current_account<Adapter: ?Sized + Sync>(&self, side: &Side<Adapter>, role: Role) -> Result<RemoteAccount> {
        let account = self.ask(role, || side.session.account()).await?;
        ensure_same_account(Some(&side.link.account.handle), &account)?;
        Ok(account)
    }
}
