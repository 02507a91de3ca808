//! What the destination already has, each part fetched when it is first needed.

use std::collections::hash_map::Entry;
use std::collections::{HashMap, HashSet};

use rehome_fediverse::{Destination, Relationship, Result};
use rehome_model::{RemoteId, Setting, SettingKind};
use tokio::sync::Mutex;

#[derive(Default)]
pub(super) struct Listings {
    /// By sort and key.
    settings: Mutex<HashMap<SettingKind, HashMap<String, RemoteId>>>,
    /// No list shows a follow that awaits approval, or a private note.
    relationships: Mutex<HashMap<RemoteId, Relationship>>,
    members: Mutex<HashMap<RemoteId, HashSet<RemoteId>>>,
}

impl Listings {
    /// The id to remove a setting by, if the destination has it. Any note counts as the note.
    pub async fn find(&self, destination: &dyn Destination, setting: &Setting) -> Result<Option<RemoteId>> {
        let towards = async |account: &RemoteId, holds: fn(Relationship) -> bool| {
            Ok(holds(self.relationship(destination, account).await?).then(|| account.clone()))
        };
        match setting {
            Setting::Follow { account, .. } => towards(account, |it| it.following || it.requested).await,
            Setting::Note { account, .. } => towards(account, |it| !it.note.is_empty()).await,
            Setting::Endorsement(account) => towards(account, |it| it.endorsed).await,
            Setting::ListMember { list, account } => Ok(match self.members.lock().await.entry(list.clone()) {
                Entry::Occupied(listed) => listed.get().get(account).cloned(),
                Entry::Vacant(slot) => {
                    slot.insert(destination.members(list).await?.into_iter().collect()).get(account).cloned()
                }
            }),
            _ => self.listed(destination, setting.kind(), |listing| listing.get(&setting.key()).cloned()).await,
        }
    }

    pub async fn relationship(&self, destination: &dyn Destination, account: &RemoteId) -> Result<Relationship> {
        if !self.relationships.lock().await.contains_key(account) {
            self.load_relationships(destination, std::slice::from_ref(account)).await?;
        }
        Ok(self.relationships.lock().await.get(account).cloned().unwrap_or_default())
    }

    /// Fetches many relationships afresh, in few requests.
    pub async fn load_relationships(&self, destination: &dyn Destination, accounts: &[RemoteId]) -> Result<()> {
        let mut found = destination.relationships(accounts).await?;
        let each = accounts.iter().map(|account| (account.clone(), found.remove(account).unwrap_or_default()));
        // An account that is named twice keeps its first answer.
        self.relationships.lock().await.extend(each.collect::<Vec<_>>().into_iter().rev());
        Ok(())
    }

    /// Whether a sort holds this id, under whatever key: the person may have edited the thing.
    pub async fn has_id(&self, destination: &dyn Destination, kind: SettingKind, id: &RemoteId) -> Result<bool> {
        self.listed(destination, kind, |listing| listing.values().any(|it| it == id)).await
    }

    async fn listed<T>(
        &self,
        destination: &dyn Destination,
        kind: SettingKind,
        read: impl FnOnce(&HashMap<String, RemoteId>) -> T,
    ) -> Result<T> {
        Ok(match self.settings.lock().await.entry(kind) {
            Entry::Occupied(listed) => read(listed.get()),
            Entry::Vacant(slot) => {
                read(slot.insert(destination.settings(kind).await?.into_iter().map(|it| (it.key, it.id)).collect()))
            }
        })
    }

    /// Takes in a setting that has just been added.
    pub async fn note(&self, setting: &Setting, id: RemoteId) {
        match setting {
            Setting::Follow { .. } => {
                drop(self.relationships.lock().await.entry(id).and_modify(|it| it.requested = true))
            }
            Setting::Note { .. } | Setting::Endorsement(_) => self.forget(setting).await,
            Setting::ListMember { list, .. } => {
                self.members.lock().await.entry(list.clone()).and_modify(|it| it.extend([id]));
            }
            _ => drop(
                self.settings.lock().await.entry(setting.kind()).and_modify(|it| drop(it.insert(setting.key(), id))),
            ),
        }
    }

    /// Has these sorts fetched again.
    pub async fn forget_all(&self, kinds: &[SettingKind]) {
        self.settings.lock().await.retain(|kind, _| !kinds.contains(kind));
    }

    /// Has whatever would show this setting fetched again.
    pub async fn forget(&self, setting: &Setting) {
        match setting {
            Setting::Follow { account, .. } | Setting::Note { account, .. } | Setting::Endorsement(account) => {
                drop(self.relationships.lock().await.remove(account));
            }
            Setting::ListMember { list, .. } => drop(self.members.lock().await.remove(list)),
            _ => drop(self.settings.lock().await.remove(&setting.kind())),
        }
    }
}
