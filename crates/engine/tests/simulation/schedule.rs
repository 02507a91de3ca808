//! What goes wrong, and when.

use std::collections::BTreeMap;

use fastrand::Rng;
use serde::{Deserialize, Serialize};

/// What the person is trying to get done.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Phase {
    Read,
    Copy,
    Follow,
    Cancel,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Fault {
    KillBefore,
    KillAfter,
    LostReply,
    ErrorAfterWrite,
    ErrorInstead,
    StallBefore,
    StallAfter,
    CutOff,
    Bare429,
    Announced429,
    Maintenance,
    ExpiredToken,
    RevokedToken,
    LockedKeyring,
    DamagedFile,
    SecondEngine,
    /// The person cancels while a write is unanswered.
    CancelMidway,
    FullDiskForDatabase,
    FullDiskForMedia,
}

impl Fault {
    /// Every fault that this system can be made to have.
    pub fn possible() -> Vec<Self> {
        use Fault::*;
        let mut faults = vec![KillBefore, KillAfter, LostReply, ErrorAfterWrite, ErrorInstead, StallBefore, StallAfter];
        faults.extend([CutOff, Bare429, Announced429, Maintenance, ExpiredToken, RevokedToken, LockedKeyring]);
        faults.extend([DamagedFile, SecondEngine, CancelMidway]);
        faults.extend([FullDiskForDatabase, FullDiskForMedia].into_iter().filter(|_| cfg!(unix)));
        faults
    }

    /// Whether it costs no waiting, so that it can go on for long enough to use up an item's tries.
    fn may_last(self) -> bool {
        matches!(self, Self::LostReply | Self::ErrorAfterWrite | Self::ErrorInstead | Self::CutOff | Self::Maintenance)
    }
}

/// A number of requests, to both servers together.
#[derive(Clone, Copy, Debug, Default)]
pub struct Length {
    pub requests: usize,
    pub writes: usize,
}

pub type Lengths = BTreeMap<Phase, Length>;

#[derive(Clone, Copy, Debug)]
pub enum Moment {
    Request(usize),
    Write(usize),
}

/// Which later requests to the same server fail in the same way.
#[derive(Clone, Copy, Debug)]
pub enum Repeat {
    Never,
    /// As in an outage.
    Any(usize),
    /// Those with the same method and path, while the server is otherwise well.
    Alike(usize),
}

/// A fault that strikes the first request that it can, from a moment in a phase on.
#[derive(Clone, Copy, Debug)]
pub struct Strike {
    pub fault: Fault,
    pub phase: Phase,
    pub moment: Moment,
    pub repeat: Repeat,
    /// Chooses among the fault's forms.
    pub variant: u64,
}

/// Two to seven faults, placed within the lengths of an unbroken run.
pub fn seeded(seed: u64, lengths: &Lengths) -> Vec<Strike> {
    use Phase::{Cancel, Copy, Follow, Read};
    let (mut rng, possible) = (Rng::with_seed(seed), Fault::possible());
    let strike = |index| {
        // The first goes by turns, so that a short range of seeds has every fault several times.
        let fault = possible[if index == 0 { seed as usize % possible.len() } else { rng.usize(..possible.len()) }];
        let phases: &[Phase] = match fault {
            Fault::FullDiskForMedia => &[Read, Copy, Copy],
            Fault::CancelMidway => &[Copy, Follow],
            Fault::ErrorAfterWrite | Fault::DamagedFile => &[Copy, Copy, Follow, Cancel],
            _ => &[Read, Copy, Copy, Copy, Follow, Cancel],
        };
        let phase = phases[rng.usize(..phases.len())];
        let Length { requests, writes } = lengths.get(&phase).copied().unwrap_or_default();
        let moment = match fault {
            Fault::FullDiskForMedia => Moment::Request(rng.usize(..=requests / 2)),
            _ if writes > 0 && rng.bool() => Moment::Write(rng.usize(..writes)),
            _ => Moment::Request(rng.usize(..requests.max(1))),
        };
        let repeat = match rng.u8(..4) {
            0 if fault.may_last() => Repeat::Any(rng.usize(1..6)),
            1 | 2 if fault.may_last() => Repeat::Alike(rng.usize(2..9)),
            _ => Repeat::Never,
        };
        Strike { fault, phase, moment, repeat, variant: rng.u64(..) }
    };
    (0..2 + seed % 6).map(strike).collect()
}

/// Schedules that between them kill before every request, and after every write. After any other
/// request the servers are as they were before it. Each phase ends in the same state however it
/// went, so one run takes a kill in every phase.
pub fn sweep(lengths: &Lengths) -> Vec<Vec<Strike>> {
    let mut schedules: Vec<Vec<Strike>> = Vec::new();
    for (&phase, length) in lengths {
        let before = (0..length.requests).map(|step| (Fault::KillBefore, Moment::Request(step)));
        let after = (0..length.writes).map(|step| (Fault::KillAfter, Moment::Write(step)));
        for (step, (fault, moment)) in before.chain(after).enumerate() {
            schedules.resize(schedules.len().max(step + 1), Vec::new());
            schedules[step].push(Strike { fault, phase, moment, repeat: Repeat::Never, variant: 0 });
        }
    }
    schedules
}
