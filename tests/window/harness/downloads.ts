/** What a made-up person downloaded before her server closed. */

import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const ACTOR = "https://old.example/users/hana";
const FOLLOWERS = `${ACTOR}/followers`;
const PUBLIC = "https://www.w3.org/ns/activitystreams#Public";
const CONTEXT = "https://www.w3.org/ns/activitystreams";
const PICTURE = join(import.meta.dirname, "..", "..", "..", "icons", "icon.png");

const AUDIENCES = {
  public: { to: [PUBLIC], cc: [FOLLOWERS] },
  unlisted: { to: [FOLLOWERS], cc: [PUBLIC] },
  followers: { to: [FOLLOWERS], cc: [] },
  direct: { to: ["https://far.example/users/bo"], cc: [] },
};

interface Post {
  text: string;
  audience?: keyof typeof AUDIENCES;
  warning?: string;
  /** Only `home.png` is in the archive. */
  picture?: "home.png" | "lost.png";
}

/** From the oldest. */
const POSTS: Post[] = [
  ...Array.from({ length: 20 }, (_, day) => ({ text: `Walk number ${day + 1} along the river.` })),
  { text: "The ferry at dawn.", picture: "lost.png" },
  { text: "A thought that I regret." },
  { text: "A quiet aside.", audience: "unlisted" },
  { text: "今日は東京で桜を見ました。" },
  { text: "The gardener did it.", warning: "How the book ends" },
  { text: "News for friends only.", audience: "followers" },
  { text: "The key is under the flowerpot.", audience: "direct" },
  { text: "I drew our new house.", picture: "home.png" },
];

function activity({ text, audience = "public", warning, picture }: Post, index: number) {
  const id = `${ACTOR}/statuses/${index + 1}`;
  const shared = { published: new Date(Date.UTC(2023, 2, index + 1, 12)).toISOString(), ...AUDIENCES[audience] };
  const file = { type: "Document", mediaType: "image/png", name: "A drawing in warm colours" };
  const attachment = picture ? [{ ...file, url: `/media_attachments/files/${picture}` }] : [];
  const note = { id, type: "Note", attributedTo: ACTOR, content: `<p>${text}</p>`, summary: warning, attachment };
  return { id: `${id}/activity`, type: "Create", actor: ACTOR, ...shared, object: { ...note, ...shared } };
}

/** Writes them into a folder in `home`, and returns their paths. */
export function writeDownloads(home: string) {
  const [folder, unpacked] = [join(home, "saved"), join(home, "unpacked")];
  const media = join(unpacked, "media_attachments", "files");
  for (const path of [folder, media]) mkdirSync(path, { recursive: true });

  const actor = { id: ACTOR, type: "Person", preferredUsername: "hana", name: "Hana Mori", followers: FOLLOWERS };
  const outbox = { type: "OrderedCollection", totalItems: POSTS.length, orderedItems: POSTS.map(activity) };
  writeFileSync(join(unpacked, "actor.json"), JSON.stringify({ "@context": CONTEXT, ...actor }));
  writeFileSync(join(unpacked, "outbox.json"), JSON.stringify({ "@context": CONTEXT, ...outbox }));
  copyFileSync(PICTURE, join(media, "home.png"));

  const paths = {
    archive: join(folder, "archive.tar.gz"),
    truncated: join(folder, "half.tar.gz"),
    /** Neither its name nor its rows say what it is. */
    unclear: join(folder, "people.csv"),
    follows: join(folder, "following_accounts.csv"),
  };
  execFileSync("tar", ["--create", "--gzip", "--file", paths.archive, "--directory", unpacked, "."]);
  const whole = readFileSync(paths.archive);
  writeFileSync(paths.truncated, whole.subarray(0, whole.length / 2));
  writeFileSync(paths.unclear, "spam@loud.example\ntroll@loud.example\n");
  writeFileSync(paths.follows, "Account address,Show boosts\nbo@far.example,true\ncy@near.example,false\n");
  return paths;
}
