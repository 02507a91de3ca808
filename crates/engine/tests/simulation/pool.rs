//! Shares the runs out among child processes, and sums up their reports.
//!
//! A run mostly waits, so there are more children than cores. Each makes one run at a time, since
//! a full disk is a limit on the whole process.

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};
use std::sync::Mutex;

use serde::{Deserialize, Serialize};
use tempfile::NamedTempFile;

use crate::promises::Breach;
use crate::run::{Run, Unbroken};
use crate::scenario::{SEEDS_PER_SCENARIO, Scenario};
use crate::schedule::{self, Fault, Strike};

const CHILDREN_PER_CORE: usize = 4;
/// Sets a report apart from what the test harness prints.
const MARK: &str = "reports: ";
const IS_CHILD: &str = "REHOME_SIMULATION_CHILD";

/// Runs that share a scenario, and so the unbroken run that they are compared with.
#[derive(Debug, Serialize, Deserialize)]
pub enum Batch {
    Seeds(Vec<u64>),
    Sweep { scenario: u64, share: usize, shares: usize },
}

#[derive(Serialize, Deserialize)]
struct Report {
    name: String,
    replay: String,
    fired: Vec<Fault>,
    breaches: Vec<Breach>,
    story: Vec<String>,
}

impl Batch {
    fn run(&self) -> Vec<Report> {
        let scenario = Scenario::numbered(match self {
            Self::Seeds(seeds) => seeds[0] / SEEDS_PER_SCENARIO,
            Self::Sweep { scenario, .. } => *scenario,
        });
        let unbroken = Unbroken::of(&scenario);
        let report = |name: String, setting: String, test: &str, strikes: Vec<Strike>| {
            let Run { fired, breaches, story, .. } = Run::of(&scenario, strikes, Some(&unbroken));
            let replay = format!("{setting} cargo test --workspace --test simulation {test} -- --nocapture");
            Report { name: format!("{name} ({scenario})"), replay, fired, breaches, story }
        };
        match *self {
            Self::Seeds(ref seeds) => (seeds.iter())
                .map(|seed| (seed, schedule::seeded(*seed, &unbroken.lengths)))
                .map(|(seed, strikes)| report(format!("Seed {seed}"), format!("REHOME_SEEDS={seed}"), "seeds", strikes))
                .collect(),
            Self::Sweep { scenario, share, shares } => {
                (schedule::sweep(&unbroken.lengths).into_iter().enumerate().skip(share).step_by(shares))
                    .map(|(step, kills)| {
                        report(format!("Step {step}"), format!("REHOME_SWEEP={scenario}"), "a_kill", kills)
                    })
                    .collect()
            }
        }
    }
}

/// A child's side: answers each line of its input with a line of reports.
pub fn serve() {
    if std::env::var_os(IS_CHILD).is_none() {
        return;
    }
    for line in std::io::stdin().lines() {
        let batch: Batch = serde_json::from_str(&line.unwrap()).unwrap();
        println!("{MARK}{}", serde_json::to_string(&batch.run()).unwrap());
    }
}

fn employ_child(next: impl Fn() -> Option<Batch>) -> Vec<Report> {
    let mut command = Command::new(std::env::current_exe().unwrap());
    command.args(["worker", "--exact", "--ignored", "--nocapture"]).env(IS_CHILD, "yes");
    let certificate = one_certificate();
    if let Some(file) = &certificate {
        command.env("SSL_CERT_FILE", file.path()).env_remove("SSL_CERT_DIR");
    }
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let (mut input, mut output) = (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
    let mut reports = Vec::new();
    while let Some(batch) = next() {
        writeln!(input, "{}", serde_json::to_string(&batch).unwrap()).unwrap();
        let answer = output.find_map(|line| Some(line.unwrap().split_once(MARK)?.1.to_owned()));
        let answer = answer.unwrap_or_else(|| panic!("the simulation itself failed, in {batch:?}"));
        reports.extend(serde_json::from_str::<Vec<Report>>(&answer).unwrap());
    }
    drop(input);
    child.wait().unwrap();
    reports
}

/// Nothing here speaks TLS, yet on Linux each new engine would parse the system's whole trust store.
fn one_certificate() -> Option<NamedTempFile> {
    let store = std::fs::read_to_string("/etc/ssl/certs/ca-certificates.crt").ok()?;
    let file = NamedTempFile::new().ok()?;
    std::fs::write(&file, store.split_inclusive("-----END CERTIFICATE-----\n").next()?).ok()?;
    Some(file)
}

pub struct Summary(Vec<Report>);

impl Summary {
    pub fn of(batches: Vec<Batch>) -> Self {
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        let children = batches.len().min(cores * CHILDREN_PER_CORE);
        let queue = Mutex::new(batches.into_iter());
        let next = || queue.lock().unwrap().next();
        let summary = Self(std::thread::scope(|scope| {
            let employers: Vec<_> = (0..children).map(|_| scope.spawn(|| employ_child(next))).collect();
            employers.into_iter().flat_map(|employer| employer.join().unwrap()).collect()
        }));
        println!("{} runs. Faults that fired: {:#?}", summary.0.len(), summary.fired());
        if let [only] = summary.0.as_slice() {
            println!("{}\n{}", only.name, only.story.join("\n"));
        }
        summary
    }

    fn fired(&self) -> BTreeMap<Fault, usize> {
        tally(self.0.iter().flat_map(|report| report.fired.iter().copied()))
    }

    pub fn expect_promises_kept(&self) {
        let failed: Vec<_> = self.0.iter().filter(|report| !report.breaches.is_empty()).collect();
        for Report { name, replay, fired, breaches, .. } in &failed {
            println!("\n{name}, after {fired:?}");
            breaches.iter().for_each(|Breach(promise, how)| println!("  {promise:?}: {how}"));
            println!("  Replay: {replay}");
        }
        let broken = failed.iter().flat_map(|report| tally(report.breaches.iter().map(|it| it.0)).into_keys());
        assert!(failed.is_empty(), "{} of {} runs broke a promise: {:?}", failed.len(), self.0.len(), tally(broken));
    }

    pub fn expect_fired(&self, faults: &[Fault]) {
        let fired = self.fired();
        let idle: Vec<_> = faults.iter().filter(|fault| !fired.contains_key(fault)).collect();
        assert!(idle.is_empty(), "these faults never fired, so nothing is known of them: {idle:?}");
    }
}

pub fn tally<T: Ord>(things: impl IntoIterator<Item = T>) -> BTreeMap<T, usize> {
    let mut counts = BTreeMap::new();
    things.into_iter().for_each(|thing| *counts.entry(thing).or_default() += 1);
    counts
}
