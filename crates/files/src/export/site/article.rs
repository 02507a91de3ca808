//! One post, as every page shows it.

use maud::{Markup, html};
use rehome_model::text::{counted, web_url};
use rehome_model::{Poll, Reply, normalise_language};
use url::{Position, Url};

use super::addresses::Target;
use super::index::Shown;
use super::{Site, body, layout};
use crate::Result;
use crate::export::wording::date;

/// What is around a post.
#[derive(Clone, Copy)]
pub(super) enum Setting {
    List,
    Thread { after: Option<usize> },
}

/// `root` is the way from the page to the top of the site.
pub(super) fn render(site: &Site, number: usize, shown: &Shown, setting: Setting, root: &str) -> Result<Markup> {
    let (post, entry) = (&shown.post, site.index.entry(number));
    let page = format!("{root}{}", entry.page);
    // An empty `lang` says "unknown", where none would say "English, like the page".
    let language = post.language.as_deref().and_then(normalise_language).unwrap_or_default();
    let words = body::of_post(&site.index, post);
    let content = html! {
        @if let Some(title) = shown.title() { h2 dir="auto" { a href=(page) { (title) } } }
        @if !words.blocks.is_empty() { div.words dir="auto" { (body::markup(&words, root)) } }
        @if let Some(poll) = &post.poll { (results(poll)) }
        (site.media.gallery(shown, root))
        @if let Some(address) = &post.quote { (quote(site, address, root)?) }
    };
    let thread_length = site.index.threads.length(number);
    let begins_thread = thread_length > 1 && site.index.threads.parent(number).is_none();
    Ok(html! {
        article {
            div.when {
                a href=(page) {
                    time datetime=(post.published.strftime("%Y-%m-%dT%H:%M:%SZ")) title=(post.published.strftime("%H:%M UTC")) {
                        (date(post.published))
                    }
                }
                @if entry.is_unlisted { " " span { "Unlisted" } }
            }
            div.what {
                (context(site, number, shown, setting, root))
                div.content lang=(language) {
                    @if let Some(warning) = shown.warning() {
                        details.fold {
                            summary { span.label lang="en" { "Content warning" } " " span dir="auto" { (warning) } }
                            (content)
                        }
                    } @else {
                        (content)
                    }
                }
                @if begins_thread && matches!(setting, Setting::List) {
                    p.more { a href=(page) { "Read the thread of " (layout::posts(thread_length)) } }
                }
            }
        }
    })
}

/// What it replies to, unless that is just above it.
fn context(site: &Site, number: usize, shown: &Shown, setting: Setting, root: &str) -> Markup {
    let line = match (site.index.threads.parent(number), &shown.post.reply) {
        (Some(_), _) if matches!(setting, Setting::List) => {
            let (page, length) = (&site.index.entry(number).page, site.index.threads.length(number));
            html! { "Part of " a href={ (root) (page) } { "a thread of " (layout::posts(length)) } }
        }
        (Some(parent), _) if matches!(setting, Setting::Thread { after } if after == Some(parent)) => return html! {},
        (Some(parent), _) => {
            html! { "Continues " a href={ (root) (site.index.entry(parent).page) } { "an earlier post" } }
        }
        (None, None) => return html! {},
        (None, Some(reply)) => {
            let url = if let Reply::Other { url } = reply { elsewhere(site, url) } else { None };
            html! { "In reply to " @if let Some(url) = url { (link(&url)) } @else { "a post that is not on this site" } }
        }
    };
    html! { p.context { (line) } }
}

fn quote(site: &Site, address: &str, root: &str) -> Result<Markup> {
    Ok(html! {
        div.quote {
            @if let Some(number) = site.index.addresses.post(address) {
                @let entry = site.index.entry(number);
                p.context lang="en" { "Quoting " a href={ (root) (entry.page) } { "a post of " (date(entry.published)) } }
                // The quoting post's page may be open to search engines.
                @if !entry.is_unlisted { blockquote lang="" dir="auto" { (site.index.quoted_excerpt(number)?) } }
            } @else if let Some(url) = elsewhere(site, address) {
                p.context lang="en" { "Quoting " (link(&url)) }
            } @else {
                p.context lang="en" { "Quoting a post that is not on this site" }
            }
        }
    })
}

/// The address as a link to somebody else's post, if that is what it is.
fn elsewhere(site: &Site, address: &str) -> Option<Url> {
    web_url(address).filter(|url| {
        [address, url.as_str()].iter().all(|spelling| site.index.addresses.find(spelling) != Some(Target::Hidden))
    })
}

fn link(url: &Url) -> Markup {
    html! { a href=(url) { "a post on " (&url[Position::BeforeHost..Position::AfterHost]) } }
}

fn results(poll: &Poll) -> Markup {
    let votes = || poll.options.iter().filter_map(|option| option.votes);
    let sum = votes().fold(0, u64::saturating_add);
    // With multiple choice, a share is of the people who voted.
    let voters = poll.voters.filter(|voters| votes().all(|votes| votes <= *voters));
    let whole = voters.unwrap_or(sum).max(1);
    html! {
        div.poll {
            ul {
                @for option in &poll.options {
                    li {
                        span dir="auto" { (option.title) }
                        @if let Some(votes) = option.votes {
                            @let percent = (votes as f64 / whole as f64 * 100.0).round();
                            " " span.share lang="en" { (counted(votes, "vote")) " · " b { (percent) "%" } }
                            progress max="100" value=(percent) aria-hidden="true" {}
                        }
                    }
                }
            }
            p.context lang="en" {
                "Poll"
                @if let Some(voters) = voters { " · " (counted(voters, "voter")) }
                @if votes().next().is_none() { " · the results were hidden" }
            }
        }
    }
}
