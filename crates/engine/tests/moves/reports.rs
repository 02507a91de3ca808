//! What a move tells of itself: the chart of years, the saved report and the diagnostics.

use std::fs;

use jiff::Timestamp;
use rehome_engine::Task;
use rehome_engine::view::*;
use rehome_model::Kind;
use rehome_practice::{Config, Dialect, Effect, Fault, NewPost, Seed};

use crate::bench::*;

async fn with_posts(dates: &[&str]) -> Bench {
    let bench = Bench::between(Config::new(Dialect::Mastodon, Seed::Empty), gotosocial()).await;
    for date in dates {
        bench.old.add_post(NewPost { created_at: Some(date.parse().unwrap()), ..(*date).into() });
    }
    bench
}

#[tokio::test]
async fn the_years_have_no_gaps_and_fill_as_posts_are_copied() {
    let bench =
        with_posts(&["2018-12-31T23:59:59Z", "2019-01-01T00:00:00Z", "2019-06-01T00:00:00Z", "2021-03-01T00:00:00Z"])
            .await;
    let id = bench.plan().await;
    let years = || -> Vec<_> {
        bench.engine.post_years(&id).unwrap().iter().map(|it| (it.year, it.counts.pending, it.counts.copied)).collect()
    };
    assert_eq!(years(), [(2018, 1, 0), (2019, 2, 0), (2020, 0, 0), (2021, 1, 0)]);
    bench.copy(&id).await;
    assert_eq!(years(), [(2018, 0, 1), (2019, 0, 2), (2020, 0, 0), (2021, 0, 1)]);
}

#[tokio::test]
async fn absurd_dates_are_counted_but_do_not_stretch_the_chart() {
    let bench = with_posts(&["1970-01-02T00:00:00Z", "2999-01-01T00:00:00Z"]).await;
    let years = bench.engine.post_years(&bench.plan().await).unwrap();
    assert_eq!((years.len(), years[0].counts.total, years[30].counts.total), (31, 1, 1));
    assert_eq!(years[30].year.to_string(), Timestamp::now().strftime("%Y").to_string());

    let bench = with_posts(&[]).await;
    assert_eq!(bench.engine.post_years(&bench.plan().await).unwrap(), []);
}

#[tokio::test]
async fn the_report_lists_every_item_once_and_text_stays_text() {
    let bench = Bench::to(gotosocial()).await;
    bench.old.add_post(dated(1, "=1+1 \"quoted\" <script>alert(1)</script>"));
    let id = bench.plan().await;
    bench.new.inject(Fault::on("POST", "/api/v2/filters", Effect::status(422)));
    let counts = bench.run(&id, Task::Copy).await.counts;
    let folder = bench.home.path().join("report");
    assert_eq!((bench.engine.export_report(&id, &folder).unwrap(), counts.failed), (counts.total, 1));

    let rows: Vec<_> =
        csv::Reader::from_path(folder.join("report.csv")).unwrap().records().map(Result::unwrap).collect();
    let listed = rows.iter().map(|row| [&row[0], &row[1], &row[2], &row[6], &row[8]].join(" "));
    let wanted = bench.items(&id, None, None).into_iter().map(|it| {
        let notes: Vec<_> = it.notes.into_iter().map(|note| note.message).collect();
        format!("{} {} {} {} {}", it.kind, it.source_id, it.outcome, it.new_url.unwrap_or_default(), notes.join(" "))
    });
    assert_eq!(sorted(listed), sorted(wanted));
    assert_eq!((&rows[0][0], &rows[0][2]), (Kind::Filter.as_str(), "failed"));
    assert!(rows.iter().any(|row| &row[5] == "'=1+1 \"quoted\" <script>alert(1)</script>"));
    assert_eq!(rows.iter().flatten().find(|cell| cell.starts_with(['=', '+', '-', '@'])), None);

    let page = fs::read_to_string(folder.join("report.html")).unwrap();
    assert_eq!(page.matches("<tr><td>").count() as u64, counts.total);
    assert!(page.contains("Problems: 1<") && page.contains("&lt;script&gt;alert(1)") && !page.contains("<script"));
}

#[tokio::test]
async fn diagnostics_give_servers_counts_and_causes_but_no_name_or_post() {
    let bench = Bench::to(gotosocial()).await;
    let id = bench.plan().await;
    bench.new.inject(Fault::on("POST", "/api/v1/statuses", Effect::status(422)).skip(5));
    bench.run(&id, Task::Copy).await;
    let file = bench.home.path().join("diagnostics.txt");
    bench.engine.save_diagnostics("the log", &file).unwrap();

    let text = fs::read_to_string(file).unwrap();
    assert!(text.contains("GoToSocial 0.") && text.contains("refused: 1") && text.ends_with("the log"), "{text}");
    let names = [&bench.old, &bench.new].map(|it| it.handle().split('@').next().unwrap().to_owned());
    let posts = bench.items(&id, Some(Kind::Post), None).into_iter().map(|it| it.text).filter(|it| it.len() > 8);
    assert_eq!(posts.chain(names).find(|private| text.contains(private)), None);
}

#[test]
fn a_log_never_repeats_what_a_server_said() {
    use rehome_fediverse::Error::{Barred, Frozen, Garbled, Refused};
    let (host, said) = (|| "new.example".to_owned(), || "the secret".to_owned());
    let errors = [
        Refused { host: host(), status: 422, message: said() },
        Garbled { host: host(), reason: said() },
        Barred { host: host(), message: said() },
        Frozen { host: host(), message: said() },
    ];
    for error in errors.map(rehome_engine::Error::from) {
        assert!(error.to_string().contains(&said()));
        assert!(error.for_log().contains(&host()) && !error.for_log().contains(&said()));
        assert_eq!(rehome_engine::Error::Stopped(error.problem()).for_log(), ErrorCode::Server.as_str());
    }
}
