//! The addresses that the old account goes by, from its server or from files.

use crate::Result;
use crate::moves::Move;

impl Move {
    pub fn old_profile_addresses(&self) -> Result<Vec<String>> {
        let page = self.outline.source.as_ref().map(|link| link.account.url.clone());
        let addresses: Vec<_> =
            page.into_iter().chain(self.old_actor()?).chain(self.recorded_addresses(&["url", "uri", "id"])?).collect();
        let usual_page = self.outline.owner.as_ref().map(|owner| format!("https://{}/@{}", owner.host(), owner.user()));
        Ok(if addresses.is_empty() { usual_page.into_iter().collect() } else { addresses })
    }

    /// The old account's ActivityPub id, where anything has told it.
    pub fn old_actor(&self) -> Result<Option<String>> {
        let found =
            self.outline.source.as_ref().and_then(|link| link.server.actor().cloned()).or(self.departure()?.old_actor);
        Ok(found.map(String::from).or(self.recorded_addresses(&["id", "uri"])?.into_iter().next()))
    }

    /// From an archive's actor, or an account in the Mastodon API, where `id` is a mere number.
    fn recorded_addresses(&self, keys: &[&str]) -> Result<Vec<String>> {
        let raw = self.vault.profile()?.map(|profile| self.vault.raw_records(profile.id)).transpose()?;
        let record: serde_json::Value = raw.and_then(|raw| serde_json::from_str(raw.first()?).ok()).unwrap_or_default();
        Ok(keys
            .iter()
            .filter_map(|key| record[key].as_str())
            .filter(|it| it.contains("://"))
            .map(str::to_owned)
            .collect())
    }
}
