//! `report.html`: one file, which loads nothing and runs nothing.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use maud::{DOCTYPE, Markup, PreEscaped, html};
use rehome_model::text::web_url;
use rehome_model::{Kind, Outcome};
use sha2::{Digest, Sha256};

use super::{Report, ReportHeading, ReportLine};
use crate::export::wording::{date, grouped};

const STYLE: &str = include_str!("style.css");

pub(super) const SECTION_CLOSING: &str = "</tbody></table></details>\n";
pub(super) const CLOSING: &str = "</main></html>\n";

pub(super) fn opening(heading: &ReportHeading) -> String {
    let from = heading.from.as_ref().map_or_else(|| "your files".to_owned(), |handle| format!("@{handle}"));
    let title = match &heading.to {
        Some(to) => format!("Your move from {from} to @{to}"),
        None => format!("Your backup of {from}"),
    };
    let policy = format!("default-src 'none'; style-src 'sha256-{}'", BASE64_STANDARD.encode(Sha256::digest(STYLE)));
    let page = html! {
        (DOCTYPE) (PreEscaped("<html lang=\"en\">"))
        head {
            meta charset="utf-8";
            meta http-equiv="Content-Security-Policy" content=(policy);
            meta http-equiv="X-DNS-Prefetch-Control" content="off";
            meta name="referrer" content="no-referrer";
            meta name="viewport" content="width=device-width, initial-scale=1";
            title { (title) }
            style { (PreEscaped(STYLE)) }
        }
        (PreEscaped("<main>"))
        h1 { (title) }
        p {
            "Rehome made this report on " (date(heading.made)) ". Its dates are in UTC. "
            "It quotes your private posts and names the people you block, so keep it to yourself."
        }
        (summary(heading))
    };
    page.into_string()
}

fn summary(heading: &ReportHeading) -> Markup {
    let outcomes: Vec<Outcome> = Report::ORDER.into_iter().filter(|&it| heading.count(None, Some(it)) > 0).collect();
    let row = |name: &str, kind: Option<Kind>| {
        html! {
            tr {
                th scope="row" { (name) }
                @for &outcome in &outcomes { td { (grouped(heading.count(kind, Some(outcome)))) } }
                td { (grouped(heading.count(kind, None))) }
            }
        }
    };
    html! {
        table.summary {
            thead { tr { th { "What" } @for &outcome in &outcomes { th { (meaning(outcome).0) } } th { "All" } } }
            tbody {
                @for &kind in Kind::ALL.iter().filter(|&&kind| heading.count(Some(kind), None) > 0) {
                    (row(name_of(kind).1, Some(kind)))
                }
            }
            tfoot { (row("Everything", None)) }
        }
    }
}

pub(super) fn section_opening(heading: &ReportHeading, outcome: Outcome) -> String {
    let (name, explanation) = meaning(outcome);
    let opening = html! {
        (PreEscaped(if outcome == Outcome::Failed { "<details open>" } else { "<details>" }))
        summary { h2 { (name) ": " (grouped(heading.count(None, Some(outcome)))) } }
        p { (explanation) }
        (PreEscaped("<table>"))
        thead { tr { th { "What" } th { "Date" } th { "Which" } th { "Notes" } } }
        (PreEscaped("<tbody>\n"))
    };
    opening.into_string()
}

pub(super) fn row(line: &ReportLine) -> String {
    let words = line.first_words();
    let row = html! {
        tr {
            td { (name_of(line.record.kind()).0) }
            td { @if let Some(published) = line.record.published() { (date(published)) } }
            td {
                @if words != line.source_id.as_str() { div dir="auto" { (words) } }
                small { (line.source_id) }
            }
            td {
                @for note in &line.notes { div { (note.message) } }
                @if let Some(copy) = line.new_url.as_deref().and_then(web_url) { a href=(copy) { "See the copy" } }
            }
        }
        "\n"
    };
    row.into_string()
}

fn meaning(outcome: Outcome) -> (&'static str, &'static str) {
    match outcome {
        Outcome::Failed => ("Problems", "These could not be copied. Rehome can try them again."),
        Outcome::Pending => ("Still to do", "Rehome has not copied these yet."),
        Outcome::Changed => ("Copied with changes", "These are on your new account. The notes say what differs."),
        Outcome::Kept => ("Saved only", "These are saved on your computer, and were not published."),
        Outcome::Copied => ("Copied", "These are on your new account, as they were."),
        Outcome::Present => ("Already there", "Your new account had these before."),
        Outcome::Undone => ("Removed again", "These were copied, and removed when you cancelled the import."),
    }
}

/// For one, and for all.
fn name_of(kind: Kind) -> (&'static str, &'static str) {
    match kind {
        Kind::Profile => ("Profile", "Profile"),
        Kind::Post => ("Post", "Posts"),
        Kind::Boost => ("Boost", "Boosts"),
        Kind::Favourite => ("Favourite", "Favourites"),
        Kind::Bookmark => ("Bookmark", "Bookmarks"),
        Kind::Follow => ("Follow", "People you follow"),
        Kind::Follower => ("Follower", "Followers"),
        Kind::Block => ("Block", "Blocks"),
        Kind::Mute => ("Mute", "Mutes"),
        Kind::DomainBlock => ("Blocked server", "Blocked servers"),
        Kind::List => ("List", "Lists"),
        Kind::Filter => ("Filter", "Filters"),
        Kind::Tag => ("Hashtag", "Hashtags"),
        Kind::Other => ("Other", "Other"),
    }
}

impl ReportHeading {
    /// `None` stands for any.
    fn count(&self, kind: Option<Kind>, outcome: Option<Outcome>) -> usize {
        let matching = self.tallies.iter().filter(|it| kind.unwrap_or(it.0) == it.0 && outcome.unwrap_or(it.1) == it.1);
        matching.map(|it| it.2 as usize).sum()
    }
}
