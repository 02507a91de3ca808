//! What a map takes, and what it answers.

use super::*;

#[test]
fn forgives_other_spellings_of_a_known_address() {
    let map = two_posts();
    for address in [
        "https://old.example/users/wren/statuses/1",
        "https://old.example/@wren/1/",
        "HTTPS://OLD.Example:443/@wren/1",
        "http://old.example/%40wren/1",
        "https://old.example/@wren/1?utm_source=a&url=https://old.example/@wren/2",
        "https://old.example/@wren/1#replies",
    ] {
        for query in [format!("url={address}"), format!("?a=b&redirect_ap_obj={}&c=d", encoded(address))] {
            assert_eq!(map.answer(&query), Some("https://new.example/@wren/A"), "{query}");
        }
    }
}

#[test]
fn knows_nothing_else() {
    let map = two_posts();
    for query in [
        "",
        "url=",
        "url=%FF",
        "curl=https://old.example/@wren",
        "url=https://old.example/@wren/12",
        "url=https://old.example/@WREN/1",
        "url=https://old.example/@wren%2F3",
        "url=https://old.example:8443/@wren",
        "url=https://old.example@other.example/@wren",
        "url=https://other.example/?url=https://old.example/@wren",
        "url=https://new.example/@wren",
    ] {
        assert_eq!(map.answer(query), None, "{query}");
    }
}

#[test]
fn an_address_keeps_its_own_query_and_escapes() {
    let mut map = profile_only();
    let olds = ["/?p=1", "/?p=1&q=a+b", "/?p=2", "/a%2Fb", "/a/b", "/100%", "/a&b", "/a", "/a#b"];
    let posts = olds.map(|old| (format!("https://old.example{old}"), format!("{PROFILE}/{}", encoded(old))));
    for (old, new) in &posts {
        map.add_post([old.as_str()], new);
    }
    for (old, new) in &posts {
        assert_eq!(map.answer(&format!("url={old}")), Some(new.as_str()));
        assert_eq!(map.answer(&format!("url={}", encoded(old))), Some(new.as_str()));
    }
    assert_eq!(map.answer("url=https://old.example/?p=2&utm_source=a"), Some(posts[2].1.as_str()));
    assert_eq!(map.answer("url=https://old.example/?p=3"), None);
}

#[test]
fn leaves_out_and_counts_what_is_unsafe() {
    let mut map = profile_only();
    let post = "https://new.example/@wren/A";
    let olds = ["tag:old,1", "https://a:b@old.example/1", "https://old.example/\n1", "https://$host/1", post];
    map.add_post(olds, post);
    map.add_post(["", "https://old.example/@wren/"], post);
    for target in ["javascript:alert(1)", "https://other.example/1", "http://new.example/1", "/1"] {
        map.add_post(["https://old.example/1"], target);
    }
    assert_eq!((map.posts(), map.posts_left_out()), (0, 6));
    assert_eq!(map.digest(), profile_only().digest());
    map.add_post(["tag:old,2", "https://old.example/2"], post);
    assert_eq!((map.posts(), map.posts_left_out()), (1, 6));
    assert!(Map::new(vec!["wren@old.example".into()], PROFILE).is_err());
    assert!(Map::new(vec!["https://old.example/@wren".into()], "javascript:alert(1)").is_err());
}

#[test]
fn samples_are_the_profile_and_the_first_and_last_post() {
    let targets = |map: Map| map.samples().into_iter().map(|(_, new)| new).collect::<Vec<_>>();
    assert_eq!(targets(profile_only()), [PROFILE]);
    assert_eq!(targets(two_posts()), [PROFILE.into(), format!("{PROFILE}/A"), format!("{PROFILE}/B")]);
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn every_address_taken_is_answered_in_both_forms(endings in prop::collection::vec(hostile_text(), 1..8)) {
        let mut map = profile_only();
        let mut taken = Vec::new();
        for (number, ending) in endings.iter().enumerate() {
            let (old, new) = (format!("https://old.example/p/{ending}"), format!("{PROFILE}/{number}"));
            map.add_post([old.as_str()], &new);
            if map.posts() > taken.len() {
                taken.push((old, new));
            }
        }
        for (old, new) in taken {
            prop_assert_eq!(map.answer(&format!("url={old}")), Some(new.as_str()));
            prop_assert_eq!(map.answer(&format!("redirect_ap_obj={}", encoded(&old))), Some(new.as_str()));
        }
    }

    #[test]
    fn no_answer_is_outside_the_map(before in hostile_text(), after in hostile_text(), noise in ".{0,12}") {
        let map = two_posts();
        let known = "https://old.example/@wren";
        for query in [format!("url={known}{after}"), format!("{before}&url={known}/1{after}{noise}"), format!("url={before}{noise}")] {
            let ending = map.answer(&query).map(|target| target.strip_prefix(PROFILE));
            prop_assert!(matches!(ending, None | Some(Some("" | "/A" | "/B"))));
        }
    }
}
