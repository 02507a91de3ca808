//! Results in words, for people.

use jiff::tz::TimeZone;
use rehome_engine::Examination;
use rehome_engine::view::{
    Ability, AccountCard, Counts, ItemView, MoveStatus, Notice, Party, Plan, ProblemGroup, Stage, Support,
    UnopenedMove, Wait,
};
use rehome_model::text::one_line;
use rehome_model::text::{counted, shorten};
use rehome_model::{NoteCode, Posting};

use crate::files;
use crate::table::table;

pub fn account(source: &AccountCard, destination: &AccountCard, lola: Option<&Examination>) -> String {
    let who = source.handle.as_ref().map(|handle| format!("@{handle} on ")).unwrap_or_default();
    let side = |title: &str, card: &AccountCard| {
        format!(
            "\n\n{title} ({}):\n{}",
            if card.signed_in { "signed in" } else { "not signed in" },
            abilities(&card.abilities)
        )
    };
    let (old, new) = (side("As the old account", source), side("As the new account", destination));
    let software = format!("{} {}", source.software, source.version);
    let restriction = destination.restriction.as_ref().map(|it| format!("\n  {}", it.message)).unwrap_or_default();
    let summary = format!("{who}{} ({}){old}{new}{restriction}", source.server, software.trim_end());
    sections([summary, lola.map(examination).unwrap_or_default()])
}

fn examination(report: &Examination) -> String {
    let width = report.features.iter().map(|it| it.name.len()).max().unwrap_or(0);
    let features = report.features.iter().flat_map(|it| {
        let mark = it.works.map_or("", |works| if works { "answers: " } else { "FAILS: " });
        let answer = it.answer.as_ref().map(|answer| format!("  {:width$}    {mark}{answer}", ""));
        [format!("  {:width$}  {}", it.name, it.advertised)].into_iter().chain(answer)
    });
    let title = match report.with_token {
        true => "LOLA, as advertised to a sign-in:",
        false => "LOLA, as advertised to strangers (`rehome login` shows more):",
    };
    let departures = match report.departures.as_slice() {
        [] => "No departure from the draft of February 2026 was seen.".to_owned(),
        found => format!(
            "Departures from the draft of February 2026:\n{}",
            lines(found.iter().map(|it| format!("  - {it}")))
        ),
    };
    sections([format!("{title}\n{}", lines(features)), departures])
}

pub fn abilities(abilities: &[Ability]) -> String {
    let mark = |support| match support {
        Support::Yes => "yes",
        Support::Partly => "partly",
        Support::No => "no",
    };
    lines(abilities.iter().map(|it| format!("  {:<7}{}", mark(it.support), it.text)))
}

pub fn plan(status: &MoveStatus, plan: &Plan) -> String {
    let mut rows =
        vec![format!("{:<13}{:>8}{:>11}{:>8}{:>8}{:>8}{:>8}", "", "items", "size", "copy", "change", "keep", "failed")];
    for row in &plan.rows {
        // What could not be counted is not nothing.
        let count = if row.count == 0 && row.unavailable.is_some() { "?".to_owned() } else { row.count.to_string() };
        let size = format!("{}{}", if row.bytes_estimated { "~" } else { "" }, size(row.bytes));
        rows.push(format!(
            "{:<13}{:>8}{size:>11}{:>8}{:>8}{:>8}{:>8}",
            row.kind, count, row.copied, row.changed, row.kept, row.failed
        ));
        rows.extend(files::first_names(&row.first_names, row.count).map(|names| format!("    {names}")));
        rows.extend(row.unavailable.iter().map(|why| format!("    Not read in full: {why}")));
        rows.extend(row.reasons.iter().map(|reason| format!("    {}: {}", reason.count, reason.message)));
    }
    let notices = plan.notices.iter().map(notice);
    let question = (!plan.cut_follows.is_empty()).then(|| {
        format!(
            "Question: your blocks would end follows with @{} for good. Answer with cut_follows=yes or no.",
            plan.cut_follows.join(", @")
        )
    });
    let offer = plan.missing_files.as_ref().filter(|_| !plan.choices.fetch_missing).map(|missing| {
        format!(
            "Note: {} may still be at {}. To ask there, run `rehome plan --set fetch_missing=yes`.",
            counted(missing.count, "missing file"),
            shorten(&missing.hosts.join(", "), 200)
        )
    });
    let site = (plan.posting == Some(Posting::AsNew))
        .then(|| "Note: `rehome export site DIR` keeps your public posts online, with their dates.".to_owned());
    let faster = (duration(plan.seconds_at_full_pace) != duration(plan.seconds)).then(|| {
        format!(
            "Note: Rehome leaves 15% of the rate limit to your own apps. With `rehome plan --set pace=full` this takes {}, and they may be refused meanwhile.",
            duration(plan.seconds_at_full_pace)
        )
    });
    let next = (status.stage == Stage::Planned).then(|| {
        let first =
            plan.first_minute_posts.map(|posts| format!("; your newest {posts} posts arrive in the first minute"));
        format!(
            "This will take {}{}. Nothing has been written to any server. Start with `rehome run`.",
            duration(plan.seconds),
            first.unwrap_or_default()
        )
    });
    let choices = plan
        .posting
        .filter(|it| *it != Posting::Pulled)
        .map(|_| format!("Choices (change one with `rehome plan --set KEY=VALUE`):\n  {}", choices(plan)));
    sections([
        heading(status),
        files::rows(&plan.files),
        lines(rows),
        lines(notices.chain(offer).chain(site).chain(faster).chain(question)),
        choices.unwrap_or_default(),
        next.unwrap_or_default(),
    ])
}

