//! Ending sign-ins.
//!
//! A LOLA grant is more than a key: on Emissary each one leaves a button that erases the account.
//! So when one cannot be revoked, the moves that used it say so.

use rehome_fediverse::oauth::{Grant, Revocation};
use rehome_fediverse::{Found, Server};
use rehome_model::{Handle, Role};

use crate::moves::{Link, Move};
use crate::view::SignOut;
use crate::{Engine, Result};

impl Engine {
    /// Revokes a saved sign-in and forgets it. If the server cannot be reached, the sign-in
    /// stays, so that it can still be revoked later.
    pub async fn sign_out(&self, address: &str, role: Role) -> Result<SignOut> {
        let Found { server, handle, .. } = self.find(address, role).await?;
        self.end_sign_in(&server, handle.as_ref(), role).await
    }

    /// Withdraws the LOLA grants of a move that was cancelled. Failing to does not fail Cancel.
    pub(crate) async fn end_portability_grants(&self, subject: &Move) -> Result<()> {
        for (Link { server, account }, role) in
            subject.outline.links().filter(|(link, _)| link.server.portability.is_some())
        {
            let ending = self.end_sign_in(server, Some(&account.handle), role).await;
            if !matches!(ending, Ok(SignOut::Revoked | SignOut::NotSignedIn)) {
                subject.note_grant_left_behind(role)?;
            }
        }
        Ok(())
    }

    /// Ends a sign-in, and forgets it even if its server cannot be reached. Returns whether
    /// nothing of it is left on that server.
    pub(crate) async fn give_up_sign_in(&self, Link { server, account }: &Link, role: Role) -> bool {
        let ending = self.end_sign_in(server, Some(&account.handle), role).await;
        if let Some(saved) = self.0.grants.find(server, Some(&account.handle), role).await {
            self.0.grants.forget(saved).await;
        }
        matches!(ending, Ok(SignOut::Revoked | SignOut::NotSignedIn))
    }

    /// Returns whether the server has withdrawn it.
    pub(super) async fn revoke_unwanted(&self, grant: &Grant, server: &Server) -> bool {
        let revocation = grant.revoke(&self.0.client.trusting(&server.typed_hosts), server).await;
        let revocation = revocation.inspect_err(|error| {
            tracing::warn!(error = error.for_log(), "a token that is no longer needed could not be revoked")
        });
        matches!(revocation, Ok(Revocation::Done))
    }

    pub(super) fn note_grant_left_behind(&self, link: &Link, role: Role) -> Result<()> {
        if link.server.portability.is_some() {
            self.moves_of(link, role)?.iter().try_for_each(|subject| subject.note_grant_left_behind(role))?;
        }
        Ok(())
    }

    async fn end_sign_in(&self, server: &Server, handle: Option<&Handle>, role: Role) -> Result<SignOut> {
        let grants = &self.0.grants;
        let Some(slot) = grants.slot(server, handle, role).await else { return Ok(SignOut::NotSignedIn) };
        // A renewal under way would otherwise save the grant again.
        let _sole_use = grants.lock(&slot).await?;
        let Some(saved) = grants.load(slot).await else { return Ok(SignOut::NotSignedIn) };
        let revocation = saved.grant.revoke(&self.0.client.trusting(&server.typed_hosts), server).await?;
        grants.forget(saved).await;
        Ok(if revocation == Revocation::Done { SignOut::Revoked } else { SignOut::Forgotten })
    }
}
