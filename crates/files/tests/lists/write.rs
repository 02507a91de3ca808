//! The CSV of follows.

use rehome_files::follows_csv;
use rehome_model::{AccountRef, Follow, Handle};

const HEADER: &str = "Account address,Show boosts,Notify on new posts,Languages\n";

fn follow(handle: &str, languages: &[&str]) -> Follow {
    let account =
        AccountRef { handle: Handle::parse(handle), url: "https://example.org/1".into(), name: "=1+1".into() };
    Follow { languages: languages.iter().map(ToString::to_string).collect(), ..Follow::of(account) }
}

#[test]
fn has_mastodons_columns_and_only_follows_with_a_handle() {
    let quiet = Follow { boosts: false, notify: true, ..follow("cy@example.org", &[]) };
    let csv = follows_csv(&[follow("bo@example.org", &["en", "pt-BR"]), follow("", &[]), quiet]);
    assert_eq!(csv, format!("{HEADER}bo@example.org,true,false,\"en, pt-BR\"\ncy@example.org,false,true,\n"));
    assert_eq!(follows_csv(&[]), HEADER);
}

#[test]
fn no_cell_starts_a_formula() {
    let languages = ["=1+1", "@SUM(A1)", "-de", "en;=1", "en\n=1", "fr"];
    let csv = follows_csv(&[follow("-1+1@example.org", &languages), follow("+a@example.org", &[])]);
    assert_eq!(csv, format!("{HEADER} -1+1@example.org,true,false,fr\n +a@example.org,true,false,\n"));
}
