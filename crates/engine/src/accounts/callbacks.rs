//! Matches the browser's callbacks with the sign-ins that wait for them.
//!
//! A callback counts only if its `state` is that of a sign-in that is still waiting. Any other
//! changes nothing, and gets an explanation.

use std::sync::Mutex;

use rehome_fediverse::Secret;
use rehome_fediverse::oauth::{Answer, Callback};
use rehome_messages::{phrase, say};
use tokio::sync::oneshot;
use url::Url;

use crate::view::{ErrorCode, SignInId};
use crate::{Error, Result, lock};

/// Every sign-in of this process, by id, so that a late callback can be explained.
#[derive(Default)]
pub(super) struct Callbacks(Mutex<Vec<(Secret, Phase)>>);

enum Phase {
    Waiting(oneshot::Sender<Answer>),
    Answered,
    Abandoned,
}

impl Callbacks {
    pub fn expect(&self, state: Secret) -> (SignInId, oneshot::Receiver<Answer>) {
        let (sender, answer) = oneshot::channel();
        let mut callbacks = lock(&self.0);
        let id = SignInId(callbacks.len() as u32);
        callbacks.push((state, Phase::Waiting(sender)));
        (id, answer)
    }

    pub fn deliver(&self, url: &str) -> Result<()> {
        let unexpected =
            |what: &str| Error::new(ErrorCode::UnexpectedCallback, say!("{what} Nothing was changed.", what));
        let foreign = || {
            unexpected(phrase!(
                "A sign-in link arrived that Rehome did not ask for, or asked for before it last closed."
            ))
        };
        let callback = Url::parse(url).ok().as_ref().and_then(Callback::parse).ok_or_else(foreign)?;
        let mut callbacks = lock(&self.0);
        let (_, phase) = callbacks.iter_mut().find(|(state, _)| *state == callback.state).ok_or_else(foreign)?;
        let delivered = match std::mem::replace(phase, Phase::Answered) {
            Phase::Answered => return Err(unexpected(phrase!("That sign-in link was already used."))),
            Phase::Waiting(sender) => sender.send(callback.answer).is_ok(),
            Phase::Abandoned => false,
        };
        if !delivered {
            *phase = Phase::Abandoned;
            return Err(unexpected(phrase!("That sign-in link is from an earlier attempt. Please sign in again.")));
        }
        Ok(())
    }

    pub fn abandon(&self, id: SignInId) {
        if let Some((_, phase @ Phase::Waiting(_))) = lock(&self.0).get_mut(id.0 as usize) {
            *phase = Phase::Abandoned;
        }
    }
}
