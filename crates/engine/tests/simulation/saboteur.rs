//! Sees every request to either server, and carries out the schedule.

use std::sync::atomic::Ordering::SeqCst;
use std::sync::{Arc, Mutex, MutexGuard};

use rehome_engine::view::{ErrorCode, Stage};
use rehome_engine::{Engine, Task};
use rehome_model::MoveId;
use rehome_practice::{Alteration, Arrival, Dialect, Effect, Server};
use tokio::sync::Notify;
use tokio_util::sync::CancellationToken;

use crate::computer::{Computer, SETTLE};
use crate::promises::{Breach, Promise};
use crate::schedule::{Fault, Lengths, Moment, Phase, Repeat, Strike};

/// Until the client leaves.
const FOR_GOOD: u64 = 3_600_000;

pub struct Saboteur {
    pub computer: Computer,
    /// Set when the person is to cancel without waiting for the phase to end.
    pub change_of_mind: CancellationToken,
    /// Tells the person to pause.
    pub interruption: Notify,
    state: Mutex<State>,
}

#[derive(Default)]
pub struct State {
    /// Absent between phases, when nothing strikes.
    pub phase: Option<Phase>,
    /// Set to end the engine's present life.
    pub kill: CancellationToken,
    /// The job that the person is waiting for.
    pub job: Option<(Engine, MoveId)>,
    /// The move that the person made first.
    pub first_move: Option<MoveId>,
    /// Chooses what the person does after the pause that is due.
    pub pause_due: Option<u64>,
    /// What the new server does to every post, until its admin has been told.
    pub exposing: Option<Alteration>,
    /// Whether another fault has met a new post, which such a server may then have made as it should.
    pub has_spared_a_post: bool,
    pub late_writes: usize,
    pub denied_files: usize,
    pub lengths: Lengths,
    pub fired: Vec<Fault>,
    /// How many requests have been struck, repeats included.
    pub blows: usize,
    pub damaged_files: Vec<String>,
    pub breaches: Vec<Breach>,
    pub story: Vec<String>,
    waiting: Vec<Strike>,
    lasting: Vec<Lasting>,
    damage_due: Option<u64>,
}

struct Lasting {
    /// What the server's address, the method and the path start with.
    prefix: String,
    effect: Effect,
    times: usize,
}

impl Saboteur {
    pub fn new(strikes: Vec<Strike>) -> Arc<Self> {
        let stalls = strikes.iter().any(|it| matches!(it.fault, Fault::StallBefore | Fault::StallAfter));
        let state = Mutex::new(State { waiting: strikes, ..State::default() });
        Arc::new(Self {
            computer: Computer::new(stalls),
            change_of_mind: CancellationToken::new(),
            interruption: Notify::new(),
            state,
        })
    }

