//! What a practice server does with an activity from another server.

use axum::http::StatusCode;
use axum::response::IntoResponse;

use crate::emissary::import;
use crate::federation::{self, Activity, Courier, MoveRecord, Objection};
use crate::http::{Call, Outcome, Refusal};
use crate::state::Shared;
use crate::world::World;

pub async fn receive(shared: Shared, call: Call) -> Outcome {
    let activity: Activity =
        serde_json::from_slice(&call.body).map_err(|error| Refusal::bad_request(error.to_string()))?;
    let refusal = act_on(&shared, &call, &activity).await.err();
    if activity.is_move() {
        shared.with(|state| {
            let world = &mut state.world;
            let recipient = world.find_account(call.segment("username")).unwrap_or_else(|| world.owner.id.clone());
            world.moves_received.push(MoveRecord::new(world.handle_of(&recipient), &activity, refusal));
        });
    }
    Ok(refusal.map_or(StatusCode::ACCEPTED, Objection::status).into_response())
}

async fn act_on(shared: &Shared, call: &Call, activity: &Activity) -> Result<(), Objection> {
    if activity.id.is_none() && shared.with(|state| state.world.site.is_gotosocial()) {
        return Err(Objection::NoId);
    }
    activity.require_signer(&federation::signer_of(shared, call).await?)?;
    match activity.kind.as_str() {
        "Move" => {
            // A real server keeps a record of the sender. One that has already closed has none to give.
            let _ = federation::look_up(shared, &activity.actor).await;
            shared.with(|state| welcome(&mut state.world, activity))
        }
        "Follow" => admit(shared, activity).await,
        "Undo" if activity.object["type"] == "Follow" => {
            shared.with(|state| part_with(&mut state.world, &activity.actor));
            Ok(())
        }
        _ => Ok(()),
    }
}

/// Acts on a Move to the owner's account. No practice server follows one to a third.
fn welcome(world: &mut World, activity: &Activity) -> Result<(), Objection> {
    if activity.target != Some(world.actor_id()) {
        return Err(Objection::UnknownTarget);
    }
    let ends_import = import::complete(world, &activity.actor);
    if world.published_aliases().contains(&activity.actor) {
        world.take_over_local_followers(&activity.actor);
        return Ok(());
    }
    ends_import.then_some(()).ok_or(Objection::NoAlias)
}

async fn admit(shared: &Shared, follow: &Activity) -> Result<(), Objection> {
    let courier = shared.with(|state| Courier::of_owner(&mut state.world)).map_err(|_| Objection::Unreachable)?;
    if follow.object != courier.actor_id() {
        return Err(Objection::FollowRefused);
    }
    let follower = courier.find(&follow.actor).await;
    let follower = follower.map_err(|failure| Objection::from_failure(&failure, Objection::FollowRefused))?;
    shared.with(|state| {
        let account = state.world.remember(&follower);
        state.world.admit_follower(&account).then_some(()).ok_or(Objection::FollowRefused)
    })
}

fn part_with(world: &mut World, follower: &str) {
    if let Some(account) = world.account_at(follower) {
        world.remove_follower(&account);
    }
}
