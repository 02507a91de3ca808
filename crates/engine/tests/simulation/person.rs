//! Plays the person, who knows only what Rehome shows, and does what it says.

use std::sync::atomic::Ordering::SeqCst;

use rehome_engine::view::*;
use rehome_engine::{Engine, Error, Keep, Result, Task};
use rehome_model::{Kind, MoveId, NoteCode, Role};
use rehome_practice::{Dialect, Server};

use crate::claims::{Vouched, false_claims};
use crate::computer::LATEST_WRITE;
use crate::promises::{Breach, Promise};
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
    first_move: Option<MoveId>,
    pub second_move: Option<MoveId>,
    has_refreshed: bool,
    has_checked_second: bool,
    sign_ins_due: Vec<Role>,
    /// The saboteur's counts when the person last pressed Retry, and last opened the checklist.
    blows_retried: usize,
    damage_seen: usize,
    causes_retried: Vec<NoteCode>,
}

impl<'a> Person<'a> {
    pub fn new(scenario: &'a Scenario, old: &'a Server, new: &'a Server, saboteur: &'a Saboteur) -> Self {
        let sign_ins_due = vec![Role::Destination, Role::Source];
        Self {
            scenario,
            old,
            new,
            saboteur,
            first_move: None,
            second_move: None,
            has_refreshed: false,
            has_checked_second: false,
            sign_ins_due,
            blows_retried: 0,
            damage_seen: 0,
            causes_retried: Vec::new(),
        }
    }

    pub fn move_of(&self, phase: Phase) -> Option<&MoveId> {
        if phase.is_of_second_move() { &self.second_move } else { &self.first_move }.as_ref()
    }

    /// Works until the phase is done, or the person thinks better of it. An error is a dead end.
    pub async fn see_through(&mut self, engine: &Engine, phase: Phase) -> std::result::Result<(), String> {
        let mut last = None;
        for _ in 0..PATIENCE {
            if !phase.is_cancel() && self.saboteur.change_of_mind.is_cancelled() {
                return Ok(());
            }
            match self.take_turn(engine, phase).await {
                Ok(true) => return Ok(()),
                Ok(false) => {}
                Err(error) => self.deal_with(engine, phase, last.insert(error.problem()))?,
            }
        }
        Err(format!("{phase:?} does not end. The last problem was {last:?}"))
    }