    pub fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap()
    }

    pub fn haunt(self: &Arc<Self>, server: &Arc<Server>, name: &'static str) {
        let (saboteur, haunted) = (self.clone(), Arc::downgrade(server));
        server.intercept(move |request| saboteur.meet(&*haunted.upgrade()?, name, request));
    }

    /// Files rot while Rehome is not running.
    pub fn after_kill(&self) {
        let state = &mut *self.state();
        (state.job, state.pause_due, state.kill) = (None, None, CancellationToken::new());
        if let Some(hash) = state.damage_due.take().and_then(|variant| self.computer.damage_file(variant)) {
            state.story.push(format!("The file {hash} is damaged"));
            state.damaged_files.push(hash);
            state.fired.push(Fault::DamagedFile);
        }
    }

    fn meet(&self, server: &Server, name: &str, request: Arrival<'_>) -> Option<Effect> {
        let state = &mut *self.state();
        // That page is the browser's business.
        let phase = state.phase.filter(|_| !request.path.ends_with("/authorize"))?;
        let line = format!("{name} {} {}", request.method, request.path);
        state.story.push(format!("    {line}"));
        let length = state.lengths.entry(phase).or_default();
        let seen = *length;
        length.requests += 1;
        length.writes += usize::from(request.is_write);
        if state.kill.is_cancelled() {
            return None;
        }
        let is_due = |strike: &Strike| {
            let has_come = match strike.moment {
                Moment::Request(step) => seen.requests >= step,
                Moment::Write(step) => request.is_write && seen.writes >= step,
            };
            strike.phase == phase && has_come && can_strike(strike.fault, name, request, state.job.as_ref())
        };
        let Some(due) = state.waiting.iter().position(is_due) else {
            let Some(lasting) = state.lasting.iter_mut().find(|it| it.times > 0 && line.starts_with(&it.prefix)) else {
                return state.exposing.filter(|_| is_new_post(request)).map(|how| Effect::Alter { how });
            };
            lasting.times -= 1;
            state.has_spared_a_post |= is_new_post(request);
            state.blows += 1;
            state.story.push(format!("      ^ {:?} again", lasting.effect));
            return Some(lasting.effect);
        };
        let strike = state.waiting.remove(due);
        state.has_spared_a_post |= is_new_post(request) && strike.fault != Fault::ExposingServer;
        state.blows += 1;
        state.story.push(format!("      ^ {:?}, repeated: {:?}", strike.fault, strike.repeat));
        let effect = self.carry_out(strike, server, state)?;
        match strike.repeat {
            Repeat::Never => {}
            Repeat::Any(times) => state.lasting.push(Lasting { prefix: name.to_owned(), effect, times }),
            Repeat::Alike(times) => state.lasting.push(Lasting { prefix: line, effect, times }),
        }
        Some(effect)
    }

    fn carry_out(&self, Strike { fault, variant, .. }: Strike, server: &Server, state: &mut State) -> Option<Effect> {
        let is_even = variant % 2 == 0;
        let (held_before, held_after) =
            (Effect::StallBefore { millis: FOR_GOOD }, Effect::StallAfter { millis: FOR_GOOD });
        // Those that return early have fired only once Rehome has run into them.
        let effect = match fault {
            Fault::KillBefore | Fault::KillAfter => {
                state.kill.cancel();
                Some(if fault == Fault::KillBefore { held_before } else { held_after })
            }
            Fault::LostReply => Some(Effect::LostReply),
            Fault::ErrorAfterWrite => Some(Effect::ErrorAfterWrite),
            Fault::ErrorInstead => Some(Effect::status(if is_even { 500 } else { 502 })),
            Fault::StallBefore => Some(held_before),
            Fault::StallAfter => Some(held_after),
            Fault::CutOff => Some(Effect::CutOff),
            Fault::Bare429 => Some(Effect::status(429)),
            Fault::Announced429 => {
                Some(Effect::Status { status: 429, retry_after: Some(1), rate_limit_headers: is_even })
            }
            Fault::Maintenance => Some(Effect::Maintenance { status: if is_even { 200 } else { 503 } }),
            Fault::ExpiredToken | Fault::RevokedToken => {
                if fault == Fault::ExpiredToken {
                    server.expire_tokens()
                } else {
                    server.revoke_tokens()
                }
                None
            }
            Fault::CancelMidway => {
                self.change_of_mind.cancel();
                Some(if is_even { held_before } else { held_after })
            }
            Fault::Pause => {
                state.pause_due = Some(variant);
                self.interruption.notify_one();
                Some(if is_even { held_before } else { held_after })
            }
            Fault::ProxyPage => {
                // Six answers of 403 have Emissary lock everybody out for minutes.
                let statuses: &[u16] =
                    if server.dialect() == Dialect::Emissary { &[404] } else { &[404, 404, 403, 413, 422] };
                Some(Effect::ProxyPage { status: statuses[variant as usize % statuses.len()] })
            }
            Fault::LateWrite => {
                state.late_writes += 1;
                Some(Effect::LateWrite { millis: SETTLE.as_millis() as u64 * (2 + variant % 4) })
            }
            Fault::DroppedRemoval | Fault::DroppedPin => Some(Effect::Dropped),
            Fault::RefusedUpload => Some(Effect::status(422)),
            Fault::FileDenied => {
                state.denied_files += 1;
                Some(Effect::status(410))
            }
            Fault::AlteredPost => {
                Some(Effect::Alter { how: if is_even { Alteration::Reword } else { Alteration::EmptyFiles } })
            }
            Fault::ExposingServer => {
                let how = if is_even { Alteration::Widen } else { Alteration::Mention };
                state.exposing = Some(how);
                Some(Effect::Alter { how })
            }
            Fault::SecondEngine | Fault::OtherMove => {
                let (engine, working) = state.job.as_ref()?;
                let rival = if fault == Fault::OtherMove { state.first_move.as_ref()? } else { working };
                let was_refused = self.second_engine_is_refused(engine, rival)?;
                let breach = Breach(Promise::NothingDoubled, "two engines worked on the account at once".to_owned());
                state.breaches.extend((!was_refused).then_some(breach));
                None
            }
            Fault::LockedKeyring => {
                self.computer.keyring.is_locked.store(true, SeqCst);
                return None;
            }
            Fault::DamagedFile => {
                state.damage_due = Some(variant);
                state.kill.cancel();
                return Some(held_before);
            }
            Fault::FullDiskForDatabase => {
                self.computer.fill_disk_for_database(if is_even { 0 } else { variant % 60_000 });
                return None;
            }
            Fault::FullDiskForMedia => {
                self.computer.fill_disk(variant % 100);
                return None;
            }
        };
        state.fired.push(fault);
        effect
    }

    /// Tries to work on a move while the server holds the first engine's request. `None` means
    /// that this showed nothing, since that job was ending or the disk is full.
    fn second_engine_is_refused(&self, first: &Engine, id: &MoveId) -> Option<bool> {
        let attempt = || crate::run::runtime().block_on(self.computer.open_engine().start(id, Task::Resume));
        match std::thread::scope(|scope| scope.spawn(attempt).join().unwrap()) {
            Ok(()) => first.is_working().then_some(false),
            Err(error) => (error.problem().code == ErrorCode::Busy).then_some(true),
        }
    }
}

fn is_new_post(request: Arrival<'_>) -> bool {
    request.is_write && request.path == "/api/v1/statuses"
}

fn can_strike(fault: Fault, server: &str, request: Arrival<'_>, job: Option<&(Engine, MoveId)>) -> bool {
    let has_job = job.is_some();
    let is_for_file = request.path.ends_with(".png") || request.path.contains("/attachments/");
    match fault {
        Fault::RefusedUpload => request.is_write && request.path.ends_with("/media"),
        Fault::FileDenied => server == "old" && is_for_file,
        Fault::DroppedPin => request.path.ends_with("/pin"),
        Fault::ErrorAfterWrite | Fault::LateWrite => request.is_write,
        Fault::DroppedRemoval => request.is_write && (request.method == "DELETE" || request.path.contains("/un")),
        Fault::AlteredPost | Fault::ExposingServer => is_new_post(request),
        // A move that only reads may work beside another.
        Fault::OtherMove => {
            job.is_some_and(|(engine, id)| engine.status(id).is_ok_and(|it| it.stage == Stage::Copying))
        }
        Fault::CancelMidway => request.is_write && has_job,
        Fault::ExpiredToken | Fault::RevokedToken => request.has_token,
        Fault::SecondEngine | Fault::Pause => has_job,
        Fault::FullDiskForMedia => has_job && is_for_file,
        _ => true,
    }
}
