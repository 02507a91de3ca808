/** The everyday names of the engine's terms. */

import type { Kind } from "../bindings/Kind";
import type { ListKind } from "../bindings/ListKind";
import type { MediaKind } from "../bindings/MediaKind";
import type { Outcome } from "../bindings/Outcome";
import type { Visibility } from "../bindings/Visibility";
import { t } from "../messages";

export type Tone = "neutral" | "good" | "caution";

export const KINDS: Record<Kind, string> = {
  profile: t("terms.profile"),
  post: t("terms.posts"),
  boost: t("terms.boosts"),
  favourite: t("terms.favourites"),
  bookmark: t("terms.bookmarks"),
  follow: t("terms.follows"),
  follower: t("terms.followers"),
  block: t("terms.blocks"),
  mute: t("terms.mutes"),
  domain_block: t("terms.domainBlocks"),
  list: t("terms.lists"),
  filter: t("terms.filters"),
  tag: t("terms.hashtags"),
  other: t("terms.other"),
};

/** In the order in which they are offered. */
export const LISTS: Record<ListKind, string> = {
  follows: t("terms.listOfFollows"),
  blocks: t("terms.listOfBlocks"),
  mutes: t("terms.listOfMutes"),
  followers: t("terms.listOfFollowers"),
  domain_blocks: t("terms.listOfDomainBlocks"),
  lists: t("terms.listOfLists"),
  bookmarks: t("terms.listOfBookmarks"),
  favourites: t("terms.listOfFavourites"),
  ignore: t("terms.listIgnored"),
};

export const OUTCOMES: Record<Outcome, { label: string; tone: Tone }> = {
  pending: { label: t("terms.pending"), tone: "neutral" },
  copied: { label: t("terms.copied"), tone: "good" },
  changed: { label: t("terms.changed"), tone: "good" },
  present: { label: t("terms.present"), tone: "good" },
  kept: { label: t("terms.kept"), tone: "neutral" },
  failed: { label: t("terms.failed"), tone: "caution" },
  undone: { label: t("terms.undone"), tone: "neutral" },
};

export const AUDIENCES: Record<Visibility, string> = {
  public: t("terms.public"),
  unlisted: t("terms.unlisted"),
  followers: t("terms.followersOnly"),
  direct: t("terms.direct"),
  restricted: t("terms.restricted"),
};

export const MEDIA: Record<MediaKind, string> = {
  image: t("terms.image"),
  video: t("terms.video"),
  audio: t("terms.audio"),
  other: t("terms.file"),
};
