//! Practice moves: an old LOLA server and a new GoToSocial, served by a child process.
//!
//! Each practice move has servers of its own, so that every one begins with an empty new account
//! and an earlier one can still be resumed or cancelled. They are started when first needed, and
//! run until Rehome ends.

mod child;
mod folders;
mod process;

use std::collections::HashMap;
use std::path::PathBuf;

use rehome_engine::view::{AccountCard, MoveStatus, Party, ReturnPath, SignInRequest, Stage};
use rehome_engine::{Engine, Keep};
use rehome_model::{MoveId, Role};
use tauri::AppHandle;
use tokio::sync::Mutex;

pub use self::child::{SERVE_FLAG, serve};
use self::folders::Folders;
use self::process::{Accounts, Servers};
use crate::blocking::blocking;
use crate::error::{Error, Result};

pub struct Practice {
    app: AppHandle,
    engine: Engine,
    folders: Folders,
    /// Held while a process starts, so that two callers cannot both start one for a folder.
    running: Mutex<Running>,
    /// A new sign-in revokes the one before it, so two at once would leave a job with a dead token.
    signing_in: Mutex<()>,
}

#[derive(Default)]
struct Running {
    /// The servers on the Accounts screen, which no move has yet.
    fresh: Option<(PathBuf, Servers)>,
    of_moves: HashMap<MoveId, Servers>,
}

impl Practice {
    pub fn new(app: AppHandle, engine: Engine) -> Self {
        let folders = Folders::new(engine.home().join("practice"));
        Self { app, engine, folders, running: Mutex::default(), signing_in: Mutex::default() }
    }

    /// Gets servers ready for a new practice move, and signs in to the old and the new account.
    pub async fn begin(&self) -> Result<[AccountCard; 2]> {
        let mut running = self.running.lock().await;
        // Servers that no move has used are as good as new.
        let (folder, servers) = match running.fresh.take().filter(|(_, servers)| servers.is_alive()) {
            Some(unused) => unused,
            None => {
                let folder = self.folders.create().map_err(Error::practice)?;
                let servers = Servers::start(&self.app, &folder).await?;
                (folder, servers)
            }
        };
        let Accounts { old, new } = &servers.accounts;
        let cards = [self.sign_in(old, Role::Source).await?, self.sign_in(new, Role::Destination).await?];
        running.fresh = Some((folder, servers));
        Ok(cards)
    }

    /// Gives the servers from [`Practice::begin`] to the move that was made between them.
    pub async fn adopt(&self, id: &MoveId) -> Result<()> {
        let mut running = self.running.lock().await;
        let (folder, servers) = running.fresh.take().ok_or_else(|| Error::practice("none were set up"))?;
        Folders::assign(&folder, id).map_err(Error::practice)?;
        running.of_moves.insert(id.clone(), servers);
        Ok(())
    }

    /// Makes sure that a move's servers run, so that its pictures and pages can be seen.
    /// Says whether it has any, which a real move does not.
    pub async fn wake(&self, id: &MoveId) -> Result<bool> {
        let Some(folder) = self.folders.find(id) else { return Ok(false) };
        let mut running = self.running.lock().await;
        let servers = match running.of_moves.remove(id).filter(Servers::is_alive) {
            Some(servers) => servers,
            None => Servers::start(&self.app, &folder).await?,
        };
        running.of_moves.insert(id.clone(), servers);
        Ok(true)
    }

    /// As [`Practice::wake`], and signs in again if the tokens are gone, as they are after every
    /// restart: a practice move keeps nothing in the keyring.
    pub async fn wake_and_sign_in(&self, id: &MoveId) -> Result<()> {
        if !self.wake(id).await? {
            return Ok(());
        }

        let status = self.status(id).await?;
        // Nobody can sign in to an account that has moved, and it may have moved since Rehome last looked.
        let has_moved = status.moved_at.is_some() || (status.awaits_move && self.engine.look_for_move(id).await?);
        let sides = [((!has_moved).then_some(status.source), Role::Source), (status.destination, Role::Destination)];
        let _turn = self.signing_in.lock().await;
        for (address, role) in sides.into_iter().filter_map(|(party, role)| Some((party?.address?, role))) {
            if !self.engine.inspect(&address, role).await?.signed_in {
                self.sign_in(&address, role).await?;
            }
        }
        Ok(())
    }

    /// Ends the servers of a deleted move, and removes their folder. Says whether it had any.
    pub async fn discard(&self, id: &MoveId) -> Result<bool> {
        let mut running = self.running.lock().await;
        let Some(folder) = self.folders.find(id) else { return Ok(false) };
        if let Some(servers) = running.of_moves.remove(id) {
            servers.stop().await;
        }
        std::fs::remove_dir_all(folder).map_err(Error::practice)?;
        Ok(true)
    }

    /// Readies every practice move that the engine may be about to resume, or to watch for its Move.
    pub async fn wake_unfinished(&self) -> Result<()> {
        let mut outcome = Ok(());
        for status in blocking(&self.engine, Engine::list).await? {
            let woken = match status.stage {
                Stage::Reading | Stage::Copying | Stage::Following | Stage::Cancelling => {
                    self.wake_and_sign_in(&status.id).await
                }
                Stage::Followed if status.awaits_move && status.moved_at.is_none() => {
                    self.wake(&status.id).await.map(drop)
                }
                _ => Ok(()),
            };
            // One that is broken must not hold up the others.
            outcome = outcome.and(woken);
        }
        outcome
    }

    /// Presses the irreversible button on the old server's page, so that practising needs no browser.
    pub async fn confirm_move(&self, id: &MoveId, page: &str) -> Result<()> {
        let handle = self.new_account(id).await?.handle.ok_or(Error::NotPractice)?;
        Ok(rehome_practice::confirm_move(page, &handle).await?)
    }

    /// Plays the person's web host: puts the forwarding page online, and returns its address.
    pub async fn host_forwarding(&self, id: &MoveId) -> Result<String> {
        let profile = self.new_account(id).await?.url.ok_or(Error::NotPractice)?;
        let folder = self.folders.find(id).ok_or(Error::NotPractice)?.join("forwarding");
        let (id, page) = (id.clone(), folder.join("index.html"));
        blocking(&self.engine, move |engine| engine.export_forwarding(&id, &folder)).await?;
        Ok(rehome_practice::host_page(&profile, std::fs::read(page).map_err(Error::practice)?).await?)
    }

    /// A practice move's new account, with its server running. A real move is refused: what is
    /// done there in the person's name is theirs to do.
    async fn new_account(&self, id: &MoveId) -> Result<Party> {
        if !self.wake(id).await? {
            return Err(Error::NotPractice);
        }
        self.status(id).await?.destination.ok_or(Error::NotPractice)
    }

    async fn status(&self, id: &MoveId) -> Result<MoveStatus> {
        let id = id.clone();
        blocking(&self.engine, move |engine| engine.status(&id)).await
    }

    /// The real sign-in, with the browser's part played here. The link never leaves this process,
    /// so it works on a desktop that could not deliver one.
    async fn sign_in(&self, address: &str, role: Role) -> Result<AccountCard> {
        let sign_in = self.engine.begin_sign_in(SignInRequest::new(address, role), ReturnPath::DeepLink).await?;
        let callback = rehome_practice::approve(&sign_in.url).await.map_err(|error| {
            self.engine.abandon_sign_in(sign_in.id);
            Error::practice(error)
        })?;
        self.engine.deliver_callback(callback.as_str())?;
        Ok(self.engine.finish_sign_in(sign_in.id, Keep::InMemory).await?)
    }
}
