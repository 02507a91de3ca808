//! An account's present state, worked out from its history.
#![allow(clippy::unwrap_used)]

mod support;

use jiff::Timestamp;
use rehome_model::*;
use rehome_vault::*;

fn post(id: &str, html: &str) -> Item {
    Item::new(
        SourceId::new(id),
        Record::Post(Box::new(Post::new(Timestamp::UNIX_EPOCH, Visibility::Public, html))),
        "{}".into(),
    )
}

fn boost(id: &str) -> Effect {
    Effect::Sets(Box::new(Item::new(
        SourceId::new(id),
        Record::Boost(PostRef { uri: id.into(), published: None }),
        "{}".into(),
    )))
}

/// Oldest first.
fn history() -> Vec<Event> {
    let sets = |id, html| Effect::Sets(Box::new(post(id, html)));
    let effects = [
        (sets("edited", "first"), false),
        (sets("deleted", "regretted"), false),
        (boost("again"), false),
        (boost("undone"), false),
        (sets("edited", "second"), true),
        (Effect::Clears(Kind::Boost, SourceId::new("again")), false),
        (Effect::Undoes("activity-3".into()), false),
        (sets("edited", "third"), true),
        (boost("again"), false),
        (Effect::Deletes(SourceId::new("deleted")), false),
    ];
    let event = |(at, (effect, revises))| Event {
        activity: Some(format!("activity-{at}")),
        at: Timestamp::from_second(at).ok(),
        revises,
        effect,
    };
    (0..).zip(effects).map(event).collect()
}

fn catalogue(vault: &Vault) -> Vec<String> {
    let items = vault.list_items(&ReportFilter::default(), 0, 100).unwrap();
    let mut lines: Vec<_> = items.iter().map(|it| format!("{} {}", it.outcome, it.record.plain_text())).collect();
    lines.sort();
    lines
}

fn with_vault(check: impl FnOnce(Vault)) {
    let (_folder, vault) = support::new_vault();
    check(vault);
}

#[test]
fn the_order_of_listing_makes_no_difference() {
    let undated = |events: Vec<Event>| events.into_iter().rev().map(|event| Event { at: None, ..event }).collect();
    // Each stride visits all ten events in another order.
    let shuffled = [1, 3, 7, 9].map(|stride| (0..10).map(|step| history()[(step * stride + 4) % 10].clone()).collect());
    for events in [history(), history().into_iter().rev().collect(), undated(history())].into_iter().chain(shuffled) {
        with_vault(|vault| {
            vault.add_events(&events).unwrap();
            vault.conclude_events(Coverage::Whole).unwrap();
            assert_eq!(catalogue(&vault), ["pending again", "pending third"], "{events:?}");
        });
    }
}

#[test]
fn history_never_overrides_how_things_stand() {
    with_vault(|vault| {
        vault.add_items(&[post("edited", "current"), post("deleted", "still listed")]).unwrap();
        vault.add_events(&history()).unwrap();
        vault.conclude_events(Coverage::Whole).unwrap();
        assert_eq!(catalogue(&vault), ["pending again", "pending current", "pending still listed"]);
    });
}

#[test]
fn a_post_is_held_back_while_an_unread_page_might_delete_it() {
    with_vault(|vault| {
        vault.add_events(&history()[..2]).unwrap();
        vault.conclude_events(Coverage::Beginning).unwrap();
        assert_eq!(catalogue(&vault), ["kept first", "kept regretted"]);
        assert_eq!(vault.undecided_items(ItemId(0), 10).unwrap(), []);

        vault.add_events(&history()[2..]).unwrap();
        vault.conclude_events(Coverage::Whole).unwrap();
        assert_eq!(catalogue(&vault), ["kept regretted", "pending again", "pending third"]);
    });
    with_vault(|vault| {
        vault.add_events(&history().into_iter().rev().take(3).collect::<Vec<_>>()).unwrap();
        vault.conclude_events(Coverage::Beginning).unwrap();
        assert_eq!(catalogue(&vault), ["pending again", "pending third"]);
    });
}

#[test]
fn a_hole_in_the_history_holds_posts_until_the_source_or_the_person_decides() {
    with_vault(|vault| {
        vault.add_events(&history().into_iter().rev().skip(1).collect::<Vec<_>>()).unwrap();
        vault.conclude_events(Coverage::Patchy).unwrap();
        assert_eq!(catalogue(&vault), ["kept regretted", "kept third", "pending again"]);
        vault.add_items(&[post("edited", "current")]).unwrap();
        assert_eq!(catalogue(&vault), ["kept regretted", "pending again", "pending current"]);
        vault.release_held_posts().unwrap();
        assert_eq!(catalogue(&vault), ["pending again", "pending current", "pending regretted"]);
    });
}
