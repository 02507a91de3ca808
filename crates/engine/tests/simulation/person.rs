//! Plays the person, who knows only what Rehome shows, and does what it says.

use std::sync::atomic::Ordering::SeqCst;

use rehome_engine::view::*;
use rehome_engine::{Engine, Error, Keep, Result, Task};
use rehome_model::{MoveId, Role};
use rehome_practice::{Dialect, Server};

use crate::saboteur::Saboteur;
use crate::scenario::Scenario;
use crate::schedule::{Fault, Phase};

/// How many things the person tries in one phase. Its faults are used up long before.
const PATIENCE: usize = 60;

pub struct Person<'a> {
    scenario: &'a Scenario,
    old: &'a Server,
    new: &'a Server,
    saboteur: &'a Saboteur,
    pub id: Option<MoveId>,
    sign_ins_due: Vec<Role>,
    /// The saboteur's counts when the person last pressed Retry, and last opened the checklist.
    blows_retried: usize,
    damage_seen: usize,
}

impl<'a> Person<'a> {
    pub fn new(scenario: &'a Scenario, old: &'a Server, new: &'a Server, saboteur: &'a Saboteur) -> Self {
        let sign_ins_due = vec![Role::Destination, Role::Source];
        Self { scenario, old, new, saboteur, id: None, sign_ins_due, blows_retried: 0, damage_seen: 0 }
    }

    /// Works until the phase is done, or the person thinks better of it. An error is a dead end.
    pub async fn see_through(&mut self, engine: &Engine, phase: Phase) -> std::result::Result<(), String> {
        let mut last = None;
        for _ in 0..PATIENCE {
            if phase != Phase::Cancel && self.saboteur.change_of_mind.is_cancelled() {
                return Ok(());
            }
            match self.take_turn(engine, phase).await {
                Ok(true) => return Ok(()),
                Ok(false) => {}
                Err(error) => self.deal_with(engine, last.insert(error.problem()))?,
            }
        }
        Err(format!("{phase:?} does not end. The last problem was {last:?}"))
    }

    fn deal_with(&mut self, engine: &Engine, problem: &Problem) -> std::result::Result<(), String> {
        self.tell(format!("Rehome says: {}", problem.message));
        let computer = &self.saboteur.computer;
        match problem.code {
            ErrorCode::Storage if computer.free_disk() => {
                // On a full disk the vault may not open at all, which hides why its job stopped.
                let halt = self.id.as_ref().and_then(|id| engine.status(id).ok()?.halt);
                let is_database = !halt.as_ref().unwrap_or(problem).message.contains("use its files");
                let fault = if is_database { Fault::FullDiskForDatabase } else { Fault::FullDiskForMedia };
                self.saboteur.state().fired.push(fault);
            }
            ErrorCode::SignInNeeded => {
                self.sign_ins_due.push(problem.role.ok_or("Rehome does not say where to sign in")?);
                // Some sign in for this run only, and some notice the keyring.
                if self.saboteur.state().blows.is_multiple_of(2) && computer.keyring.is_locked.swap(false, SeqCst) {
                    self.sign_ins_due.pop();
                }
            }
            ErrorCode::NotPossible if problem.message.contains("you are signed in to it") => {
                self.sign_ins_due.push(Role::Source);
            }
            // Each of these says to try again.
            ErrorCode::Server | ErrorCode::SignInFailed | ErrorCode::Address | ErrorCode::ClientDocument => {}
            _ => return Err(format!("no fault explains {problem:?}")),
        }
        Ok(())
    }

