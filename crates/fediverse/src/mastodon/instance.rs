//! A server's description of itself, and the capabilities that follow from it.

use rehome_model::{
    Allowance, Allowances, Capabilities, FollowAbilities, Markup, MediaLimits, Posting, ProfileLimits, ascii_host,
};
use serde::Deserialize;
use serde_json::Value;

use super::statuses::{GOTOSOCIAL_PAGE, MASTODON_PAGE};
use crate::{Dialect, Server};

const MIB: u64 = 1024 * 1024;

#[derive(Debug, Deserialize)]
pub(crate) struct Instance {
    pub version: String,
    account_domain: Option<String>,
    domain: Option<String>,
    uri: Option<String>,
    /// Akkoma's and Pleroma's name for the length of a post.
    max_toot_chars: Option<u64>,
    /// Servers agree so little on its shape that each limit is looked up by itself.
    #[serde(default)]
    configuration: Value,
}

impl Instance {
    /// Where to ask, best first.
    pub const PATHS: [&str; 2] = ["/api/v2/instance", "/api/v1/instance"];

    pub fn handle_host(&self) -> Option<String> {
        let names = [&self.account_domain, &self.domain, &self.uri].into_iter().flatten();
        names.map(|name| name.rsplit("://").next().unwrap_or(name).trim_end_matches('/')).find_map(ascii_host)
    }

    /// The limits that the server states, and its software's defaults for the rest.
    /// `requests` is the size of its general rate limit, if its answers show one, and `clock_lead`
    /// the seconds by which its clock is ahead.
    pub(super) fn capabilities(&self, server: &Server, requests: Option<u64>, clock_lead: i64) -> Capabilities {
        let stated = |path: &str| self.configuration.pointer(path).and_then(Value::as_u64);
        let bytes = |path: &str, usual: u64| stated(path).filter(|&it| it > 0).unwrap_or(usual);
        let count = |path: &str, usual: u64| usize::try_from(bytes(path, usual)).unwrap_or(usize::MAX);
        let gotosocial = server.dialect == Dialect::GoToSocial;
        let mastodon = |version| server.is_at_least(Dialect::Mastodon, version);
        let image_bytes = bytes("/media_attachments/image_size_limit", 16 * MIB);
        let types = self.configuration.pointer("/media_attachments/supported_mime_types").and_then(Value::as_array);
        let blurs = mastodon((4, 4)) || server.is_at_least(Dialect::GoToSocial, (0, 20));
        // GoToSocial checks the length of neither; these are generous bounds.
        let (name, bio) = if gotosocial { (100, 5000) } else { (if mastodon((4, 6)) { 40 } else { 30 }, 500) };
        let offset = (server.dialect == Dialect::Mastodon).then_some(clock_lead);
        let on_mastodon = |limit, seconds| {
            requests.filter(|_| server.dialect == Dialect::Mastodon).map(|_| Allowance {
                requests: limit,
                seconds,
                offset,
            })
        };
        Capabilities {
            posting: server.posting().unwrap_or(Posting::AsNew),
            markup: match gotosocial {
                true => Markup::Markdown,
                false => Markup::Plain { url_length: count("/statuses/characters_reserved_per_url", 23).min(1000) },
            },
            max_characters: count("/statuses/max_characters", self.max_toot_chars.filter(|&it| it > 0).unwrap_or(500)),
            strips_tags: gotosocial,
            media: MediaLimits {
                per_post: count("/statuses/max_media_attachments", 4),
                video_stands_alone: !gotosocial,
                types: types.into_iter().flatten().filter_map(Value::as_str).map(str::to_owned).collect(),
                image_bytes,
                image_pixels: bytes("/media_attachments/image_matrix_limit", 33_177_600),
                video_bytes: bytes("/media_attachments/video_size_limit", 99 * MIB),
                description_characters: count("/media_attachments/description_limit", 1500),
            },
            profile: ProfileLimits {
                name_characters: count("/accounts/max_display_name_length", name),
                bio_characters: count("/accounts/max_note_length", bio),
                fields: count("/accounts/max_profile_fields", 4),
                field_characters: count("/accounts/profile_field_value_limit", 255),
                // Mastodon takes 8 MiB from 4.4 only if built with libvips, and does not say.
                image_bytes: if gotosocial { image_bytes } else { 2 * MIB - 1 },
            },
            domain_blocks: server.has_domain_blocks(),
            featured_tags: server.has_featured_tags(),
            filter_actions: ["warn", "hide"].into_iter().chain(blurs.then_some("blur")).map(str::to_owned).collect(),
            max_keyword_characters: gotosocial.then_some(40),
            following: FollowAbilities {
                tags: mastodon((4, 0)) || server.is_at_least(Dialect::GoToSocial, (0, 17)),
                endorsements: server.dialect == Dialect::Mastodon,
                languages: mastodon((4, 0)),
                lists_take_requests: mastodon((4, 2)),
            },
            allowances: Allowances {
                // Counted by account, so it holds even where an admin has lifted the general limit.
                follows: (server.dialect == Dialect::Mastodon).then_some(Allowance {
                    requests: 400,
                    seconds: 86_400,
                    offset,
                }),
                requests: requests.map(|requests| Allowance { requests, seconds: 300, offset }),
                uploads: on_mastodon(30, 1800),
                posts: on_mastodon(300, 10_800),
                deletions: on_mastodon(30, 1800),
                posts_in_a_page: Some(if gotosocial { GOTOSOCIAL_PAGE } else { MASTODON_PAGE } as u64),
            },
        }
    }
}
