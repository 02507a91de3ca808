//! How practice servers speak to one another: as much ActivityPub as a move needs, signed and checked.

mod activity;
mod courier;
mod key;
mod objection;
mod signature;

pub use self::activity::{Activity, MoveRecord};
pub use self::courier::{Actor, Courier, Failure, actor_link, is_fictional, webfinger_url};
pub use self::key::{Key, PublishedKey};
pub use self::objection::Objection;
pub use self::signature::{Claim, Signer};
use crate::http::Call;
use crate::state::Shared;
use crate::world::Id;

pub const CONTEXT: &str = "https://www.w3.org/ns/activitystreams";

/// The id of the actor who signed a request to this server.
pub async fn signer_of(shared: &Shared, call: &Call) -> Result<String, Objection> {
    let claim = Claim::of(call)?;
    let key_id = Id::from(&claim.key_id);
    let (courier, cached) =
        shared.with(|state| (Courier::of_owner(&mut state.world), state.world.known_keys.get(&key_id).cloned()));
    let key = courier.map_err(|_| Objection::Unreachable)?.key_of(&claim, cached.clone()).await?;
    if cached.as_ref() != Some(&key) {
        shared.with(|state| state.world.known_keys.insert(key_id, key.clone()));
    }
    Ok(key.owner)
}

/// Meets the account with this handle or URL, in the directory or on another practice server.
pub async fn look_up(shared: &Shared, address: &str) -> Result<Id, Failure> {
    let address = address.trim();
    let known = shared.with(|state| {
        let world = &mut state.world;
        let account = world.account_at(address).or_else(|| world.find_account(address))?;
        world.resolve(&world.handle_of(&account))
    });
    if let Some(account) = known {
        return Ok(account);
    }
    let actor = shared.with(|state| Courier::of_owner(&mut state.world))?.find(address).await?;
    Ok(shared.with(|state| state.world.remember(&actor)))
}