    /// Presses one button and waits for the result. Returns whether the phase is done.
    async fn take_turn(&mut self, engine: &Engine, phase: Phase) -> Result<bool> {
        while let Some(&role) = self.sign_ins_due.last() {
            self.sign_in(engine, role).await?;
            self.sign_ins_due.pop();
        }
        let id = self.find_or_make_move(engine).await?;
        let status = engine.status(&id)?;
        let (blows, damage) = {
            let state = self.saboteur.state();
            (state.blows + state.fired.len(), state.damaged_files.len())
        };
        self.tell(format!("{phase:?}: the move is {:?}, with {} failed", status.stage, status.counts.failed));
        match (phase, status.stage) {
            (Phase::Cancel, Stage::Cancelled) => return Ok(true),
            (Phase::Cancel, stage) if stage != Stage::Cancelling => engine.start(&id, Task::Cancel).await?,
            _ if status.activity.is_some() => {}
            (_, Stage::Reading | Stage::Copying | Stage::Following | Stage::Cancelling) => {
                engine.start(&id, Task::Resume).await?;
            }
            _ if status.halt.is_some() => engine.start(&id, Task::Resume).await?,
            (Phase::Read, _) => return Ok(true),
            (Phase::Copy, Stage::Planned) => {
                let mut choices = engine.plan(&id)?.choices;
                self.scenario.choices.iter().for_each(|(key, value)| choices.set(key, value).unwrap());
                engine.set_choices(&id, choices)?;
                engine.start(&id, Task::Copy).await?;
            }
            (Phase::Follow, Stage::Review | Stage::Confirmed) => {
                engine.confirm(&id)?;
                engine.start(&id, Task::Follow).await?;
            }
            // What fails again with no new fault in the way has failed for good.
            _ if status.counts.failed > 0 && blows > self.blows_retried => {
                self.tell(format!("Retry {:?}", engine.problems(&id)?.iter().map(|it| it.cause).collect::<Vec<_>>()));
                engine.retry(&id, Selection::All).await?;
                self.blows_retried = blows;
            }
            // Before the Move, the checklist is what looks at files that no copy has needed since.
            _ if damage > self.damage_seen => {
                engine.checklist(&id).await?;
                engine.start(&id, Task::Copy).await?;
                self.damage_seen = damage;
            }
            _ => return Ok(true),
        }
        self.wait(engine, &id, phase).await.map(|()| false)
    }

    async fn wait(&self, engine: &Engine, id: &MoveId, phase: Phase) -> Result<()> {
        self.saboteur.state().job = Some((engine.clone(), id.clone()));
        let halt = tokio::select! {
            status = engine.finished(id) => status.map(|status| status.halt),
            () = self.saboteur.change_of_mind.cancelled(), if phase != Phase::Cancel => Ok(None),
        };
        self.saboteur.state().job = None;
        halt?.map_or(Ok(()), |problem| Err(Error::Stopped(problem)))
    }

    async fn find_or_make_move(&mut self, engine: &Engine) -> Result<MoveId> {
        let known = if self.id.is_some() { self.id.clone() } else { engine.newest_move()? };
        let (from, to) = (vec![self.old.handle()], Some(self.new.handle()));
        let id = match known {
            Some(id) => id,
            None => engine.create_move(NewMove { from, to, practice: true, ..NewMove::default() }).await?,
        };
        Ok(self.id.insert(id).clone())
    }

    async fn sign_in(&self, engine: &Engine, role: Role) -> Result<()> {
        self.tell(format!("Sign in to the {role}"));
        let server = if role == Role::Source { self.old } else { self.new };
        if server.dialect() == Dialect::Emissary && engine.client_document()?.is_none() {
            let host = |body| server.host_file("rehome.json", "application/json", body);
            let (address, file) = (host(Vec::new()), engine.home().join("rehome.json"));
            engine.write_client_document(&address, &file)?;
            host(std::fs::read(file)?);
            engine.use_client_document(Some(&address)).await?;
        }
        let sign_in =
            engine.begin_sign_in(SignInRequest::new(server.profile_url(), role), ReturnPath::DeepLink).await?;
        engine.deliver_callback(rehome_practice::approve(&sign_in.url).await.unwrap().as_str())?;
        engine.finish_sign_in(sign_in.id, Keep::InKeyring).await.map(drop)
    }

    fn tell(&self, line: String) {
        self.saboteur.state().story.push(line);
    }
}
