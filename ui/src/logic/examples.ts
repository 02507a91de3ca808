/** Ordinary values for tests to vary. */

import type { Choices } from "../bindings/Choices";
import type { Counts } from "../bindings/Counts";
import type { FileRow } from "../bindings/FileRow";
import type { FilesCard } from "../bindings/FilesCard";
import type { ItemView } from "../bindings/ItemView";
import type { MoveStatus } from "../bindings/MoveStatus";
import type { Party } from "../bindings/Party";
import type { PostView } from "../bindings/PostView";

export function counts(some: Partial<Omit<Counts, "total">>): Counts {
  const total = Object.values(some).reduce((sum, count) => sum + count, 0);
  return { total, pending: 0, copied: 0, changed: 0, present: 0, kept: 0, failed: 0, undone: 0, ...some };
}

const party = (handle: string): Party => ({ handle, name: "", address: handle, url: null, software: "", avatar: null });

export const status = (some: Partial<MoveStatus>): MoveStatus => ({
  id: "move",
  created: "2026-01-01T00:00:00Z",
  practice: false,
  source: party("ann@old.example"),
  destination: party("ann@new.example"),
  stage: "copying",
  activity: null,
  halt: null,
  refreshing: false,
  wait: null,
  progress: { done: 0, total: null },
  seconds_left: null,
  counts: counts({}),
  collections: [],
  files: { total: 0, saved: 0, gone: 0 },
  verification: null,
  cancel_unlocks: false,
  import_page: null,
  moved_at: null,
  awaits_move: false,
  notices: [],
  folder: "",
  ...some,
});

/** A move to a server that does the importing itself. */
export const pulled = (some: Partial<MoveStatus>): MoveStatus =>
  status({ import_page: "https://new.example/import", ...some });

export const choices = (some: Partial<Choices>): Choices => ({
  posts: "all",
  include: [],
  leave_out: [],
  replies: true,
  reply_links: true,
  followers_only: true,
  profile: "fill",
  blocks: true,
  mutes: true,
  filters: true,
  bookmarks: true,
  tags: true,
  cut_follows: null,
  fetch_missing: false,
  only_in_files: true,
  eye_posts: false,
  ...some,
});

/** A file that was given by itself. */
export const fileRow = (path: string, some: Partial<FileRow> = {}): FileRow => ({
  key: path,
  given: path,
  name: path.replace(/^.*\//, ""),
  holds: "",
  kind: null,
  options: [],
  question: null,
  count: null,
  first_names: [],
  remarks: [],
  ...some,
});

export const filesCard = (files: FileRow[]): FilesCard => ({
  handle: null,
  name: "",
  avatar: null,
  bytes: 0,
  files,
  passed_over: [],
  wants_owner: false,
  abilities: [],
});

export const postItem = (post: Partial<PostView>, item: Partial<ItemView> = {}): ItemView => ({
  id: 1,
  kind: "post",
  source_id: "post",
  outcome: "pending",
  notes: [],
  new_url: null,
  text: "",
  old: {
    published: null,
    visibility: "public",
    html: "",
    warning: null,
    sensitive: false,
    language: null,
    is_reply: false,
    pinned: false,
    files: [],
    ...post,
  },
  new: [],
  completable: false,
  ...item,
});
