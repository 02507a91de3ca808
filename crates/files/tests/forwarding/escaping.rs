//! Addresses stay text in the page and in the server rules.

use super::*;

fn is_entry(line: &&str) -> bool {
    line.trim_start().starts_with('"') && !line.contains("\"~^(?:")
}

/// The lines that no address may change.
fn skeleton(rules: &str) -> Vec<&str> {
    rules.lines().filter(|line| !is_entry(line) && !line.starts_with('#') && !line.starts_with("map_hash_")).collect()
}

#[test]
fn paths_that_differ_in_case_share_one_nginx_key() {
    let mut map = profile_only();
    map.add_post(["https://old.example/p/Ab"], "https://new.example/1");
    map.add_post(["https://old.example/p/aB"], "https://new.example/$2");
    let [nginx, caddy] = exported(&map, ["nginx.conf", "Caddyfile"]);
    assert!(nginx.contains(r#""old.example/p/ab" "/p/Ab https://new.example/1 /p/aB https://new.example/%242 ";"#));
    assert!(caddy.contains(r#""/p/aB" "https://new.example/%242""#));
}

#[test]
fn what_the_rules_cannot_hold_is_counted_and_still_answered() {
    let long = format!("old.example/{}", "a".repeat(1000));
    let olds =
        ["other.example/1", "old.example/?p=1", "old.example/a%2Fb", "old.example/$a", "old.example/%0d%0a", &long];
    let mut map = profile_only();
    for old in olds {
        map.add_post([format!("https://{old}").as_str()], "https://new.example/copy");
        assert_eq!(map.answer(&format!("url=https://{old}")), Some("https://new.example/copy"));
    }

    for rules in exported(&map, ["nginx.conf", "Caddyfile"]) {
        assert!(rules.contains("leave out: 6.") && !rules.contains("/copy"));
    }
}

proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn no_address_becomes_a_rule(posts in prop::collection::vec((hostile_text(), hostile_text()), 1..40)) {
        let mut map = profile_only();
        for (number, (old, new)) in posts.iter().enumerate() {
            let olds = [format!("https://old.example/{old}"), format!("https://old.example/p/{number}")];
            map.add_post(olds.iter().map(String::as_str), &format!("{PROFILE}/{new}"));
        }
        let names = ["nginx.conf", "Caddyfile"];
        for (rules, harmless) in exported(&map, names).iter().zip(exported(&profile_only(), names)) {
            prop_assert_eq!(skeleton(rules), skeleton(&harmless));
            for entry in rules.lines().filter(is_entry) {
                let parts: Vec<&str> = entry.trim_start().split('"').collect();
                let two_quoted_words = matches!(parts[..], ["", key, " ", _, "" | ";"] if !key.starts_with('~'));
                let is_inert = !entry.trim_start().contains(|c: char| c.is_control() || "$\\{}`>".contains(c));
                prop_assert!(two_quoted_words && is_inert, "{}", entry);
            }
        }
    }

    #[test]
    fn no_address_becomes_markup(profile in hostile_text(), posts in prop::collection::vec(hostile_text(), 1..40)) {
        let new_profile = format!("{PROFILE}/{}", profile.replace('\n', ""));
        let mut map = Map::new(vec!["https://old.example/@wren".into()], &new_profile).unwrap();
        for text in posts {
            map.add_post([format!("https://old.example/{}", encoded(&text)).as_str()], &format!("{PROFILE}/{text}"));
        }
        let ([page], [harmless]) = (exported(&map, ["index.html"]), exported(&profile_only(), ["index.html"]));
        prop_assert_eq!(page.matches('<').count(), harmless.matches('<').count());
        let quotes_before_table = |page: &str| page.split(r#"id="table""#).next().unwrap().matches('"').count();
        prop_assert_eq!(quotes_before_table(&page), quotes_before_table(&harmless));
    }
}
