//! The commands that work on a move.

use rehome_engine::view::{
    ErrorCode, MoveStatus, NewMove, NoticeCode, Plan, ProblemGroup, Selection, SignInRequest, Stage,
};
use rehome_engine::{Task, is_path};
use rehome_model::{ChoiceError, MoveId, NoteCode, Pace, Role};
use serde::Serialize;
use serde_json::json;

use crate::failure::{Ending, Failure, Result};
use crate::{Context, files, output, progress, text};

/// The keys of `plan --set` that are not among the choices of what to copy.
const ORACLE: &str = "oracle";
const PACE: &str = "pace";

impl Context {
    pub async fn new_move(&self, mut new: NewMove) -> Result<Ending> {
        let id = loop {
            let problem = match self.engine.create_move(new.clone()).await {
                Ok(id) => break id,
                Err(error) => error.problem(),
            };
            if problem.code == ErrorCode::Question {
                return Err(Failure::new(problem.code, format!("{}\n{}", problem.message, files::HOW_TO_ANSWER)));
            }
            let old = new.from.iter_mut().find(|from| !is_path(from));
            let address_of = |role| if role == Role::Source { old.as_deref().cloned() } else { new.to.clone() };
            let card = self.sign_in_for(problem, |role| Some(SignInRequest::new(address_of(role)?, role))).await?;
            // A LOLA server may have granted another account than the one typed.
            if let Some(old) = old.filter(|_| card.role == Role::Source) {
                *old = card.address;
            }
        };
        self.see_through(&id, Task::Resume).await?;
        self.print_plan(&id, self.engine.plan(&id)?)
    }

    pub async fn plan(&self, settings: &[(String, String)]) -> Result<Ending> {
        let id = self.move_id()?;
        self.finish_reading(&id).await?;
        let mut plan = self.engine.plan(&id)?;
        let (oracles, settings): (Vec<_>, Vec<_>) = settings.iter().partition(|(key, _)| key == ORACLE);
        let (paces, settings): (Vec<_>, Vec<_>) = settings.into_iter().partition(|(key, _)| key == PACE);
        let pace = paces.last().map(|(_, value)| value.to_lowercase().parse::<Pace>());
        let pace = pace.transpose().map_err(|error| bad_choice(error.into()))?;
        // An oracle goes to the old server at once, so every other setting is read first.
        for (key, value) in &settings {
            plan.choices.set(key, value).map_err(bad_choice)?;
        }
        if let Some((_, address)) = oracles.last() {
            self.engine.set_oracle(&id, Some(address.as_str()).filter(|it| !it.is_empty())).await?;
        }
        if !settings.is_empty() {
            plan = self.engine.set_choices(&id, plan.choices)?;
        }
        if let Some(pace) = pace {
            self.engine.set_pace(&id, pace)?;
            plan = self.engine.plan(&id)?;
        }
        self.print_plan(&id, plan)
    }

    pub async fn run(&self) -> Result<Ending> {
        let id = self.move_id()?;
        if self.finish_reading(&id).await? {
            // `new` was stopped before it could show the plan that this command accepts.
            let starting = MoveStatus { stage: Stage::Copying, ..self.engine.status(&id)? };
            output::note(&text::plan(&starting, &self.engine.plan(&id)?));
        }
        self.perform(Task::Copy).await.map_err(|failure| match failure {
            Failure::Problem(problem) if problem.code == ErrorCode::Question => Failure::new(
                problem.code,
                format!("{} Run `rehome plan --set cut_follows=yes` (or `=no`).", problem.message),
            ),
            other => other,
        })
    }

    /// Goes on with a first reading that was interrupted, and says whether there was one.
    async fn finish_reading(&self, id: &MoveId) -> Result<bool> {
        let was_interrupted = self.engine.status(id)?.stage == Stage::Reading;
        if was_interrupted {
            self.engine.start(id, Task::Resume).await?;
            self.see_through(id, Task::Resume).await?;
        }
        Ok(was_interrupted)
    }

    pub async fn perform(&self, task: Task) -> Result<Ending> {
        self.report(self.see(task).await?)
    }

    /// Starts a task, and shows it until it ends.
    pub async fn see(&self, task: Task) -> Result<MoveStatus> {
        let id = self.move_id()?;
        self.engine.start(&id, task).await?;
        self.see_through(&id, if matches!(task, Task::Verify | Task::Confirm) { task } else { Task::Resume }).await
    }

    pub async fn retry(&self, cause: Option<NoteCode>) -> Result<Ending> {
        let id = self.move_id()?;
        self.engine.retry(&id, cause.map_or(Selection::All, Selection::Cause)).await?;
        self.report(self.see_through(&id, Task::Resume).await?)
    }

    pub async fn skip(&self, cause: Option<NoteCode>) -> Result<Ending> {
        let id = self.move_id()?;
        self.engine.skip(&id, cause.map_or(Selection::All, Selection::Cause)).await?;
        self.report(self.see_through(&id, Task::Resume).await?)
    }

    pub async fn confirm(&self) -> Result<Ending> {
        let status = self.see(Task::Confirm).await?;
        if status.stage == Stage::Review { self.report(status) } else { self.status().await }
    }

