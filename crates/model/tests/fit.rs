//! What becomes of a post, a profile and a filter on each sort of destination.
#![allow(clippy::unwrap_used)]

mod support;

use jiff::Timestamp;
use proptest::prelude::*;
use rehome_model::fit::{Body, FileFate, FittedPost, Surroundings, fit_filter, fit_post, fit_profile};
use rehome_model::text::{self, Document};
use rehome_model::*;
use support::{any_html, seeded};

fn backdating() -> Capabilities {
    Capabilities {
        posting: Posting::Backdated,
        markup: Markup::Markdown,
        max_characters: 500,
        strips_tags: true,
        media: MediaLimits {
            per_post: 2,
            video_stands_alone: false,
            types: Vec::new(),
            image_bytes: 1000,
            image_pixels: 1000,
            video_bytes: 1000,
            description_characters: 20,
        },
        profile: ProfileLimits {
            name_characters: 10,
            bio_characters: 50,
            fields: 1,
            field_characters: 20,
            image_bytes: 1000,
        },
        domain_blocks: false,
        featured_tags: false,
        filter_actions: vec!["warn".into(), "hide".into()],
        max_keyword_characters: Some(5),
        following: FollowAbilities::default(),
        allowances: Allowances::default(),
    }
}

fn posting_as_new() -> Capabilities {
    let mut capabilities =
        Capabilities { posting: Posting::AsNew, markup: Markup::Plain { url_length: 23 }, ..backdating() };
    capabilities.media.video_stands_alone = true;
    capabilities
}

fn date() -> Timestamp {
    "2019-05-01T10:00:00Z".parse().unwrap()
}

fn post(html: &str) -> Post {
    Post::new(date(), Visibility::Public, html)
}

fn file(kind: MediaKind, description: &str) -> Attachment {
    let location = MediaLocation::Missing { reference: String::new() };
    Attachment { location, kind, description: Some(description.into()), focus: None, bytes: 1 }
}

fn fit(post: &Post) -> FittedPost {
    fit_post(post, &backdating(), &Surroundings::default())
}

fn codes(notes: &[Note]) -> Vec<NoteCode> {
    notes.iter().map(|note| note.code).collect()
}

fn shown(draft: &Draft) -> String {
    Document::parse(&draft.html).plain_text()
}

fn kept(post: Post, destination: &Capabilities, settings: &[(&str, &str)]) -> Option<NoteCode> {
    let mut choices = Choices::default_for(Some(destination.posting));
    settings.iter().for_each(|(key, value)| choices.set(key, value).unwrap());
    let now = "2026-01-01T00:00:00Z".parse().unwrap();
    Body::default().reason_to_keep(
        &SourceId::new("id"),
        &Record::Post(Box::new(post)),
        Some(destination),
        &choices,
        now,
    )
}

#[test]
fn an_ordinary_post_is_copied_without_a_note() {
    let fitted = fit(&Post { language: Some("zhCn".into()), warning: Some("a *b*".into()), ..post("<p>Tea</p>") });
    let [draft] = fitted.drafts.as_slice() else { panic!("{fitted:?}") };
    assert_eq!((draft.text.as_str(), draft.warning_text.as_str()), ("Tea", r"a \*b\*"));
    assert_eq!((draft.published, draft.language.as_deref()), (Some(date()), Some("zh-CN")));
    assert_eq!(fitted.notes, []);
}

#[test]
fn a_warning_is_sent_without_the_sign_that_would_cut_it_short() {
    let fitted = fit(&Post { warning: Some("a > b <c".into()), ..post("Tea") });
    assert_eq!(fitted.drafts[0].warning_text, r"a ＞ b \<c");
    assert_eq!(codes(&fitted.notes), [NoteCode::WarningSign]);
}

#[test]
fn no_choice_publishes_a_direct_or_restricted_post() {
    for (visibility, reason) in [(Visibility::Direct, NoteCode::Direct), (Visibility::Restricted, NoteCode::Restricted)]
    {
        let private = Post { visibility, pinned: true, ..post("secret") };
        assert_eq!(kept(private, &backdating(), &[("posts", "all"), ("include", "id")]), Some(reason));
    }
}

#[test]
fn posting_as_new_is_opt_in_unlisted_and_dated_in_the_text() {
    assert_eq!(kept(post("a"), &posting_as_new(), &[]), Some(NoteCode::NoBackdating));
    assert_eq!(kept(post("a"), &posting_as_new(), &[("posts", "pinned")]), Some(NoteCode::NoBackdating));
    assert_eq!(kept(Post { pinned: true, ..post("a") }, &posting_as_new(), &[("posts", "pinned")]), None);
    assert_eq!(kept(post("a"), &posting_as_new(), &[("include", "id")]), None);
    let draft = &fit_post(&post("a"), &posting_as_new(), &Surroundings::default()).drafts[0];
    assert_eq!(draft.text, "a\n\n(First posted on 2019-05-01)");
    assert_eq!((draft.published, draft.visibility), (None, Visibility::Unlisted));
}

#[test]
fn posts_that_cannot_be_dated_or_are_empty_are_kept() {
    for published in ["1970-01-01T00:00:00Z", "2030-01-01T00:00:00Z"] {
        let undatable = Post { published: published.parse().unwrap(), ..post("a") };
        assert_eq!(kept(undatable, &backdating(), &[]), Some(NoteCode::UnusableDate));
    }
    assert_eq!(kept(post("<p> </p>"), &backdating(), &[]), Some(NoteCode::Empty));
}