fn notice(notice: &Notice) -> String {
    format!("{}: {}", if notice.warning { "Warning" } else { "Note" }, notice.message)
}

fn import_steps(status: &MoveStatus) -> String {
    let Some(page) = status.import_page.as_ref().filter(|_| status.stage == Stage::Importing) else {
        return String::new();
    };
    format!(
        "The new server does the copying, and the next steps are yours:\n  \
         1. Open {page}\n  \
         2. Press \"Import My Data\", and enter @{}\n  \
         3. Approve on your old server, then press \"Start Import\" and let it finish.\n  \
         4. Do not press \"Continue on\" yet: that leads to erasing the old account.\n  \
         5. Run `rehome verify`.",
        status.source.handle.as_deref().unwrap_or_default()
    )
}

fn choices(plan: &Plan) -> String {
    let serde_json::Value::Object(choices) = serde_json::json!(plan.choices) else { return String::new() };
    let settings = choices.into_iter().flat_map(|(key, value)| {
        let values = match value {
            serde_json::Value::Array(values) => values,
            value => vec![value],
        };
        values.into_iter().filter_map(move |value| {
            let switch = value.as_bool().map(|on| if on { "yes" } else { "no" });
            Some(format!("{key}={}", switch.or(value.as_str())?))
        })
    });
    settings.chain([format!("pace={}", plan.pace)]).collect::<Vec<_>>().join(" ")
}

pub fn status(status: &MoveStatus, problems: &[ProblemGroup]) -> String {
    let files = status.files;
    let facts = [
        (files.total > 0).then(|| format!("Files: {} of {} saved, {} gone.", files.saved, files.total, files.gone)),
        status.verification.map(|it| format!("Read back: {} of {} as they were sent.", it.matching, it.checked)),
        status.halt.as_ref().map(|halt| format!("Stopped: {}", halt.message)),
        (status.refreshing && status.activity.is_none())
            .then(|| "The check for new posts has not finished. Continue it with `rehome run`.".to_owned()),
        Some(format!("Saved in {}", status.folder)),
    ];
    let advice = (!problems.is_empty())
        .then(|| "See `rehome items --outcome failed`, then `rehome retry` or `rehome skip`.".to_owned());
    let problems = problems.iter().map(|it| {
        let how = match it.cause {
            NoteCode::DeletedSince => format!(" To remove it, run `rehome retry --cause {}`.", it.cause),
            _ => String::new(),
        };
        format!("{} failed ({}): {}{how}", it.count, it.cause, it.message)
    });
    sections([
        heading(status),
        outcomes(status),
        lines(facts.into_iter().flatten()),
        lines(problems.chain(advice)),
        lines(status.notices.iter().map(notice)),
        import_steps(status),
    ])
}

