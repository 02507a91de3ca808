//! Decides when a move has news, so that each piece is told once.

use std::collections::HashMap;

use rehome_engine::view::MoveStatus;
use rehome_model::MoveId;

use crate::words::{self, News};

/// What was last seen of each move.
#[derive(Default)]
pub struct Newsroom(HashMap<MoveId, Seen>);

#[derive(Clone, Copy, PartialEq)]
enum Seen {
    Working,
    AtRest(Option<News>),
}

impl Newsroom {
    /// How a move stands when Rehome opens is no news, unless the engine says that it has `just_changed`.
    pub fn news_of(&mut self, status: &MoveStatus, just_changed: bool) -> Option<News> {
        let now = if status.activity.is_some() { Seen::Working } else { Seen::AtRest(standing(status)) };
        self.note(&status.id, now, just_changed)
    }

    fn note(&mut self, id: &MoveId, now: Seen, just_changed: bool) -> Option<News> {
        match (self.0.insert(id.clone(), now), now) {
            (Some(Seen::Working), Seen::AtRest(news)) => news,
            (before, Seen::AtRest(news)) if just_changed && before != Some(now) => news,
            _ => None,
        }
    }
}

fn standing(status: &MoveStatus) -> Option<News> {
    match &status.halt {
        Some(halt) => Some(words::halted(halt.code)),
        None if status.moved_at.is_some() => Some(words::moved()),
        None => words::reached(status.stage, status.destination.is_none(), status.counts.failed > 0),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_ending_is_told_once_and_an_old_one_never() {
        let (id, done) = (MoveId::new("1"), ("Done", ""));
        let steps = [
            (Seen::AtRest(Some(done)), false, None),
            (Seen::Working, true, None),
            (Seen::AtRest(Some(done)), false, Some(done)),
            (Seen::AtRest(Some(done)), true, None),
            (Seen::AtRest(Some(words::moved())), true, Some(words::moved())),
            (Seen::Working, true, None),
            (Seen::AtRest(None), true, None),
        ];
        let mut newsroom = Newsroom::default();
        for (step, (seen, just_changed, news)) in steps.into_iter().enumerate() {
            assert_eq!(newsroom.note(&id, seen, just_changed), news, "step {step}");
        }
    }
}
