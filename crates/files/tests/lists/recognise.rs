//! Telling what a list is, and asking when nothing does.

use rehome_files::lists::Sheet;
use rehome_model::ListKind::*;

use crate::{FOLLOWS_HEADER, outline, sheet};

const PEOPLE: &str = "bo@b.example\ncy@c.example\n";
const SERVERS: &str = "b.example\nc.example\n";
const POSTS: &str = "https://b.example/users/bo/statuses/7\nhttps://blog.example/tea\n";
const LISTS: &str = "Tea,bo@b.example\nWork,cy@c.example\n";

#[test]
fn one_kind_left_is_recognised() {
    for (name, text, kind) in [
        ("following_accounts (1).csv", PEOPLE, Follows),
        ("blocks/myFollows.txt", PEOPLE, Follows),
        ("FOLLOWERS.CSV", "Account address\nbo@b.example\n", Followers),
        ("blocking-2024-05-01-10-00-00.csv", PEOPLE, Blocks),
        ("mute-2024-05-01.csv", PEOPLE, Mutes),
        ("blocklist.csv", PEOPLE, Blocks),
        ("blocklist.csv", SERVERS, DomainBlocks),
        ("bookmarks.csv", POSTS, Bookmarks),
        ("likes.csv", POSTS, Favourites),
        ("user-lists-2024.csv", "Tea,bo@b.example,withReplies=false\n", Lists),
        ("data.csv", SERVERS, DomainBlocks),
        ("following.csv", "withReplies=false,bo@b.example\n", Follows),
        ("lists.csv", "1,bo@b.example\n", Lists),
        ("data.csv", LISTS, Lists),
        ("data.csv", "bo@b.example,withReplies=false\n", Follows),
        ("data.csv", "Account address,Show boosts\nbo@b.example,true\n", Follows),
        ("data.csv", "Account address,Hide notifications\nbo@b.example,true\n", Mutes),
        ("data.csv", "People I have blocked\nbo@b.example\n", Blocks),
        ("blocks.csv", "bo@b.example\nb.example\ncy@c.example\n", Blocks),
        ("blocks.csv", "b.example\nbo@b.example\nc.example\n", DomainBlocks),
    ] {
        let sheet = sheet(name, text);
        assert_eq!(sheet.recognise(), Ok(kind), "{name}: {text}");
        assert!(sheet.options().contains(&kind), "{name}: {text}");
    }
}

#[test]
fn where_nothing_tells_it_asks() {
    let names = ["data", "list", "unfollow", "unFollow", "do not follow", "don't follow", "blocked by", "unblock"];
    let more = ["follows and blocks", "follow_requests", "blockchain", "follows me"];
    let by_name = names.into_iter().chain(more).map(|name| (name, PEOPLE));
    for (name, text) in by_name.chain([
        ("data", "Account address\nbo@b.example\n"),
        ("data", "bo@b.example,true\n"),
        ("data", "Export of follow@b.example from May\nbo@b.example\n"),
        ("data", POSTS),
        ("allowlist", SERVERS),
        ("shops", "Tea shop,b.example\nBakery,c.example\n"),
        ("data", "Al,al@b.example\nBo,bo@b.example\nCy,cy@b.example\nDi,di@b.example\n"),
    ]) {
        let question = sheet(&format!("{name}.csv"), text).recognise().expect_err(name);
        assert!(question.starts_with(&format!("Neither the name of {name}.csv nor")), "{question}");
    }
}

#[test]
fn a_disagreement_is_asked_about() {
    let follows = format!("{FOLLOWS_HEADER}\nbo@b.example,true,false,\n");
    assert_eq!(
        sheet("blocks.csv", &follows).recognise().unwrap_err(),
        "The name and the content of blocks.csv disagree: its name suggests people or servers you block, but its \
         column headings suggest people you follow. What does it list?"
    );
    for (name, text) in [
        ("blocks.csv", "bo@b.example,true,false,\n"),
        ("blocks.csv", "bo@b.example,withReplies=true\n"),
        ("following.csv", "Blocked accounts\nbo@b.example\n"),
        ("following.csv", SERVERS),
        ("following.csv", LISTS),
        ("blocked_domains.csv", PEOPLE),
        ("blocked_accounts.csv", SERVERS),
        ("bookmarks.csv", PEOPLE),
        ("lists.csv", PEOPLE),
        ("following.csv", &format!("{follows}Account address,Hide notifications\ncy@c.example,true\n")),
    ] {
        let question = sheet(name, text).recognise().expect_err(text);
        assert!(question.contains(&format!("of {name} disagree")), "{question}");
    }
}

#[test]
fn an_answer_reads_the_column_with_the_accounts() {
    let sheet = sheet("blocks.csv", LISTS);
    assert_eq!(sheet.options(), [Follows, Blocks, Mutes, Followers, Lists, Ignore]);
    assert_eq!(sheet.first_names(1), ["bo@b.example"]);
    assert_eq!(outline(&sheet, Blocks), ["bo@b.example", "cy@c.example"]);
    assert_eq!(sheet.items(Ignore).count(), 0);
}

#[test]
fn an_empty_list_needs_no_question() {
    for (name, text, kind) in [
        ("blocked_accounts.csv", "", Blocks),
        ("data.csv", "\u{feff}\r\n,,\r\n", Ignore),
        ("data.csv", "Account address\n", Ignore),
        ("data.csv", FOLLOWS_HEADER, Follows),
    ] {
        let sheet = sheet(name, text);
        assert_eq!((sheet.len(), sheet.recognise()), (0, Ok(kind)), "{text}");
    }
}

#[test]
fn other_files_are_no_lists() {
    let noise: Vec<u8> = (0..=255).cycle().take(2000).collect();
    for (name, bytes) in [
        ("follows.csv", noise.as_slice()),
        ("follows.csv", &[0; 64]),
        ("follows.csv", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\x01\0\0\0\x01\x08\x06\0\0\0"),
        ("follows.csv", b"<!DOCTYPE html>\n<html><body>Sign in</body></html>\n"),
        ("README.txt", b"Your export\nSee:\nhttps://b.example\n"),
        (
            "notes.txt",
            b"# Your follows\n\nThis is your export.\nKeep it safe.\nQuestions, if any, go to\nbo@b.example\nThanks!\n",
        ),
        ("prices.csv", b"item,price\ntea,1.50\n"),
        ("files.txt", b"avatar.png\nheader.jpg\n"),
    ] {
        assert!(Sheet::parse(name, bytes).is_none(), "{}", String::from_utf8_lossy(bytes));
    }
}