/// An outcome that no item has gets no column, but for `failed`: that there are none is worth seeing.
fn outcomes(status: &MoveStatus) -> String {
    let cells = |it: Counts| {
        let Counts { copied, changed, present, kept, failed, pending, undone, total } = it;
        [copied, changed, present, kept, failed, pending, undone, total]
    };
    let names = ["copied", "changed", "present", "kept", "failed", "pending", "undone", "all"];
    let is_shown = |column: &usize| cells(status.counts)[*column] > 0 || names[*column] == "failed";
    let row = |first: &str, cell: &dyn Fn(usize) -> String| {
        [first.to_owned()].into_iter().chain((0..names.len()).filter(is_shown).map(cell)).collect()
    };
    let collections = status.collections.iter().map(|it| (it.kind.as_str(), it.counts)).chain([("all", status.counts)]);
    let rows = collections.map(|(name, counts)| row(name, &|column| cells(counts)[column].to_string()));
    table(row("", &|column| names[column].to_owned()), rows, 1)
}

pub fn moves(moves: &[MoveStatus], unopened: &[UnopenedMove]) -> String {
    if moves.is_empty() && unopened.is_empty() {
        return "There are no moves yet. Make one with `rehome new`, or try `rehome demo`.".to_owned();
    }
    let rows = moves.iter().map(|it| {
        let to = it.destination.as_ref().map_or_else(|| "(backup)".to_owned(), name);
        let state = match it {
            MoveStatus { moved_at: Some(_), .. } => "moved",
            MoveStatus { halt: Some(_), .. } => "stopped",
            _ => it.stage.as_str(),
        };
        vec![it.id.to_string(), name(&it.source), to, state.to_owned(), it.counts.total.to_string()]
    });
    let header = ["move", "from", "to", "state", "items"].map(str::to_owned).into();
    sections([
        if moves.is_empty() { String::new() } else { table(header, rows, 4) },
        lines(unopened.iter().map(|it| format!("{}  {} Its folder is {}", it.id, it.error.message, it.folder))),
    ])
}

pub fn item(item: &ItemView) -> String {
    let text = shorten(&one_line(&item.text), 100);
    let details =
        [text].into_iter().chain(item.new_url.clone()).chain(item.notes.iter().map(|note| note.message.clone()));
    let details = details.filter(|it| !it.is_empty() && it != item.source_id.as_str()).map(|it| format!("    {it}"));
    lines([format!("{:<8} {:<12} {}", item.outcome, item.kind, item.source_id)].into_iter().chain(details))
}

pub fn wait(wait: &Wait) -> String {
    let is_soon = wait.until.duration_since(jiff::Timestamp::now()).as_hours() < 6;
    let until = wait.until.to_zoned_datetime(TimeZone::system());
    format!("{}; continuing at {}", wait.reason, until.strftime(if is_soon { "%H:%M:%S" } else { "%H:%M on %A" }))
}

pub fn duration(seconds: u64) -> String {
    match seconds {
        ..60 => "less than a minute".to_owned(),
        60..90 => "about a minute".to_owned(),
        90..5400 => format!("about {} minutes", (seconds + 30) / 60),
        5400..172_800 => format!("about {} hours", (seconds + 1800) / 3600),
        _ => format!("about {} days", (seconds + 43_200) / 86_400),
    }
}

fn heading(status: &MoveStatus) -> String {
    let route = status.destination.as_ref().map_or_else(|| "backup".to_owned(), |to| format!("to {}", name(to)));
    let moved = if status.moved_at.is_some() { ", moved" } else { "" };
    format!("{}  {} {route}  ({}{moved})", status.id, name(&status.source), status.stage)
}

pub fn name(party: &Party) -> String {
    party.handle.as_ref().map_or_else(|| "your files".to_owned(), |handle| format!("@{handle}"))
}

pub fn size(bytes: u64) -> String {
    match bytes {
        ..1_000_000 => format!("{} kB", bytes.div_ceil(1000)),
        1_000_000..1_000_000_000 => format!("{:.1} MB", bytes as f64 / 1e6),
        _ => format!("{:.1} GB", bytes as f64 / 1e9),
    }
}

pub fn lines(lines: impl IntoIterator<Item = String>) -> String {
    lines.into_iter().collect::<Vec<_>>().join("\n")
}

pub fn sections<const N: usize>(sections: [String; N]) -> String {
    sections.into_iter().filter(|section| !section.is_empty()).collect::<Vec<_>>().join("\n\n")
}
