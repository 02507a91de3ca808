//! Brings the Move to every follower, however long their servers are away.
//!
//! A recipient leaves the saved queue only after its answer, so a restart may repeat a
//! delivery but never loses one.

use std::time::Duration;

use futures_util::{StreamExt, stream};

use crate::error::Error;
use crate::federation::{Activity, Courier, Objection, Signer};
use crate::state::Shared;
use crate::world::{Id, World};

/// Real servers wait for minutes and then hours, which nobody would sit through.
const FIRST_PAUSE: Duration = Duration::from_millis(300);
const LONGEST_PAUSE: Duration = Duration::from_secs(3);
const DELIVERIES_AT_ONCE: usize = 4;

/// Works until the queue is empty or the server stops.
pub fn deliver_in_background(shared: &Shared) {
    let Some(departure) = shared.with(|state| Option::clone(&state.world.departure)) else {
        return;
    };
    let shared = shared.clone();
    tokio::spawn(async move { shared.stopping.run_until_cancelled(drain(&shared, &departure.activity)).await });
}

async fn drain(shared: &Shared, activity: &Activity) {
    let mut pause = FIRST_PAUSE;
    loop {
        let waiting = shared.with(|state| if state.offline { Vec::new() } else { queued(&state.world) });
        let deliver = |(id, recipient): (Id, String)| async move {
            match is_settled(shared, &recipient, activity).await {
                Ok(true) => drop(shared.with(|state| state.world.move_queue.remove(&id))),
                Ok(false) => {}
                Err(error) => tracing::error!(%error, "a Move could not be sent"),
            }
        };
        stream::iter(waiting).for_each_concurrent(DELIVERIES_AT_ONCE, deliver).await;
        if shared.with(|state| state.world.move_queue.is_empty()) {
            return;
        }
        tokio::time::sleep(pause).await;
        pause = LONGEST_PAUSE.min(pause * 2);
    }
}

fn queued(world: &World) -> Vec<(Id, String)> {
    world.move_queue.iter().map(|(id, recipient)| (id.clone(), recipient.clone())).collect()
}

/// Tries once. A refusal settles the matter as well as an acknowledgement does.
async fn is_settled(shared: &Shared, recipient: &str, activity: &Activity) -> Result<bool, Error> {
    let (courier, is_local) = shared.with(|state| {
        let world = &mut state.world;
        let local = world.account_at(recipient).filter(|account| world.is_local(account));
        let signer = Signer::of(world, local.as_ref().unwrap_or(&world.owner.id.clone()))?;
        Ok::<_, Error>((Courier::new(signer, world.site.neighbourhood.clone())?, local.is_some()))
    })?;
    // A follower on this very server needs no telling: the server acts for them.
    if is_local {
        return Ok(courier.follow_move(activity).await != Err(Objection::Unreachable));
    }
    let addressed = Activity { to: vec![recipient.to_owned()], ..activity.clone() };
    Ok(!courier.deliver(recipient, &addressed).await.is_err_and(|failure| failure.may_pass))
}
