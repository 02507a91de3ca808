//! The three activities of a move, and what a follower does about the first.

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::{CONTEXT, Courier, Objection};
use crate::world::Id;

/// A `Move`, a `Follow`, or the `Undo` of a `Follow`.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Activity {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub id: Option<String>,
    #[serde(rename = "type")]
    pub kind: String,
    pub actor: String,
    pub object: Value,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub target: Option<String>,
    pub to: Vec<String>,
}

impl Activity {
    fn new(kind: &str, actor: &str, object: Value, recipient: &str) -> Self {
        Self {
            id: Some(format!("{actor}#activities/{}", Id::secret())),
            kind: kind.to_owned(),
            actor: actor.to_owned(),
            object,
            target: None,
            to: vec![recipient.to_owned()],
        }
    }

    pub fn new_move(actor: &str, target: &str) -> Self {
        Self { target: Some(target.to_owned()), ..Self::new("Move", actor, actor.into(), target) }
    }

    fn follow(follower: &str, followed: &str) -> Self {
        Self::new("Follow", follower, followed.into(), followed)
    }

    pub fn document(&self) -> Value {
        let mut document = json!(self);
        document["@context"] = CONTEXT.into();
        document
    }

    pub fn is_move(&self) -> bool {
        self.kind == "Move"
    }

    /// An actor speaks only for itself, and moves only itself.
    pub fn require_signer(&self, signer: &str) -> Result<(), Objection> {
        let is_own = self.actor == signer && (!self.is_move() || self.object == signer);
        is_own.then_some(()).ok_or(Objection::NotTheSigner)
    }
}

impl Courier {
    /// Follows the target of a genuine Move, if the target has agreed to it, and leaves the old account.
    pub async fn follow_move(&self, activity: &Activity) -> Result<(), Objection> {
        let (follower, old) = (self.actor_id(), &activity.actor);
        let target = self.actor(activity.target.as_deref().unwrap_or_default()).await;
        let target = target.map_err(|failure| Objection::from_failure(&failure, Objection::UnknownTarget))?;
        if !target.also_known_as.contains(old) {
            return Err(Objection::NoAlias);
        }
        let followed = self.post(&target, &Activity::follow(follower, &target.id)).await;
        followed.map_err(|failure| Objection::from_failure(&failure, Objection::FollowRefused))?;
        let undo = Activity::new("Undo", follower, json!(Activity::follow(follower, old)), old);
        match self.deliver(old, &undo).await {
            Err(failure) if failure.may_pass => Err(Objection::Unreachable),
            // An old account that was erased has no inbox, and no list to leave.
            _ => Ok(()),
        }
    }
}

/// One Move reaching one inbox.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct MoveRecord {
    /// The `user@host` whose inbox it was.
    pub follower: String,
    /// The old actor's id, as the Move gave it.
    pub actor: String,
    /// The new actor's id, likewise.
    pub target: String,
    /// `None` when the Move was accepted.
    pub refusal: Option<Objection>,
}

impl MoveRecord {
    pub(crate) fn new(follower: String, activity: &Activity, refusal: Option<Objection>) -> Self {
        Self { follower, actor: activity.actor.clone(), target: activity.target.clone().unwrap_or_default(), refusal }
    }

    pub fn is_accepted(&self) -> bool {
        self.refusal.is_none()
    }
}
