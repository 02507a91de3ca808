//! A whole post, fitted to each sort of destination.

use rehome_model::fit::{FileFate, Surroundings, fit_post};
use rehome_model::text::{Document, words};
use rehome_model::*;

use crate::fields;
use crate::readers::{PLAIN, assert_inert, assert_no_mention, holds_in_order, html_of_markdown};

const CHARACTERS: usize = 300;

/// `html|warning|title|poll option|file description|address`: each is text from a stranger.
pub fn fit(input: &[u8]) {
    let [html, warning, title, option, description, address] = fields(input);
    let filled = |text: &String| Some(text.clone()).filter(|it| !it.is_empty());
    let file = Attachment {
        location: MediaLocation::Missing { reference: String::new() },
        kind: MediaKind::Image,
        description: filled(&description),
        focus: None,
        bytes: 0,
    };
    let visibility = [Visibility::Public, Visibility::Unlisted, Visibility::Followers][input.len() % 3];
    assert_fits(&Post {
        warning: filled(&warning),
        title: filled(&title),
        poll: filled(&option).map(|title| Poll { options: vec![PollOption { title, votes: Some(1) }], voters: None }),
        attachments: vec![file; description.len() % 5],
        quote: filled(&address),
        reply: filled(&address).map(|url| Reply::Other { url }),
        ..Post::new("2020-05-01T10:00:00Z".parse().unwrap(), visibility, html)
    });
}

/// The drafts keep every word and file, stay within the limits, mention nobody and are no more visible.
pub(crate) fn assert_fits(post: &Post) {
    for (posting, markup) in [(Posting::Backdated, Markup::Markdown), (Posting::AsNew, PLAIN)] {
        let surroundings = Surroundings { files: vec![FileFate::Gone], ..Surroundings::default() };
        let drafts = fit_post(post, &destination(posting, markup), &surroundings).drafts;
        let files: Vec<usize> = drafts.iter().flat_map(|draft| &draft.files).map(|file| file.position).collect();
        assert_eq!(files, (1..post.attachments.len()).collect::<Vec<_>>());
        let has_warning = post.warning.as_deref().is_some_and(|it| !words(it).is_empty());
        for draft in &drafts {
            assert!(draft.visibility >= post.visibility);
            assert!(!has_warning || !draft.warning.is_empty(), "a part lost its warning");
            assert!(draft.files.len() <= 2 && draft.files.iter().all(|it| it.description.chars().count() <= 20));
            assert_inert(&draft.html);
            assert_no_mention(&draft.text, markup);
            assert_no_mention(&draft.warning_text, markup);
        }
        if markup == Markup::Markdown {
            let read = |draft: &Draft| {
                assert!(draft.text.chars().count() + draft.warning_text.chars().count() <= CHARACTERS, "{draft:?}");
                let shown = Document::parse(&html_of_markdown(&draft.text)).words();
                // Otherwise reading the copy back would call it damaged.
                assert_eq!(shown, Document::parse(&draft.html).words(), "{:?}", draft.text);
                shown
            };
            assert!(holds_in_order(&drafts.iter().map(read).collect::<String>(), &Document::of_post(post).words()));
        }
    }
}

fn destination(posting: Posting, markup: Markup) -> Capabilities {
    Capabilities {
        posting,
        markup,
        max_characters: CHARACTERS,
        strips_tags: markup == Markup::Markdown,
        media: MediaLimits {
            per_post: 2,
            video_stands_alone: posting == Posting::AsNew,
            types: Vec::new(),
            image_bytes: 0,
            image_pixels: 0,
            video_bytes: 0,
            description_characters: 20,
        },
        profile: ProfileLimits {
            name_characters: 0,
            bio_characters: 0,
            fields: 0,
            field_characters: 0,
            image_bytes: 0,
        },
        domain_blocks: false,
        featured_tags: false,
        filter_actions: Vec::new(),
        max_keyword_characters: None,
        following: FollowAbilities::default(),
        allowances: Allowances::default(),
    }
}