    pub async fn cancel(&self, yes: bool) -> Result<Ending> {
        let status = self.engine.status(&self.move_id()?)?;
        // A cancelled move may still hold a lock or blocks that it left for another.
        if status.stage == Stage::Cancelled && !status.notices.iter().any(|it| it.code == NoticeCode::ProtectionKept) {
            return self.status().await;
        }
        if status.moved_at.is_some() {
            // The engine says why not.
            return self.perform(Task::Cancel).await;
        }
        if status.cancel_unlocks {
            output::note(
                "Rehome locked the new account, and unlocks it once the copies are gone. \
                 Anyone can then follow it, and read followers-only posts that you wrote there yourself.",
            );
        }
        if !yes {
            let effect = match status.import_page {
                Some(_) => "Cancelling checks that you have undone the new server's import, and signs Rehome out.",
                None => "Cancelling removes everything that Rehome added to the new account, and restores its profile.",
            };
            let message = format!(
                "{effect} Your old account and the copy on this computer stay. To go ahead, run `rehome cancel --yes`."
            );
            return Err(Failure::new(ErrorCode::Question, message));
        }
        self.perform(Task::Cancel).await
    }

    /// It takes no default: run twice, that would delete the move before as well.
    pub async fn delete(&self, yes: bool) -> Result<Ending> {
        let id = self.move_id()?;
        let whose = match self.engine.status(&id) {
            Ok(status) => text::name(&status.source),
            Err(error) if error.problem().code == ErrorCode::Storage => format!("the move {id}"),
            Err(error) => return Err(error.into()),
        };
        if !yes || self.chosen.is_none() {
            let message = format!(
                "This removes everything that Rehome saved of {whose}, which may be the only copy left, and the import \
                 can then no longer be cancelled. To keep your posts, first run `rehome --move {id} export archive DIR`. \
                 To go ahead, run `rehome --move {id} delete --yes`."
            );
            return Err(Failure::new(ErrorCode::Question, message));
        }
        let left = self.engine.delete_move(&id).await?.sign_ins_left;
        let advice = left.iter().map(|handle| {
            format!("The server of @{handle} did not withdraw Rehome's sign-in. Remove Rehome in your settings there.")
        });
        let words = || text::lines([format!("Deleted {id} from this computer.")].into_iter().chain(advice));
        self.output.result(&json!({ "id": id, "sign_ins_left": left }), words).map(|()| Ending::Done)
    }

    /// Looking is done once it is printed, whatever it shows.
    pub async fn status(&self) -> Result<Ending> {
        let id = self.move_id()?;
        let status = self.engine.status(&id)?;
        if status.destination.is_some() && (Stage::Review..=Stage::Followed).contains(&status.stage) {
            self.engine.look_for_move(&id).await?;
        }
        self.report(self.engine.status(&id)?).map(|_| Ending::Done)
    }

    pub fn list(&self) -> Result<Ending> {
        let (moves, unopened) = (self.engine.list()?, self.engine.unopened_moves()?);
        let all: Vec<_> = moves.iter().map(|it| json!(it)).chain(unopened.iter().map(|it| json!(it))).collect();
        self.output.result(&all, || text::moves(&moves, &unopened)).map(|()| Ending::Done)
    }

    pub fn move_id(&self) -> Result<MoveId> {
        let none = || {
            Failure::new(ErrorCode::NotFound, "There is no move yet. Make one with `rehome new`, or try `rehome demo`.")
        };
        match &self.chosen {
            Some(id) => Ok(id.clone()),
            None => self.engine.newest_move()?.ok_or_else(none),
        }
    }

    /// Shows the running job until it ends. After a sign-in, it goes on with `again`.
    pub async fn see_through(&self, id: &MoveId, again: Task) -> Result<MoveStatus> {
        loop {
            let mut status = progress::follow(&self.engine, id).await?;
            let Some(problem) = status.halt.take() else { return Ok(status) };
            if problem.code == ErrorCode::YourTurn {
                let page = status.import_page.unwrap_or_default();
                return Err(Failure::new(problem.code, format!("{} The page is {page}", problem.message)));
            }
            let address_of =
                |role| if role == Role::Source { status.source.address } else { status.destination?.address };
            let request_for =
                |role| Some(SignInRequest { only_this_account: true, ..SignInRequest::new(address_of(role)?, role) });
            self.sign_in_for(problem, request_for).await?;
            self.engine.start(id, again).await?;
        }
    }

    pub fn print_plan(&self, id: &MoveId, plan: Plan) -> Result<Ending> {
        #[derive(Serialize)]
        struct PlanLine<'a> {
            id: &'a MoveId,
            #[serde(flatten)]
            plan: &'a Plan,
        }
        let status = self.engine.status(id)?;
        self.output.result(&PlanLine { id, plan: &plan }, || text::plan(&status, &plan)).map(|()| Ending::Done)
    }

    pub fn report(&self, status: MoveStatus) -> Result<Ending> {
        #[derive(Serialize)]
        struct StatusLine<'a> {
            #[serde(flatten)]
            status: &'a MoveStatus,
            problems: &'a [ProblemGroup],
        }
        let problems = self.engine.problems(&status.id)?;
        self.output
            .result(&StatusLine { status: &status, problems: &problems }, || text::status(&status, &problems))?;
        Ok(Ending::of(&status))
    }
}

fn bad_choice(error: ChoiceError) -> Failure {
    let message = match error {
        ChoiceError::Key(_) => format!("{error} You can also set {ORACLE} and {PACE}."),
        ChoiceError::Value(_) => error.to_string(),
    };
    Failure::new(ErrorCode::Question, message)
}