    fn deal_with(&mut self, engine: &Engine, phase: Phase, problem: &Problem) -> std::result::Result<(), String> {
        self.tell(format!("Rehome says: {}", problem.message));
        let computer = &self.saboteur.computer;
        match problem.code {
            ErrorCode::Storage if computer.free_disk() => {
                // On a full disk the vault may not open at all, which hides why its job stopped.
                let halt = self.move_of(phase).and_then(|id| engine.status(id).ok()?.halt);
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
        let id = self.find_or_make_move(engine, phase).await?;
        let status = engine.status(&id)?;
        let (blows, damage) = {
            let state = self.saboteur.state();
            (state.blows + state.fired.len(), state.damaged_files.len() + state.late_writes)
        };
        let causes: Vec<_> = engine.problems(&id)?.iter().map(|it| it.cause).collect();
        self.tell(format!("{phase:?}: the move is {:?}, with {causes:?}", status.stage));
        match (phase, status.stage) {
            (Phase::CancelSecond, _) if !self.has_checked_second => {
                self.open_checklist(engine, &id).await?;
                self.has_checked_second = true;
                return Ok(false);
            }
            (_, Stage::Cancelled) => return Ok(true),
            (_, stage) if phase.is_cancel() && stage != Stage::Cancelling => engine.start(&id, Task::Cancel).await?,
            _ if status.activity.is_some() => {}
            (_, Stage::Reading | Stage::Copying | Stage::Following | Stage::Cancelling) => {
                engine.start(&id, Task::Resume).await?;
            }
            _ if status.halt.is_some() || status.refreshing => engine.start(&id, Task::Resume).await?,
            (Phase::Read, _) => return Ok(true),
            (_, Stage::Planned) => self.accept_plan(engine, &id, phase).await?,
            (Phase::Refresh, _) if !self.has_refreshed => {
                engine.start(&id, Task::Refresh).await?;
                self.has_refreshed = true;
            }
            (Phase::Follow, Stage::Review) => engine.start(&id, Task::Confirm).await?,
            (Phase::Follow, Stage::Confirmed) => engine.start(&id, Task::Follow).await?,
            _ if causes.contains(&NoteCode::DeletedSince) => {
                engine.retry(&id, Selection::Cause(NoteCode::DeletedSince)).await?;
            }
            // What fails again in the same way, with no new fault, has failed for good.
            _ if status.counts.failed > 0
                && (blows > self.blows_retried || (blows > 0 && causes != self.causes_retried)) =>
            {
                self.tell("Retry".to_owned());
                // The person has a word with the server's admin first.
                self.saboteur.state().exposing = None;
                engine.retry(&id, Selection::All).await?;
                (self.blows_retried, self.causes_retried) = (blows, causes);
            }
            // The checklist is what looks at files that were gone or that no copy has needed since, and at what landed late.
            _ if damage > self.damage_seen || status.files.gone > 0 => {
                if self.open_checklist(engine, &id).await? {
                    engine.start(&id, Task::Copy).await?;
                    // What the checklist has found is new to them.
                    (self.damage_seen, self.blows_retried) = (damage, 0);
                }
            }
            _ => return Ok(true),
        }
        self.wait(engine, &id, phase).await.map(|()| false)
    }

    async fn accept_plan(&self, engine: &Engine, id: &MoveId, phase: Phase) -> Result<()> {
        let mut choices = engine.plan(id)?.choices;
        self.scenario.choices.iter().for_each(|(key, value)| choices.set(key, value).unwrap());
        let plan = engine.set_choices(id, choices)?;
        let posts = plan.rows.iter().find(|row| row.kind == Kind::Post);
        let is_told = plan.notices.iter().any(|notice| notice.code == NoticeCode::EarlierMove);
        // Only one post is new since the first move.
        if phase == Phase::SecondMove && (!is_told || posts.is_some_and(|row| row.copied + row.changed > 1)) {
            let how = "the second plan does not know of the first move".to_owned();
            self.saboteur.state().breaches.push(Breach(Promise::ClaimsAreTrue, how));
        }
        engine.start(id, Task::Copy).await
    }

    /// Returns whether the checklist could look at the new account.
    async fn open_checklist(&mut self, engine: &Engine, id: &MoveId) -> Result<bool> {
        let late_writes = self.saboteur.state().late_writes;
        if late_writes > 0 {
            tokio::time::sleep(LATEST_WRITE).await;
        }
        let checks = engine.checklist(id).await?.checks;
        let Some(line) = checks.iter().find(|check| check.code == CheckCode::NoProblems) else { return Ok(false) };
        self.tell(format!("The checklist says: {}", line.message));
        if let Some(Remedy::SignIn { role }) = line.remedy {
            self.sign_ins_due.push(role);
        }
        // On a full disk, say, nothing is claimed.
        if line.state == CheckState::Met && self.saboteur.state().late_writes == late_writes {
            self.judge_claims(engine, id, Vouched::Everything);
        }
        Ok(line.state != CheckState::Unknown)
    }

    async fn wait(&self, engine: &Engine, id: &MoveId, phase: Phase) -> Result<()> {
        let (is_working, compared_before) = (engine.is_working(), engine.status(id)?.verification);
        self.saboteur.state().job = Some((engine.clone(), id.clone()));
        let status = tokio::select! {
            status = engine.finished(id) => status.map(Some),
            () = self.saboteur.change_of_mind.cancelled(), if !phase.is_cancel() => Ok(None),
            () = self.saboteur.interruption.notified() => Ok(None),
        };
        self.saboteur.state().job = None;
        let Some(status) = status? else { return self.pause(engine, id, phase).await };
        if is_working {
            let has_compared = status.halt.is_none() && status.verification != compared_before;
            self.judge_claims(engine, id, if has_compared { Vouched::Copies } else { Vouched::Removals });
        }
        status.halt.map_or(Ok(()), |problem| Err(Error::Stopped(problem)))
    }

    /// Some resume, and some press a button that gives up a refresh and copies what it has read.
    async fn pause(&self, engine: &Engine, id: &MoveId, phase: Phase) -> Result<()> {
        let Some(variant) = self.saboteur.state().pause_due.take() else { return Ok(()) };
        self.tell("Pause".to_owned());
        engine.pause(id).await?;
        match variant / 2 % 3 {
            0 if phase == Phase::Refresh => engine.start(id, Task::Copy).await,
            1 if phase == Phase::Refresh => engine.start(id, Task::ResumeWithoutSource).await,
            _ => Ok(()),
        }
    }

    fn judge_claims(&self, engine: &Engine, id: &MoveId, vouched: Vouched) {
        let denied_files = self.saboteur.state().denied_files as u64;
        let untrue = false_claims(engine, id, [self.old, self.new], vouched, denied_files).unwrap_or_default();
        let breaches = &mut self.saboteur.state().breaches;
        for breach in untrue {
            if !breaches.contains(&breach) {
                breaches.push(breach);
            }
        }
    }

    async fn find_or_make_move(&mut self, engine: &Engine, phase: Phase) -> Result<MoveId> {
        if let Some(id) = self.move_of(phase) {
            return Ok(id.clone());
        }
        let (from, to) = (vec![self.old.handle()], Some(self.new.handle()));
        let id = match engine.newest_move()?.filter(|id| Some(id) != self.first_move.as_ref()) {
            Some(id) => id,
            None => engine.create_move(NewMove { from, to, practice: true, ..NewMove::default() }).await?,
        };
        if phase.is_of_second_move() {
            self.second_move = Some(id.clone());
        } else {
            self.first_move = Some(id.clone());
            self.saboteur.state().first_move = Some(id.clone());
        }
        Ok(id)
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
