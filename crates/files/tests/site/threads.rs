//! Threads of every shape.

use super::*;

fn reply(number: usize, parent: &str) -> Post {
    Post { reply: Some(Reply::Own { address: parent.into() }), ..post(number, &format!("p{number}")) }
}

#[test]
fn each_page_has_the_whole_thread_in_reading_order() {
    let root = Post { url: Some(format!("{PROFILE}/0")), ..post(0, "p0") };
    let mut account = Account::of([root, reply(1, &format!("{PROFILE}/0")), reply(2, &id(0))]);
    account.add_post("urn:x:3", reply(3, &id(1)));
    account.add_post(&id(4), reply(4, "urn:x:3"));
    let site = account.export(false);
    for title in ["p0", "p1", "p2", "p3", "p4"] {
        let (_, page) = page_titled(&site, title);
        assert_eq!(posts_on(page), ["p0", "p1", "p3", "p4", "p2"]);
        assert_eq!(posts_on(page.split_once(r#"aria-current="true""#).unwrap().1)[0], title);
        assert_eq!(page.matches("Continues ").count(), 1, "only the second branch needs explaining");
    }
}

#[test]
fn a_long_thread_is_read_in_parts_and_grows_in_proportion() {
    let export =
        |length: usize| Account::of((0..length).map(|number| reply(number, &id(number.wrapping_sub(1))))).export(false);
    let bytes = |site: &Files| pages_under(site, "posts/").iter().map(|(_, page)| page.len()).sum::<usize>();
    let (short, long) = (export(100), export(400));
    assert!(bytes(&long) < 5 * bytes(&short));

    let (mut read, mut next) = (Vec::new(), Some(page_titled(&long, "p0").0));
    while let Some(name) = next {
        read.extend(posts_on(&long[name]));
        next = long[name].split_once(r#"" rel="next""#).and_then(|(before, _)| before.rsplit("../").next());
    }
    assert_eq!(read, (0..400).map(|number| format!("p{number}")).collect::<Vec<_>>());
}

proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn whatever_replies_to_whatever_each_post_is_once_on_its_own_page(parents in prop::collection::vec(0..10usize, 1..9)) {
        let site = Account::of(parents.iter().enumerate().map(|(number, parent)| reply(number, &id(*parent)))).export(false);
        prop_assert_eq!(pages_under(&site, "posts/").len(), parents.len());
        for (number, parent) in parents.iter().enumerate() {
            let shown = posts_on(page_titled(&site, &format!("p{number}")).1);
            let count = |number: usize| shown.iter().filter(|it| **it == format!("p{number}")).count();
            prop_assert_eq!((count(number), count(*parent)), (1, usize::from(*parent < parents.len())));
        }
    }
}
