/** What a made-up person downloaded before her server closed. */

import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { writeArchive, type Post } from "./archive.ts";

/** From the oldest, a day apart. */
const POSTS: Omit<Post, "published">[] = [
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

/** Writes them into a folder in `home`, and returns their paths. */
export function writeDownloads(home: string) {
  const folder = join(home, "saved");
  mkdirSync(folder);

  const paths = {
    archive: join(folder, "archive.tar.gz"),
    truncated: join(folder, "half.tar.gz"),
    /** Neither its name nor its rows say what it is. */
    unclear: join(folder, "people.csv"),
    follows: join(folder, "following_accounts.csv"),
  };
  const posts = POSTS.map((post, index) => ({ ...post, published: new Date(Date.UTC(2023, 2, index + 1, 12)) }));
  writeArchive(paths.archive, { name: "Hana Mori", user: "hana", host: "old.example" }, posts);
  const whole = readFileSync(paths.archive);
  writeFileSync(paths.truncated, whole.subarray(0, whole.length / 2));
  writeFileSync(paths.unclear, "spam@loud.example\ntroll@loud.example\n");
  writeFileSync(paths.follows, "Account address,Show boosts\nbo@far.example,true\ncy@near.example,false\n");
  return paths;
}
