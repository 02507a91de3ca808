//! One whole move: read, copy, refresh, follow, move again and cancel, with the promises checked after each.

use std::sync::Arc;
use std::sync::atomic::Ordering::SeqCst;
use std::time::Duration;

use rehome_engine::Engine;
use rehome_engine::view::{ItemQuery, ItemView};
use rehome_model::MoveId;
use tokio::runtime::{Builder, Runtime};

use crate::computer::LATEST_WRITE;
use crate::facts::Facts;
use crate::person::Person;
use crate::promises::{Breach, Judge, Promise};
use crate::saboteur::Saboteur;
use crate::scenario::Scenario;
use crate::schedule::{Fault, Lengths, Phase, Strike};

/// Only a guard against hanging; nothing is timed.
const HANG: Duration = Duration::from_secs(180);

pub struct Run {
    pub fired: Vec<Fault>,
    pub breaches: Vec<Breach>,
    pub story: Vec<String>,
    measure: Unbroken,
}

/// What a run with no faults does.
#[derive(Default)]
pub struct Unbroken {
    pub lengths: Lengths,
    results: Vec<Facts>,
}

impl Unbroken {
    pub fn of(scenario: &Scenario) -> Self {
        Run::of(scenario, Vec::new(), None).measure
    }
}

/// A process, as far as an engine can tell. Dropping it ends every task where it stands.
struct Process {
    engine: Engine,
    runtime: Runtime,
}

pub fn runtime() -> Runtime {
    Builder::new_current_thread().enable_all().build().unwrap()
}

impl Run {
    pub fn of(scenario: &Scenario, strikes: Vec<Strike>, unbroken: Option<&Unbroken>) -> Self {
        let saboteur = Saboteur::new(strikes);
        let launch = || Process { engine: saboteur.computer.open_engine(), runtime: runtime() };
        let mut process = launch();
        // With one thread, the servers act on requests in the order in which they arrive.
        let servers = Builder::new_multi_thread().worker_threads(1).enable_all().build().unwrap();
        let [old, new] = servers.block_on(scenario.start()).map(Arc::new);
        saboteur.haunt(&old, "old");
        saboteur.haunt(&new, "new");
        let mut judge = Judge::new(scenario, &old, &new);
        let mut person = Person::new(scenario, &old, &new, &saboteur);
        let mut results = Vec::new();

        for phase in Phase::ALL {
            let has_given_up = !phase.is_cancel() && saboteur.change_of_mind.is_cancelled();
            match phase {
                _ if has_given_up => continue,
                Phase::SecondMove if !scenario.has_second_move => continue,
                Phase::CancelSecond if person.second_move.is_none() => continue,
                Phase::Refresh => judge.let_person_change_old_account(|old| scenario.live_on(old)),
                Phase::SecondMove => judge.let_person_change_old_account(|old| scenario.write_once_more(old)),
                _ => {}
            }
            saboteur.state().phase = Some(phase);
            let mut is_relaunched = false;
            let ending = loop {
                let kill = saboteur.state().kill.clone();
                let work = async {
                    if is_relaunched {
                        // If this fails, the person finds the move paused.
                        let _ = process.engine.resume_all().await;
                    }
                    let ending = tokio::time::timeout(HANG, person.see_through(&process.engine, phase)).await;
                    ending.unwrap_or_else(|_| Err(format!("{phase:?} hangs")))
                };
                if let Some(ending) = process.runtime.block_on(kill.run_until_cancelled(work)) {
                    break ending;
                }
                drop(process);
                // What was already on its way reaches the servers before anyone could restart.
                servers.block_on(servers.spawn(async { tokio::time::sleep(Duration::from_millis(5)).await })).unwrap();
                saboteur.after_kill();
                (process, is_relaunched) = (launch(), true);
            };
            if let Err(dead_end) = ending {
                judge.breaches.push(Breach(Promise::MoveEnds, dead_end));
                break;
            }
            if !phase.is_cancel() && saboteur.change_of_mind.is_cancelled() {
                continue;
            }
            saboteur.state().phase = None;
            if saboteur.state().late_writes > 0 {
                std::thread::sleep(LATEST_WRITE);
            }
            saboteur.computer.free_disk();
            let items = report(&process.engine, person.move_of(phase).unwrap());
            let damaged = saboteur.state().damaged_files.clone();
            match phase {
                Phase::Read => judge.after_reading(),
                Phase::Copy | Phase::Refresh | Phase::Follow | Phase::SecondMove => {
                    judge.after_copying(phase, &items, &saboteur.computer.media_hashes());
                    let result = Facts::of(&new.snapshot(), &items, [&old, &new]);
                    if let Some(expected) = unbroken.and_then(|it| it.results.get(results.len())) {
                        judge.compare(phase, &result, expected);
                    }
                    results.push(result);
                }
                Phase::Cancel if person.second_move.is_some() => {}
                Phase::Cancel | Phase::CancelSecond => judge.after_cancelling(&items, &damaged),
            }
        }
        drop(process);
        saboteur.computer.free_disk();
        let mut state = std::mem::take(&mut *saboteur.state());
        judge.throughout(&state.fired, state.blows, state.has_spared_a_post);
        state.fired.extend((saboteur.computer.keyring.refusals.load(SeqCst) > 0).then_some(Fault::LockedKeyring));
        state.breaches.append(&mut judge.breaches);
        let measure = Unbroken { lengths: state.lengths, results };
        Self { fired: state.fired, breaches: state.breaches, story: state.story, measure }
    }
}

fn report(engine: &Engine, id: &MoveId) -> Vec<ItemView> {
    let everything = ItemQuery { limit: 1000, ..ItemQuery::default() };
    engine.items(id, &everything).unwrap().items
}
