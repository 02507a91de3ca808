//! `follow`, `finish` and `followers`.

use std::path::PathBuf;

use rehome_engine::Task;
use rehome_engine::view::{CheckState, Checklist, FollowPlan, FollowerReport, Prospect, Remedy};
use rehome_model::text::counted;
use serde_json::json;

use crate::Context;
use crate::failure::{Ending, Result};
use crate::output::{self};
use crate::text::{self, lines, sections};

impl Context {
    pub async fn follow(&self, only_plan: bool, csv: Option<PathBuf>) -> Result<Ending> {
        let id = self.move_id()?;
        let plan = self.engine.follow_plan(&id)?;
        if let Some(file) = &csv {
            self.engine.write_follows_csv(&id, file)?;
            output::note(&format!(
                "Wrote {}. Import it on the new server as a following list, then run `rehome follow` to check it and do the rest.",
                file.display()
            ));
        }
        if only_plan || csv.is_some() {
            return self.output.result(&plan, || follow_plan(&plan)).map(|()| Ending::Done);
        }
        output::note(&follow_plan(&plan));
        self.perform(Task::Follow).await
    }

    pub async fn finish(&self, yes: bool, despite_unknown: bool, open_browser: bool) -> Result<Ending> {
        let id = self.move_id()?;
        let mut list = self.engine.checklist(&id).await?;
        if list.checks.iter().any(|check| check.remedy == Some(Remedy::Verify)) {
            self.see(Task::Verify).await?;
            list = self.engine.checklist(&id).await?;
        }
        if list.checks.iter().any(|check| check.remedy == Some(Remedy::SetAlias)) {
            self.engine.set_alias(&id).await?;
            output::note("Rehome has added your old account as an alias of the new one.");
            list = self.engine.checklist(&id).await?;
        }
        let has = |state| list.checks.iter().any(|check| check.state == state);
        let next = match list.prospect {
            Prospect::Done | Prospect::Impossible => None,
            Prospect::Possible if has(CheckState::Unmet) => {
                Some("See to the lines marked NO, then run `rehome finish` again.")
            }
            Prospect::Possible if has(CheckState::Unknown) && !(yes && despite_unknown) => Some(
                "Rehome could not check the lines marked ?. To go on regardless, run `rehome finish --yes --despite-unknown`.",
            ),
            Prospect::Possible => (!yes).then_some(
                "To open your old server's page, run `rehome finish --yes`. Nothing happens until you confirm there.",
            ),
        };
        let page = match (list.prospect, next) {
            (Prospect::Possible, None) => Some(self.engine.begin_move(&id, despite_unknown).await?),
            _ => None,
        };
        let ending =
            page.as_ref().map(|page| format!("Confirm the Move on this page, then run `rehome followers`:\n{page}"));
        let mut json = json!(list);
        json["page"] = json!(page);
        self.output
            .result(&json, || sections([checklist(&list), next.map(str::to_owned).or(ending).unwrap_or_default()]))?;
        if page.is_some_and(|page| open_browser && open::that_detached(page).is_err()) {
            output::note("No browser could be opened. Copy the address into one.");
        }
        Ok(if next.is_some() { Ending::PersonsTurn } else { Ending::Done })
    }

    pub async fn followers(&self, accept: bool) -> Result<Ending> {
        let id = self.move_id()?;
        let has_moved = self.engine.look_for_move(&id).await?;
        if accept {
            output::note(&format!("Accepted {}.", counted(self.engine.accept_followers(&id).await?, "request")));
        }
        let report = self.engine.followers(&id).await?;
        let mut json = json!(report);
        json["moved"] = json!(has_moved);
        self.output.result(&json, || followers(&report, has_moved)).map(|()| Ending::Done)
    }
}

fn follow_plan(plan: &FollowPlan) -> String {
    let work =
        [(plan.follows, "account"), (plan.tags, "hashtag")].map(|(count, noun)| counted(count, noun)).join(" and ");
    let summary = format!(
        "{work} to follow, {} and {}. The people are notified. This takes {}.",
        counted(plan.lists, "list"),
        counted(plan.endorsements, "endorsement"),
        text::duration(plan.seconds)
    );
    let faster = plan.csv_import.as_ref().map(|it| {
        format!("The new server allows {} follows a day. It is faster to run `rehome follow --csv FILE`, and import that at {}", it.daily_limit, it.page)
    });
    lines([summary].into_iter().chain(faster))
}

fn checklist(list: &Checklist) -> String {
    match list.prospect {
        Prospect::Done => return list.instructions.clone(),
        Prospect::Impossible => return sections([list.instructions.clone(), list.announcement.clone()]),
        Prospect::Possible => {}
    }
    let checks = list.checks.iter().map(|check| {
        let mark = match check.state {
            CheckState::Met => "ok",
            CheckState::Warning => "note",
            CheckState::Unknown => "?",
            CheckState::Unmet => "NO",
        };
        let remedy =
            check.remedy.as_ref().map(|remedy| format!("\n        {}", command_for(remedy))).unwrap_or_default();
        format!("  {mark:<6}{}{remedy}", check.message)
    });
    let consequences = lines(list.consequences.iter().map(|line| format!("  - {line}")));
    sections([
        format!("Before the Move:\n{}", lines(checks)),
        format!("The Move cannot be undone:\n{consequences}"),
        list.instructions.clone(),
    ])
}

fn command_for(remedy: &Remedy) -> String {
    match remedy {
        Remedy::Refresh => "rehome refresh".to_owned(),
        Remedy::Copy => "rehome run".to_owned(),
        Remedy::Verify => "rehome verify".to_owned(),
        Remedy::SeeProblems => "rehome status".to_owned(),
        Remedy::SignIn { role } => format!("rehome login ADDRESS --as {role}"),
        Remedy::SetAlias => "rehome finish".to_owned(),
        Remedy::OpenPage { url } => url.clone(),
        Remedy::Forwarding => "rehome export forwarding DIR".to_owned(),
    }
}

fn followers(report: &FollowerReport, has_moved: bool) -> String {
    let count = match (report.expected, report.total) {
        (Some(expected), _) => format!("{} of {} have arrived.", report.arrived, counted(expected, "follower")),
        (None, Some(total)) => format!(
            "Your new account has {}. The old ones are not known, so Rehome cannot say who is missing.",
            counted(total, "follower")
        ),
        (None, None) => "Your new server does not list followers for Rehome. See its own pages.".to_owned(),
    };
    if !has_moved {
        return format!("Rehome has seen no Move. If you have not made it, run `rehome finish`.\n{count}");
    }
    let waiting = (report.waiting > 0)
        .then(|| format!("{} more await your approval. Accept them with `rehome followers --accept`.", report.waiting));
    let missing = report.missing.iter().map(|it| format!("{}: {}\n  {}", it.server, it.accounts.join(", "), it.advice));
    let announcement = (!report.missing.is_empty() || report.expected.is_none())
        .then(|| format!("An announcement to post:\n{}", report.announcement));
    sections([lines([count].into_iter().chain(waiting)), lines(missing), announcement.unwrap_or_default()])
}
