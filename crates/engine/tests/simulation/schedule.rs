//! What goes wrong, and when.

use std::collections::BTreeMap;

use fastrand::Rng;
use serde::{Deserialize, Serialize};

/// What the person is trying to get done.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Phase {
    Read,
    Copy,
    /// Picking up what they have since written, edited, deleted and locked on the old account.
    Refresh,
    Follow,
    /// Making and copying a second move between the same accounts.
    SecondMove,
    Cancel,
    /// Looking at the second move's checklist, and then cancelling that too.
    CancelSecond,
}

impl Phase {
    pub const ALL: [Self; 7] =
        [Self::Read, Self::Copy, Self::Refresh, Self::Follow, Self::SecondMove, Self::Cancel, Self::CancelSecond];

    pub fn is_cancel(self) -> bool {
        matches!(self, Self::Cancel | Self::CancelSecond)
    }

    pub fn is_of_second_move(self) -> bool {
        matches!(self, Self::SecondMove | Self::CancelSecond)
    }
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
    /// The person pauses while a request is unanswered.
    Pause,
    /// The first move is started while the second is working.
    OtherMove,
    /// A proxy answers 403, 404, 413 or 422 in the server's place.
    ProxyPage,
    /// A proxy answers 504, and the write lands after Rehome has looked for it.
    LateWrite,
    /// A removal is acknowledged, and never carried out.
    DroppedRemoval,
    /// One post comes out with other words, or with empty files.
    AlteredPost,
    /// Every post comes out public, or with a mention, until the person has been told.
    ExposingServer,
    /// The server itself refuses a sound upload, as when its disk is full.
    RefusedUpload,
    /// The old server itself says once that a file is gone.
    FileDenied,
    /// A pin is acknowledged, and never made.
    DroppedPin,
}

impl Fault {
    /// Every fault that this system can be made to have.
    pub fn possible() -> Vec<Self> {
        use Fault::*;
        let mut faults = vec![KillBefore, KillAfter, LostReply, ErrorAfterWrite, ErrorInstead, StallBefore, StallAfter];
        faults.extend([CutOff, Bare429, Announced429, Maintenance, ExpiredToken, RevokedToken, LockedKeyring]);
        faults.extend([DamagedFile, SecondEngine, CancelMidway, Pause, OtherMove, ProxyPage, LateWrite]);
        faults.extend([DroppedRemoval, AlteredPost, ExposingServer, RefusedUpload, FileDenied, DroppedPin]);
        faults.extend([FullDiskForDatabase, FullDiskForMedia].into_iter().filter(|_| cfg!(unix)));
        faults
    }

    /// Whether it costs no waiting, so that it can go on for long enough to use up an item's tries.
    fn may_last(self) -> bool {
        use Fault::*;
        matches!(self, LostReply | ErrorAfterWrite | ErrorInstead | CutOff | Maintenance | ProxyPage | RefusedUpload)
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
    use Phase::*;
    let (mut rng, possible) = (Rng::with_seed(seed), Fault::possible());
    let strike = |index| {
        // The first goes by turns, so that a short range of seeds has every fault several times.
        let fault = possible[if index == 0 { seed as usize % possible.len() } else { rng.usize(..possible.len()) }];
        let phases: &[Phase] = match fault {
            Fault::FullDiskForMedia => &[Read, Copy, Copy],
            Fault::CancelMidway => &[Copy, Copy, Refresh, Follow],
            Fault::Pause => &[Read, Copy, Refresh, Refresh, Refresh, Refresh, Follow, Cancel],
            Fault::OtherMove => &[SecondMove],
            Fault::DroppedRemoval => &[Refresh, Cancel, Cancel, Cancel, CancelSecond],
            Fault::AlteredPost
            | Fault::ExposingServer
            | Fault::RefusedUpload
            | Fault::FileDenied
            | Fault::DroppedPin => &[Copy],
            Fault::ErrorAfterWrite | Fault::DamagedFile | Fault::LateWrite => {
                &[Copy, Copy, Copy, Refresh, Follow, Cancel]
            }
            _ => &[Read, Copy, Copy, Copy, Refresh, Follow, SecondMove, Cancel, Cancel, CancelSecond],
        };
        let phase = phases[rng.usize(..phases.len())];
        // Not every scenario has a second move.
        let phase = match phase {
            SecondMove if !lengths.contains_key(&phase) => Copy,
            CancelSecond if !lengths.contains_key(&phase) => Cancel,
            phase => phase,
        };
        let Length { requests, writes } = lengths.get(&phase).copied().unwrap_or_default();
        let moment = match fault {
            Fault::FullDiskForMedia | Fault::AlteredPost => Moment::Request(rng.usize(..=requests / 2)),
            Fault::ExposingServer | Fault::RefusedUpload | Fault::FileDenied | Fault::DroppedPin => Moment::Request(0),
            Fault::DroppedRemoval => Moment::Write(rng.usize(..=writes / 2)),
            _ if writes > 0 && rng.bool() => Moment::Write(rng.usize(..writes)),
            _ => Moment::Request(rng.usize(..requests.max(1))),
        };
        let repeat = match rng.u8(..4) {
            // A restart outlasts many requests.
            0 | 1 if fault == Fault::ProxyPage => Repeat::Any(rng.usize(4..30)),
            0 if fault.may_last() && fault != Fault::RefusedUpload => Repeat::Any(rng.usize(1..6)),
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
