/** Writes a Mastodon archive for a made-up person. */

import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

const PUBLIC = "https://www.w3.org/ns/activitystreams#Public";
const CONTEXT = "https://www.w3.org/ns/activitystreams";
const PICTURE = join(import.meta.dirname, "..", "..", "..", "icons", "icon.png");

export interface Person {
  name: string;
  user: string;
  host: string;
}

export interface Post {
  text: string;
  published: Date;
  audience?: "public" | "unlisted" | "followers" | "direct";
  warning?: string;
  sensitive?: boolean;
  /** Only `home.png` is in the archive. */
  picture?: "home.png" | "lost.png";
}

function activity(actor: string, post: Post, index: number) {
  const { text, published, audience = "public", warning, sensitive, picture } = post;
  const followers = `${actor}/followers`;
  const audiences = {
    public: { to: [PUBLIC], cc: [followers] },
    unlisted: { to: [followers], cc: [PUBLIC] },
    followers: { to: [followers], cc: [] },
    direct: { to: ["https://far.example/users/bo"], cc: [] },
  };
  const id = `${actor}/statuses/${index + 1}`;
  const shared = { published, ...audiences[audience] };
  const file = { type: "Document", mediaType: "image/png", name: "A drawing in warm colours" };
  const attachment = picture ? [{ ...file, url: `/media_attachments/files/${picture}` }] : [];
  const note = {
    id,
    type: "Note",
    attributedTo: actor,
    content: `<p>${text}</p>`,
    summary: warning,
    sensitive,
    attachment,
  };
  return { id: `${id}/activity`, type: "Create", actor, ...shared, object: { ...note, ...shared } };
}

/** `archive` is the path of a `.tar.gz`, in a scratch folder. */
export function writeArchive(archive: string, { name, user, host }: Person, posts: Post[]): void {
  const folder = mkdtempSync(join(dirname(archive), ".unpacked-"));
  const media = join(folder, "media_attachments", "files");
  mkdirSync(media, { recursive: true });

  const id = `https://${host}/users/${user}`;
  const actor = { id, type: "Person", preferredUsername: user, name, followers: `${id}/followers` };
  const orderedItems = posts.map((post, index) => activity(id, post, index));
  const outbox = { type: "OrderedCollection", totalItems: posts.length, orderedItems };
  writeFileSync(join(folder, "actor.json"), JSON.stringify({ "@context": CONTEXT, ...actor }));
  writeFileSync(join(folder, "outbox.json"), JSON.stringify({ "@context": CONTEXT, ...outbox }));
  copyFileSync(PICTURE, join(media, "home.png"));
  execFileSync("tar", ["--create", "--gzip", "--file", archive, "--directory", folder, "."]);
}
