//! GoToSocial's call for aliases.

use url::Url;

use super::profile;
use crate::federation;
use crate::http::{Call, Outcome, Refusal};
use crate::state::Shared;

/// An empty list removes every alias. Any other is added to those already there, not put
/// in their place (`internal/processing/account/alias.go` in GoToSocial 0.20).
pub async fn set(shared: Shared, call: Call) -> Outcome {
    let uris = call.params.list("also_known_as_uris");
    if !uris.iter().all(|uri| Url::parse(uri).is_ok_and(|url| matches!(url.scheme(), "http" | "https"))) {
        return Err(Refusal::bad_request("an alias must be an http or https address"));
    }
    let mut accounts = Vec::new();
    for uri in &uris {
        let found = federation::look_up(&shared, uri).await;
        accounts.push(found.map_err(|failure| Refusal::unprocessable(format!("{uri} cannot be read: {failure}")))?);
    }
    shared.with(|state| {
        let world = &mut state.world;
        if uris.is_empty() {
            world.owner.edit().aliases.clear();
        }
        accounts.retain(|account| *account != world.owner.id);
        for account in &accounts {
            world.add_alias(&world.actor_uri_of(account));
        }
        profile::show(world, &call)
    })
}
