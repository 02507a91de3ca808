//! One whole move: read, copy, follow and cancel, with the promises checked after each.

use std::sync::Arc;
use std::sync::atomic::Ordering::SeqCst;
use std::time::Duration;

use rehome_engine::Engine;
use rehome_engine::view::{ItemQuery, ItemView};
use tokio::runtime::{Builder, Runtime};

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

        for phase in [Phase::Read, Phase::Copy, Phase::Follow, Phase::Cancel] {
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
            if phase != Phase::Cancel && saboteur.change_of_mind.is_cancelled() {
                continue;
            }
            saboteur.state().phase = None;
            saboteur.computer.free_disk();
            let items = report(&process.engine, &person);
            let damaged = saboteur.state().damaged_files.clone();
            match phase {
                Phase::Read => judge.after_reading(),
                Phase::Copy | Phase::Follow => {
                    judge.after_copying(phase, &items, &saboteur.computer.media_hashes());
                    let result = Facts::of(&new.snapshot(), &items, [&old, &new]);
                    if let Some(expected) = unbroken.and_then(|it| it.results.get(results.len())) {
                        judge.compare(phase, &result, expected);
                    }
                    results.push(result);
                }
                Phase::Cancel => judge.after_cancelling(&items, &damaged),
            }
        }
        drop(process);
        saboteur.computer.free_disk();
        judge.throughout();
        let mut state = std::mem::take(&mut *saboteur.state());
        state.fired.extend((saboteur.computer.keyring.refusals.load(SeqCst) > 0).then_some(Fault::LockedKeyring));
        state.breaches.append(&mut judge.breaches);
        let measure = Unbroken { lengths: state.lengths, results };
        Self { fired: state.fired, breaches: state.breaches, story: state.story, measure }
    }
}

fn report(engine: &Engine, person: &Person<'_>) -> Vec<ItemView> {
    let everything = ItemQuery { limit: 1000, ..ItemQuery::default() };
    engine.items(person.id.as_ref().unwrap(), &everything).unwrap().items
}
