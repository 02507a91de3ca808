/** The Mastodon archive of a fictional person, whose server put hostile text wherever it could. */

import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";

export const ACTOR = "https://old.example/users/wren";
export const PROFILE = "https://old.example/@wren";

/** Enough of them, and long enough, that the tables for search and for forwarding have several shards. */
export const FILLERS = 1050;

const PUBLIC = "https://www.w3.org/ns/activitystreams#Public";
const FOLLOWERS = `${ACTOR}/followers`;
const PICTURE = "media_attachments/files/1/original/dot.png";
const PNG = "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==";
const LONG_WORD = "W".repeat(150);

/** Text that would set `window.ran` if it became markup. It has no spaces, so that it can be a hashtag. */
export const hostile = (place: string): string =>
  `${place}"'></script><script>ran=1</script><img/src=x/onerror=ran=1><!--`;

const escaped = (text: string) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
const hashtag = (name: string) => `<a class="hashtag" href="https://old.example/tags/x">#${escaped(name)}</a>`;
const picture = (name: string) => ({ type: "Document", mediaType: "image/png", url: `/${PICTURE}`, name });
const poll = (name: string) => ({ type: "Question", oneOf: [{ name, replies: { totalItems: 3 } }], votersCount: 3 });

const HOSTILE_MARKUP = `<script>ran=1</script><img src="https://else.example/pixel.png" onerror="ran=1">
  <a href="javascript:ran=1" onclick="ran=1">a trap</a><iframe src="https://else.example/"></iframe>
  <style>@import "https://else.example/a.css";</style><svg onload="ran=1"></svg>
  <p style="background: url(https://else.example/a.png)" onmouseover="ran=1">styled</p>`;

/** By the last part of their addresses, from the oldest. */
const POSTS: Record<string, object> = {
  ...Object.fromEntries(
    Array.from({ length: FILLERS }, (_, number) => [
      `filler${number}`,
      { content: `<p>Filler number ${number}. ${"More rain today. ".repeat(30)}</p>` },
    ]),
  ),
  chinese: { contentMap: { zhCn: "<p>今天天气很好，我们去公园散步。</p>" } },
  japanese: { contentMap: { ja: `<p>東京でｶﾞﾗｽのコップを買いました ${hashtag("買い物")}</p>` } },
  german: { contentMap: { de: "<p>Die Straße zum Cafe\u0301</p>" } },
  warned: { summary: "Film ending", content: "<p>The butler did it</p>" },
  sensitive: { content: "<p>Look closely</p>", sensitive: true, attachment: [picture("A large spider")] },
  first: { content: `<p>${"The thread begins.<br>".repeat(60)}</p>` },
  second: { content: "<p>The thread goes on</p>", inReplyTo: `${ACTOR}/statuses/first` },
  urn: { id: "urn:example:wren:1", content: "<p>Named by a URN</p>" },
  unlisted: { content: "<p>Said quietly</p>", to: [FOLLOWERS], cc: [PUBLIC] },
  private: { content: "<p>Said to followers</p>", to: [FOLLOWERS] },
  long: {
    ...poll(LONG_WORD),
    summary: LONG_WORD,
    content: `<p>${LONG_WORD} ${hashtag(LONG_WORD)}</p><pre>${LONG_WORD}</pre><ul><li>${LONG_WORD}</li></ul>`,
    inReplyTo: `https://${"w".repeat(60)}.example/1`,
    attachment: [picture(LONG_WORD), picture(LONG_WORD)],
  },
  hostile: {
    ...poll(hostile("option")),
    summary: hostile("warning"),
    content: `<p>${escaped(hostile("body"))} ${hashtag(hostile("tag"))}</p>${HOSTILE_MARKUP}`,
    inReplyTo: "javascript:ran=1",
    quote: "javascript:ran=1",
    attachment: [picture(hostile("alt"))],
  },
};

export function writeArchive(folder: string): void {
  const actor = {
    id: ACTOR,
    url: PROFILE,
    type: "Person",
    preferredUsername: "wren",
    followers: FOLLOWERS,
    name: hostile("name"),
    summary: `<p>${escaped(hostile("bio"))} ${LONG_WORD}</p>${HOSTILE_MARKUP}`,
    attachment: [
      { type: "PropertyValue", name: hostile("label"), value: escaped(hostile("value")) },
      { type: "PropertyValue", name: LONG_WORD, value: `${LONG_WORD} <a href="javascript:ran=1">a trap</a>` },
    ],
  };
  const orderedItems = Object.entries(POSTS).map(([name, fields], hour) => {
    const published = new Date(Date.UTC(2020, 0, 1, hour)).toISOString();
    const usual = { id: `${ACTOR}/statuses/${name}`, url: `${PROFILE}/${name}`, type: "Note", to: [PUBLIC] };
    return { type: "Create", actor: ACTOR, object: { ...usual, attributedTo: ACTOR, published, ...fields } };
  });
  mkdirSync(join(folder, PICTURE, ".."), { recursive: true });
  for (const name of [PICTURE, "avatar.png", "header.png"]) writeFileSync(join(folder, name), PNG, "base64");
  writeFileSync(join(folder, "actor.json"), JSON.stringify(actor));
  writeFileSync(join(folder, "outbox.json"), JSON.stringify({ type: "OrderedCollection", orderedItems }));
}
