//! Nothing of a post that is not shown is in the folder.

use super::*;

/// What one post is: its audience, or `None` if unreadable, and the post that it refers to.
type Plan = (Option<Visibility>, prop::sample::Index, usize);

fn plans() -> impl Strategy<Value = Vec<Plan>> {
    use Visibility::*;
    let audiences = [Public, Public, Unlisted, Followers, Direct, Restricted].map(Some).into_iter().chain([None]);
    prop::collection::vec(
        (prop::sample::select(audiences.collect::<Vec<_>>()), any::<prop::sample::Index>(), 0..3usize),
        1..12,
    )
}

fn marker(number: usize) -> String {
    format!("mark{number}z")
}

/// Its id, web page and alias.
fn addresses(number: usize) -> [String; 3] {
    let mark = marker(number);
    let id = if number % 3 == 2 { format!("urn:x:{mark}") } else { format!("https://old.example/id/{mark}") };
    [id, format!("{PROFILE}/{mark}"), format!("https://old.example/alias/{mark}")]
}

/// Adds a post with its marker in every field, and returns its file's hash.
fn add_marked(account: &mut Account, number: usize, audience: Option<Visibility>, other: Option<&str>) -> MediaHash {
    let (mark, [id, url, alias]) = (marker(number), addresses(number));
    let reference =
        other.filter(|it| it.starts_with("https:")).map(|it| link(&format!("{it}?from=x#y")) + &format!("(see {it})."));
    let html = format!("<p>{mark} {}{}{}</p>", hashtag(&mark), hashtag("shared"), reference.unwrap_or_default());
    let reply = |address: &str| match number % 2 {
        0 => Reply::Own { address: address.into() },
        _ => Reply::Other { url: address.into() },
    };
    let other = other.map_or_else(|| format!("https://else.example/{mark}"), str::to_owned);
    let post = Post {
        url: Some(url),
        aliases: vec![alias],
        previously: vec![Breadcrumb { id: format!("https://older.example/{mark}"), actor: Some(mark.clone()) }],
        visibility: audience.unwrap_or(Visibility::Public),
        title: Some(mark.clone()),
        warning: Some(mark.clone()).filter(|_| number.is_multiple_of(4)),
        language: Some(format!("en-{mark}")),
        reply: Some(reply(&other)),
        quote: Some(other),
        poll: Some(Poll { options: vec![PollOption { title: mark.clone(), votes: Some(1) }], voters: Some(1) }),
        attachments: vec![attachment(&mark)],
        pinned: true,
        ..post(number * 200, &html)
    };
    match audience {
        Some(_) => account.add_post(&id, post),
        None => account.add(&id, Record::Unreadable { kind: Kind::Post, reason: mark.clone() }),
    }
    account.hold(0, "image/png", &mark).hash
}

proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn no_marker_of_a_hidden_post_is_in_any_byte_or_name(plans in plans()) {
        let mut account = Account::of([]);
        let mut hashes = Vec::new();
        for (number, (audience, other, spelling)) in plans.iter().enumerate() {
            let other = other.index(plans.len());
            // Of an unreadable post, only the id is known.
            let spelling = if plans[other].0.is_some() { *spelling } else { 0 };
            hashes.push(add_marked(&mut account, number, *audience, Some(&addresses(other)[spelling])));
        }
        let dir = TempDir::new().unwrap();
        for unlisted in [true, false] {
            account.export_to(dir.path(), unlisted);
            let site = files_in(dir.path());
            assert_links_hold(&site);
            let everything: String = site.iter().flat_map(|(name, content)| [name.as_str(), content]).collect();
            for (number, (audience, ..)) in plans.iter().enumerate() {
                let is_shown = *audience == Some(Visibility::Public) || (unlisted && *audience == Some(Visibility::Unlisted));
                prop_assert_eq!(everything.contains(&marker(number)), is_shown, "post {}", number);
                prop_assert_eq!(everything.contains(&hashes[number].as_str()[2..20]), is_shown, "file {}", number);
            }
        }
    }

    /// This covers what no marker can: counts, dates, digests and the order of things.
    #[test]
    fn the_site_is_that_of_an_account_with_no_hidden_posts(plans in plans()) {
        let (mut whole, mut public) = (Account::of([]), Account::of([]));
        for (number, (audience, other, _)) in plans.iter().enumerate() {
            let other = other.index(plans.len());
            let is_public = |number: usize| plans[number].0 == Some(Visibility::Public);
            let address = Some(&addresses(other)[0]).filter(|_| is_public(other) || !is_public(number)).cloned();
            add_marked(&mut whole, number, *audience, address.as_deref());
            if is_public(number) {
                add_marked(&mut public, number, *audience, address.as_deref());
            }
        }
        let dir = TempDir::new().unwrap();
        whole.export_to(dir.path(), true);
        whole.export_to(dir.path(), false);
        prop_assert_eq!(files_in(dir.path()), public.export(false));
    }
}

#[test]
fn a_hidden_parent_looks_like_a_missing_one() {
    let reply = Post { reply: Some(Reply::Own { address: id(1) }), ..post(1, "reply") };
    let hidden = Post { visibility: Visibility::Direct, ..post(0, "parent") };
    assert_eq!(Account::of([reply.clone(), hidden]).export(true), Account::of([reply]).export(true));
}

#[test]
fn every_page_with_an_unlisted_posts_words_is_kept_from_search_engines() {
    let site = Account::of([
        post(0, "parent"),
        Post {
            visibility: Visibility::Unlisted,
            reply: Some(Reply::Own { address: id(0) }),
            ..post(1, &format!("hushed {}", hashtag("hushed")))
        },
        Post { quote: Some(id(1)), ..post(40, "quoting") },
    ])
    .export(true);
    for (name, page) in pages_under(&site, "") {
        let is_tool = ["search.html", "forward.html"].contains(&name);
        assert_eq!(page.contains(NOINDEX), is_tool || page.contains("hushed"), "{name}");
    }
    assert!(!page_titled(&site, "quoting").1.contains(NOINDEX));
}

#[test]
fn without_a_discoverable_profile_every_page_is_kept_from_search_engines() {
    let mut account = Account::new();
    account.add_post(&id(0), post(0, &hashtag("a")));
    let without_profile = account.export(false);
    account.add_profile(Profile::default());
    for site in [without_profile, account.export(false)] {
        assert!(site["index.html"].contains("<title>wren</title>"));
        assert!(pages_under(&site, "").iter().all(|(_, page)| page.contains(NOINDEX)));
    }
}

#[test]
fn words_behind_a_warning_are_in_no_title_or_quote() {
    let warned = Post { warning: Some("spoiler".into()), title: Some("the butler".into()), ..post(0, "the butler") };
    let site = Account::of([warned, Post { quote: Some(id(0)), ..post(1, "quoting") }]).export(false);
    let (_, page) = page_titled(&site, "Content warning: spoiler");
    let (outside, folded) = page.split_once(r#"<details class="fold">"#).unwrap();
    assert!(!outside.contains("butler") && folded.contains("butler"));
    let (_, quoting) = page_titled(&site, "quoting");
    assert!(quoting.contains("spoiler") && !quoting.contains("butler"));
}
