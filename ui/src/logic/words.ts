/** The everyday names of the engine's terms. */

import type { Kind } from "../bindings/Kind";
import type { ListKind } from "../bindings/ListKind";
import type { MediaKind } from "../bindings/MediaKind";
import type { Outcome } from "../bindings/Outcome";
import type { Visibility } from "../bindings/Visibility";

export type Tone = "neutral" | "good" | "caution";

export const KINDS: Record<Kind, string> = {
  profile: "Profile",
  post: "Posts",
  boost: "Boosts",
  favourite: "Favourites",
  bookmark: "Bookmarks",
  follow: "People you follow",
  follower: "Followers",
  block: "Blocked people",
  mute: "Muted people",
  domain_block: "Blocked servers",
  list: "Lists",
  filter: "Filters",
  tag: "Hashtags",
  other: "Other records",
};

/** In the order in which they are offered. */
export const LISTS: Record<ListKind, string> = {
  follows: "People I follow",
  blocks: "People I block",
  mutes: "People I mute",
  followers: "People who follow me",
  domain_blocks: "Servers I block",
  lists: "My lists, and who is on each",
  bookmarks: "Posts I bookmarked",
  favourites: "Posts I favourited",
  ignore: "Something else, or not sure: leave it out",
};

export const OUTCOMES: Record<Outcome, { label: string; tone: Tone }> = {
  pending: { label: "Not copied yet", tone: "neutral" },
  copied: { label: "Copied", tone: "good" },
  changed: { label: "Copied with changes", tone: "good" },
  present: { label: "Already there", tone: "good" },
  kept: { label: "Saved on this computer", tone: "neutral" },
  failed: { label: "Needs a look", tone: "caution" },
  undone: { label: "Removed again", tone: "neutral" },
};

export const AUDIENCES: Record<Visibility, string> = {
  public: "Public",
  unlisted: "Unlisted",
  followers: "Followers only",
  direct: "Direct message",
  restricted: "Limited audience",
};

export const MEDIA: Record<MediaKind, string> = {
  image: "Picture",
  video: "Video",
  audio: "Sound",
  other: "File",
};
