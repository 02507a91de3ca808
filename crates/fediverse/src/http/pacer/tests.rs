//! The pacer on a made-up clock. This computer's reads zero when the server's reads noon.

use super::*;

fn second(seconds: i64) -> Timestamp {
    Timestamp::from_second(seconds).unwrap()
}

fn answer(pacer: &Pacer, lane: Lane, status: u16, fields: &[(&'static str, &str)]) {
    let date = [("date", "Fri, 02 Jan 2026 12:00:00 GMT")];
    let headers =
        date.iter().chain(fields).map(|(name, value)| (name.parse().unwrap(), value.parse().unwrap())).collect();
    let turn = pacer.try_turn("new.example", lane, Share::ALL, second(0)).unwrap();
    turn.finish(StatusCode::from_u16(status).unwrap(), &headers, second(0));
}

fn allowance(pacer: &Pacer, lane: Lane, limit: &str, remaining: &str, reset: &str) {
    let reset = format!("2026-01-02T{reset}:00.000Z");
    answer(
        pacer,
        lane,
        200,
        &[("x-ratelimit-limit", limit), ("x-ratelimit-remaining", remaining), ("x-ratelimit-reset", &reset)],
    );
}

fn wait(pacer: &Pacer, lane: Lane, now: i64) -> Option<(String, i64)> {
    pacer
        .try_turn("new.example", lane, Share::ALL, second(now))
        .err()
        .map(|wait| (wait.reason(), wait.until.as_second()))
}

#[test]
fn uses_all_of_an_allowance_then_waits_for_the_reset_whatever_the_local_clock() {
    let pacer = Pacer::default();
    allowance(&pacer, Lane::General, "300", "2", "12:04");
    assert_eq!(wait(&pacer, Lane::General, 1), None);
    assert_eq!(wait(&pacer, Lane::Post, 1), None);
    assert_eq!(wait(&pacer, Lane::Post, 1), Some(("new.example allows 300 requests every 5 minutes".into(), 241)));
    assert_eq!(wait(&pacer, Lane::Files, 1), None);
    assert_eq!(wait(&pacer, Lane::Post, 241), None);
}

#[test]
fn a_small_limit_that_ends_with_the_general_one_is_not_taken_for_it() {
    for (lane, remaining) in [(Lane::Registration, "0"), (Lane::General, "2")] {
        let pacer = Pacer::default();
        allowance(&pacer, Lane::General, "300", "298", "12:05");
        allowance(&pacer, lane, "5", remaining, "12:05");
        allowance(&pacer, Lane::General, "300", "296", "12:05");
        assert!((0..200).all(|_| wait(&pacer, Lane::General, 1).is_none()), "{lane:?}");
    }
}

#[test]
fn a_full_upload_limit_stops_only_uploads() {
    let pacer = Pacer::default();
    allowance(&pacer, Lane::General, "300", "200", "12:05");
    allowance(&pacer, Lane::Upload, "30", "0", "12:30");
    assert_eq!(wait(&pacer, Lane::Upload, 1), Some(("new.example allows 30 uploads every 30 minutes".into(), 1801)));
    assert_eq!(wait(&pacer, Lane::Post, 1), None);
}

#[test]
fn posts_that_use_up_the_general_limit_stop_other_requests_too() {
    let pacer = Pacer::default();
    allowance(&pacer, Lane::General, "300", "200", "12:05");
    allowance(&pacer, Lane::Post, "300", "0", "12:05");
    assert_eq!(wait(&pacer, Lane::General, 1).unwrap().1, 301);
}

#[test]
fn requests_on_their_way_count_against_a_new_window() {
    let pacer = Pacer::default();
    let _on_its_way = pacer.try_turn("new.example", Lane::General, Share::ALL, second(0)).unwrap();
    allowance(&pacer, Lane::General, "300", "1", "12:05");
    assert!(wait(&pacer, Lane::General, 1).is_some());
}

#[test]
fn obeys_retry_after_as_seconds_or_a_date() {
    for (status, value, until) in
        [(429, "90", 90), (503, "Fri, 02 Jan 2026 12:02:00 GMT", 121), (429, "4000000000", 90_000)]
    {
        let pacer = Pacer::default();
        answer(&pacer, Lane::General, status, &[("retry-after", value)]);
        assert_eq!(wait(&pacer, Lane::General, 0), Some(("new.example asked Rehome to slow down".into(), until)));
    }
}

#[test]
fn a_refusal_that_names_no_time_still_gets_a_pause() {
    let pacer = Pacer::default();
    answer(&pacer, Lane::General, 429, &[("retry-after", "soon")]);
    assert_eq!(wait(&pacer, Lane::General, 0).unwrap().1, 1);
}

#[test]
fn a_limit_that_the_general_one_hides_is_seen_before_it_runs_out() {
    let pacer = Pacer::default();
    allowance(&pacer, Lane::General, "300", "1", "12:05");
    assert_eq!(wait(&pacer, Lane::Post, 1).map(|(_, until)| until), Some(301));
    assert_eq!(wait(&pacer, Lane::General, 1), None);
}

fn turns_until_a_wait(pacer: &Pacer, lane: Lane, requests_are_shared: bool) -> usize {
    let share = Share { pace: Pace::Shared, requests_are_shared };
    (0..1000).take_while(|_| pacer.try_turn("new.example", lane, share, second(1)).is_ok()).count()
}

#[test]
fn fifteen_percent_of_a_shared_allowance_is_left_to_the_person() {
    for (requests_are_shared, turns) in [(true, 254), (false, 299)] {
        let pacer = Pacer::default();
        allowance(&pacer, Lane::General, "300", "299", "12:04");
        assert_eq!(turns_until_a_wait(&pacer, Lane::General, requests_are_shared), turns);
    }
    let pacer = Pacer::default();
    allowance(&pacer, Lane::Upload, "30", "29", "12:30");
    assert_eq!(turns_until_a_wait(&pacer, Lane::Upload, false), 24);
}

#[test]
fn room_is_also_left_in_a_limit_that_the_general_one_hides() {
    let pacer = Pacer::default();
    allowance(&pacer, Lane::General, "300", "290", "12:05");
    assert_eq!(turns_until_a_wait(&pacer, Lane::Post, false), 244);
}
