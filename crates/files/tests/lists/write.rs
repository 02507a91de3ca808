//! The CSVs that servers import.

use rehome_files::follows_csv;
use rehome_files::lists::csv_files;
use rehome_model::{AccountRef, Follow, Handle, Mute, PostRef, Record};

use crate::{list, person};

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

#[test]
fn writes_the_files_that_have_rows() {
    let by_url = |url: &str| Record::Block(AccountRef { handle: None, url: url.into(), name: String::new() });
    let post = PostRef { uri: "https://b.example/@bo/7".into(), published: None };
    let files = csv_files(&[
        by_url("https://b.example/users/bo"),
        by_url("https://b.example/ap/users/7"),
        Record::Mute(Mute { account: person("cy@c.example"), notifications: false, expires: None }),
        Record::DomainBlock("Bücher.example".into()),
        list("=1+1", &["bo@b.example"]),
        list("'tis", &["bo@b.example"]),
        list("Empty", &[]),
        Record::Bookmark(post.clone()),
        Record::Favourite(post),
        Record::Follower(person("di@d.example")),
    ]);
    let wanted = [
        ("blocked_accounts.csv", "bo@b.example\n"),
        ("muted_accounts.csv", "Account address,Hide notifications\ncy@c.example,false\n"),
        ("blocked_domains.csv", "xn--bcher-kva.example\n"),
        ("lists.csv", "'=1+1,bo@b.example\n'tis,bo@b.example\n"),
        ("bookmarks.csv", "https://b.example/@bo/7\n"),
    ];
    assert_eq!(files, wanted.map(|(name, text)| (name, text.to_owned())));
}
