//! The irreversible step: sending the Move, closing the account, and what a server is afterwards.

mod afterwards;
pub mod inbox;
mod queue;

use serde_json::json;

pub use self::afterwards::afterwards;
pub use self::queue::deliver_in_background;
use crate::error::Error;
use crate::federation::{Activity, Actor, Courier, Failure};
use crate::loopback::Loopback;
use crate::state::Shared;
use crate::world::{Departure, World};

/// Why a server will not move the account, in words for its page.
#[derive(Debug, thiserror::Error)]
pub enum Obstacle {
    #[error("This account has moved already.")]
    AlreadyMoved,
    #[error("No new account has been named.")]
    NoTarget,
    #[error("The new account could not be found: {0}.")]
    NotFound(#[from] Failure),
    #[error("An account cannot move to itself.")]
    SameAccount,
    #[error("The new account has itself moved elsewhere.")]
    TargetMoved,
    #[error("The new account does not list this one as an alias. Add the alias there, then try again.")]
    NoAlias,
    #[error(transparent)]
    Broken(#[from] Error),
}

/// Moves the account to `address`, a handle or an actor's id.
pub async fn depart(shared: &Shared, address: &str, oracle: String) -> Result<(), Obstacle> {
    let (courier, site) = shared.with(|state| {
        require_unmoved(&state.world)?;
        Ok::<_, Obstacle>((Courier::of_owner(&mut state.world)?, state.world.site.clone()))
    })?;
    if address.is_empty() {
        return Err(Obstacle::NoTarget);
    }
    let activity = if site.is_emissary() {
        if let Some(neighbourhood) = &site.neighbourhood
            && let Err(error) = leave_key_with(neighbourhood, courier.actor_id()).await
        {
            tracing::warn!(%error, "followers will have no key to check the Move with");
        }
        // Emissary checks nothing about the target, and gives its Move no id.
        Activity { id: None, ..Activity::new_move(courier.actor_id(), address) }
    } else {
        let target = courier.find(address).await?;
        vet(&target, courier.actor_id())?;
        shared.with(|state| state.world.remember(&target));
        Activity::new_move(courier.actor_id(), &target.id)
    };

    let target = activity.target.clone().unwrap_or_default();
    let must_retry = courier.deliver(&target, &activity).await.is_err_and(|failure| failure.may_pass);
    shared.with(|state| {
        require_unmoved(&state.world)?;
        if must_retry {
            state.world.queue_move(target);
        }
        state.world.depart(Departure { activity, oracle });
        Ok::<_, Obstacle>(())
    })?;
    deliver_in_background(shared);
    Ok(())
}

fn require_unmoved(world: &World) -> Result<(), Obstacle> {
    world.departure.is_none().then_some(()).ok_or(Obstacle::AlreadyMoved)
}

fn vet(target: &Actor, old_actor: &str) -> Result<(), Obstacle> {
    if target.id == old_actor {
        Err(Obstacle::SameAccount)
    } else if target.moved_to.is_some() {
        Err(Obstacle::TargetMoved)
    } else {
        target.also_known_as.iter().any(|alias| alias == old_actor).then_some(()).ok_or(Obstacle::NoAlias)
    }
}

/// Emissary's key vanishes with the account. Real followers have it from years of
/// deliveries, which the practice ones never received.
async fn leave_key_with(neighbourhood: &str, actor: &str) -> Result<(), Error> {
    let request = Loopback::new()?.request(reqwest::Method::POST, &format!("{neighbourhood}/_practice/keys"))?;
    request.json(&json!({ "actor": actor })).send().await?.error_for_status()?;
    Ok(())
}
