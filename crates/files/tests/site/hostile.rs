//! No text becomes markup, a link of another kind, or an awkward file name.

use super::*;

const ELEMENTS: &str = "!DOCTYPE html head meta title link script body a header div img h1 h2 bdi p span dl dt dd nav \
                        main section article time details summary ul ol li b progress figure figcaption blockquote \
                        footer small label input noscript button br";

fn hostile_text() -> impl Strategy<Value = String> {
    let pieces = "a É 猫 . .. / \\ : * ? \" ' < > & \0 \n \u{202e} con NUL %2e <svg/onload=go()> </script> <!-- \
                  javascript:go() https://inside.invalid/ https://else.example/ </title>";
    prop::collection::vec(prop::sample::select(pieces.split(' ').collect::<Vec<_>>()), 1..5).prop_map(|it| it.concat())
}

fn hostile_post(text: &str, second: i64) -> Post {
    let escaped = text.replace('&', "&amp;").replace('<', "&lt;").replace('"', "&quot;");
    let some = || Some(text.to_owned());
    let focus = Some(Focus { x: f64::NAN, y: f64::INFINITY });
    Post {
        published: Timestamp::from_second(second).unwrap(),
        url: some(),
        title: some(),
        warning: some().filter(|_| second % 2 == 0),
        language: some(),
        reply: Some(Reply::Other { url: format!("{text}1") }),
        quote: Some(format!("{text}2")),
        poll: Some(Poll { options: vec![PollOption { title: text.into(), votes: Some(1) }], voters: None }),
        attachments: vec![Attachment { focus, ..attachment(text) }, attachment(text)],
        ..post(0, &format!("{}{}{escaped}{text}", hashtag(&escaped), link(&escaped)))
    }
}

proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn text_stays_text_and_names_stay_plain(
        texts in prop::collection::vec((hostile_text(), Timestamp::MIN.as_second()..=Timestamp::MAX.as_second()), 1..6),
    ) {
        let mut account = Account::new();
        let own = &texts[0].0;
        let fields = vec![ProfileField { name: own.clone(), value: own.clone() }];
        account.add_profile(Profile { name: own.clone(), bio: own.clone(), fields, ..Profile::default() });
        for (number, (text, second)) in texts.iter().enumerate() {
            account.add_post(&format!("{text}{number}"), hostile_post(text, *second));
            account.hold(0, "image/png", text);
        }
        let site = account.export(false);
        assert_links_hold(&site);
        for name in site.keys() {
            prop_assert!(name.len() < 80 && name.bytes().all(|it| matches!(it, b'a'..=b'z' | b'0'..=b'9' | b'-' | b'.' | b'/')), "{}", name);
        }
        for (name, page) in pages_under(&site, "") {
            for tag in between(page, "<", ">") {
                let element = tag.trim_start_matches('/').split(' ').next().unwrap();
                let outside_quotes: String = tag.split('"').step_by(2).collect();
                prop_assert!(ELEMENTS.split(' ').any(|it| it == element) && !outside_quotes.contains("go("), "<{}>", tag);
            }
            let has_script = ["index.html", "search.html", "forward.html"].contains(&name);
            prop_assert_eq!(page.matches("<script").count(), usize::from(has_script));
            prop_assert_eq!(page.contains("script-src 'none'"), !has_script);
        }
    }
}

#[test]
fn the_earliest_and_latest_dates_have_pages() {
    let site =
        Account::of([Timestamp::MIN, Timestamp::MAX].map(|published| Post { published, ..post(0, "") })).export(false);
    assert_links_hold(&site);
    assert_eq!(pages_under(&site, "months/").len(), 2);
}