#[test]
fn a_reply_to_someone_else_stands_alone_unlisted_and_can_be_switched_off() {
    let reply = Post { reply: Some(Reply::Other { url: "https://b.example/1".into() }), ..post("Yes") };
    let fitted = fit(&reply);
    assert_eq!(shown(&fitted.drafts[0]), "Yes\n\n↩ https://b.example/1");
    assert_eq!(fitted.drafts[0].visibility, Visibility::Unlisted);
    assert_eq!(kept(reply, &backdating(), &[("replies", "no")]), Some(NoteCode::LeftOut));
}

#[test]
fn a_poll_becomes_its_results() {
    let option = |title: &str, votes| PollOption { title: title.into(), votes: Some(votes) };
    let poll = Poll { options: vec![option("Tea", 2), option("Coffee", 1)], voters: None };
    let fitted = fit(&Post { poll: Some(poll), ..post("Which?") });
    assert_eq!(shown(&fitted.drafts[0]), "Which?\n\nPoll (3 voters):\n\nTea: 67% (2 votes)\n\nCoffee: 33% (1 vote)");
}

#[test]
fn links_and_quotes_of_own_posts_point_at_the_copies() {
    let copies = [("https://a.example/1".to_owned(), "https://new.example/9".parse().unwrap())].into();
    let quoting = Post { quote: Some("https://a.example/1".into()), ..post("See") };
    let fitted = fit_post(&quoting, &backdating(), &Surroundings { copies, ..Surroundings::default() });
    assert_eq!(shown(&fitted.drafts[0]), "See\n\nRE: https://new.example/9");
    assert_eq!(codes(&fitted.notes), [NoteCode::QuoteAsLink, NoteCode::LinksToCopies]);
}

#[test]
fn too_many_files_continue_as_a_thread_and_a_video_may_need_its_own_post() {
    let attachments = [MediaKind::Image, MediaKind::Video, MediaKind::Image].map(|kind| file(kind, "")).into();
    let post = Post { attachments, ..post("Look") };
    let sizes = |fitted: FittedPost| fitted.drafts.iter().map(|draft| draft.files.len()).collect::<Vec<_>>();
    assert_eq!(sizes(fit(&post)), [2, 1]);
    assert_eq!(shown(&fit(&post).drafts[1]), "(2/2)");
    assert_eq!(sizes(fit_post(&post, &posting_as_new(), &Surroundings::default())), [1, 1, 1]);
}

#[test]
fn descriptions_are_never_lost() {
    let attachments = vec![file(MediaKind::Image, "A heron"), file(MediaKind::Image, "A very long description indeed")];
    let surroundings = Surroundings { files: vec![FileFate::Gone], ..Surroundings::default() };
    let fitted = fit_post(&Post { attachments, ..post("") }, &backdating(), &surroundings);
    let wanted = "[Picture that could not be copied: A heron]\n\n[Picture: A very long description indeed]";
    assert_eq!(shown(&fitted.drafts[0]), wanted);
    assert_eq!(fitted.drafts[0].files[0].description, "A very long descrip…");
    assert_eq!(codes(&fitted.notes), [NoteCode::FileGone, NoteCode::LongDescription]);
}

#[test]
fn a_filled_in_profile_is_overwritten_only_by_choice() {
    let old = Profile { name: "Wren of the Harbour".into(), bio: "Old bio".into(), ..Profile::default() };
    let profile = Profile { name: "wren".into(), bio: "New bio".into(), ..Profile::default() };
    let new = RemoteAccount {
        id: RemoteId::new("1"),
        handle: Handle::parse("wren@new.example").unwrap(),
        url: String::new(),
        profile,
    };
    let name = ProfileSetting::Name("Wren of t…".into());

    let filled = fit_profile(&old, &new, &backdating(), ProfileChoice::Fill);
    assert_eq!(filled.settings, std::slice::from_ref(&name));
    assert_eq!(codes(&filled.notes), [NoteCode::ProfileKept, NoteCode::ProfileShortened]);
    let overwritten = fit_profile(&old, &new, &backdating(), ProfileChoice::Overwrite);
    assert_eq!(overwritten.settings, [name, ProfileSetting::Bio("Old bio".into())]);
}

#[test]
fn a_filter_loses_only_what_the_destination_cannot_take() {
    let keywords = ["short", "far too long"].map(|it| FilterKeyword { keyword: it.into(), whole_word: true }).into();
    let filter =
        Filter { title: "f".into(), contexts: vec![], action: "blur".into(), expires: None, keywords, single_posts: 0 };
    let (fitted, notes) = fit_filter(&filter, &backdating());
    assert_eq!((fitted.keywords.as_slice(), fitted.action.as_str()), (&filter.keywords[..1], "warn"));
    assert_eq!(codes(&notes), [NoteCode::FilterTrimmed]);
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn drafts_keep_every_word_fit_the_limits_and_are_no_more_visible(
        html in any_html(),
        warning in "[ -=?-~]{0,400}",
        visibility in prop::sample::select(vec![Visibility::Public, Visibility::Unlisted, Visibility::Followers]),
        files in 0_usize..6,
    ) {
        let attachments = vec![file(MediaKind::Image, "alt"); files];
        let original = Post { warning: Some(warning.clone()), visibility, attachments, ..post(&html.repeat(3)) };
        let fitted = fit(&original);
        let words: String = fitted.drafts.iter().map(Draft::words).collect();
        prop_assert!(words.contains(&Document::of_post(&original).words()));
        prop_assert!(words.starts_with(&text::words(&warning)) || text::words(&fitted.drafts[0].warning) == text::words(&warning));
        prop_assert_eq!(fitted.drafts.iter().map(|draft| draft.files.len()).sum::<usize>(), files);
        for draft in &fitted.drafts {
            prop_assert!(draft.visibility >= visibility);
            prop_assert!(draft.text.chars().count() + draft.warning_text.chars().count() <= 500);
        }
    }
}
