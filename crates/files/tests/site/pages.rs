//! What the pages show, and how they lead to each other.

use super::*;

#[test]
fn lists_run_from_the_newest_over_as_many_pages_as_it_takes() {
    let posts = (0..90).map(|day| Post { pinned: day < 7, ..post(day, &format!("<p>p{day}</p>{}", hashtag("All"))) });
    let site = Account::of(posts).export(false);
    assert_links_hold(&site);
    let days = |days: std::ops::Range<usize>| days.rev().map(|day| format!("p{day}")).collect::<Vec<_>>();
    assert_eq!(posts_on(&site["index.html"]), [days(2..7), days(50..90)].concat());
    assert_eq!(posts_on(&site["pages/2.html"]), days(10..50));
    assert_eq!(posts_on(&site["pages/3.html"]), days(0..10));
    assert_eq!(posts_on(&site["pages/pinned.html"]), days(0..7));
    assert_eq!(posts_on(&site["months/2020-02.html"]), days(31..60));
    assert!(site["archive.html"].contains("February 2020, 29 posts"));
    assert_eq!(pages_under(&site, "tags/").iter().map(|(_, page)| posts_on(page).len()).sum::<usize>(), 90);
}

#[test]
fn an_empty_account_has_a_site_too() {
    let site = Account::new().export(false);
    assert_links_hold(&site);
    assert!(site["index.html"].contains("no public posts"));
}

/// People link to these pages. The digests are the first 8 bytes of SHA-256 of the id and the tag.
#[test]
fn names_depend_on_nothing_but_the_post_or_tag() {
    for earlier in 0..2 {
        let mut account = Account::of((0..earlier).map(|day| post(day, &hashtag("other"))));
        account.add_post("abc", post(3, &hashtag("ABC")));
        let site = account.export(false);
        assert!(site.contains_key("posts/2020/01-04-ba7816bf8f01cfea.html"));
        assert!(site.contains_key("tags/abc-ba7816bf8f01cfea.html"));
    }
}

#[test]
fn spellings_of_one_tag_share_a_page_and_other_tags_do_not() {
    let tags = ["Café", "cafe\u{301}", "ＣＡＦÉ", "cafe", "猫", "犬"];
    let site = Account::of(tags.map(|tag| post(0, &hashtag(tag).repeat(2)))).export(false);
    let mut lengths: Vec<_> = pages_under(&site, "tags/").iter().map(|(_, page)| posts_on(page).len()).collect();
    lengths.sort_unstable();
    assert_eq!(lengths, [1, 1, 1, 3]);
}

#[test]
fn a_post_with_hundreds_of_tags_is_not_repeated_for_each() {
    let html: String = (0..300).map(|number| hashtag(&format!("t{number}"))).collect();
    let site = Account::of([post(0, &html)]).export(false);
    assert_eq!(pages_under(&site, "tags/").len(), 50);
    assert_links_hold(&site);
}

#[test]
fn own_addresses_lead_inside_and_other_peoples_outside() {
    let other = "https://else.example/1";
    let html = [link(&format!("{}/#top", id(0))), link(PROFILE), link(other), hashtag("a")].concat();
    let linking = Post {
        title: Some("linking".into()),
        reply: Some(Reply::Other { url: format!("{other}0") }),
        quote: Some(format!("{other}1")),
        ..post(1, &html)
    };
    let site = Account::of([post(0, "first"), linking]).export(false);
    let ((first, _), (own, page)) = (page_titled(&site, "first"), page_titled(&site, "linking"));
    let links = between(between(page, r#"class="what""#, "</article>")[0], "href=\"", "\"");
    let inside = |name: &str| format!("../../{name}");
    let tag = inside(pages_under(&site, "tags/")[0].0);
    assert_eq!(
        links,
        [&format!("{other}0"), &inside(own), &inside(first), "../../index.html", other, &tag, &format!("{other}1")]
    );
}

#[test]
fn files_are_copied_by_their_content_and_the_rest_leave_their_descriptions() {
    let mut attachments = ["picture", "film", "sound", "drawing", "absent", "deleted"].map(attachment).to_vec();
    attachments[0].focus = Some(Focus { x: -1.0, y: 0.5 });
    let mut account = Account::of([Post { attachments, sensitive: true, ..post(0, "files") }]);
    for (at, mime) in ["image/png", "video/mp4", "audio/mpeg", "image/svg+xml"].into_iter().enumerate() {
        account.hold(at, mime, mime);
    }
    fs::remove_file(account.hold(5, "image/png", "deleted").path).unwrap();
    let dir = TempDir::new().unwrap();
    assert_eq!(account.export_to(dir.path(), false), Summary { posts: 1, files: 3, files_missing: 3 });

    let site = files_in(dir.path());
    assert_links_hold(&site);
    assert_eq!(site.keys().filter(|name| name.starts_with("media/")).count(), 3);
    let (_, folded) = page_titled(&site, "files").1.split_once("Sensitive media").unwrap();
    for part in [r#"alt="picture" loading="lazy" class="x0 y5""#, "<video ", "<audio "] {
        assert!(folded.contains(part), "{part}");
    }
    assert!(site["assets/style.css"].contains(".y5 { --y: 25%; }"));
    assert_eq!(between(folded, r#"<p dir="auto">"#, "<"), ["picture", "film", "sound", "drawing", "absent", "deleted"]);
}

#[test]
fn a_polls_shares_are_of_the_people_who_voted() {
    for (votes, voters, shares) in [
        ([Some(3), Some(4)], Some(4), vec!["75%", "100%"]),
        ([Some(3), Some(1)], Some(0), vec!["75%", "25%"]),
        ([Some(0), Some(0)], None, vec!["0%", "0%"]),
        ([Some(u64::MAX), Some(1)], None, vec!["100%", "0%"]),
        ([None, None], Some(2), vec![]),
    ] {
        let options = votes.map(|votes| PollOption { title: "answer".into(), votes }).to_vec();
        let site = Account::of([Post { poll: Some(Poll { options, voters }), ..post(0, "") }]).export(false);
        assert_eq!(between(&site["index.html"], "<b>", "</b>"), shares);
    }
}

#[test]
fn the_front_page_introduces_the_person() {
    let mut account = Account::new();
    account.add_profile(Profile {
        bio: "See (https://wren.example/a_b), or not.".into(),
        fields: vec![ProfileField { name: "Home".into(), value: "javascript:go()".into() }],
        avatar: Some(attachment("face")),
        header: Some(attachment("hills")),
        ..Profile::default()
    });
    account.hold(0, "image/png", "face");
    account.hold(1, "image/png", "hills");
    let site = account.export(false);
    assert_links_hold(&site);
    let page = &site["index.html"];
    assert!(site[between(page, r#"class="avatar" src=""#, "\"")[0]].contains("face"));
    assert!(site[between(page, r#"class="banner" src=""#, "\"")[0]].contains("hills"));
    for part in [r#"See (<a href="https://wren.example/a_b""#, "<p>javascript:go()</p>", "Now at @wren@new.example"] {
        assert!(page.contains(part), "{part}");
    }
}
