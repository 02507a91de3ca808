/** The servers of `rehome practice`, seen from the server's side through their `/_practice` routes. */

import type { Desktop } from "./desktop.ts";
import { CLI, firstLine } from "./processes.ts";

/** The dialects that have both an old and a new server. */
type Dialect = "mastodon" | "gotosocial" | "emissary";

interface Address {
  role: "old" | "new";
  dialect: Dialect | "lola";
  url: string;
  handle: string;
}

/** The parts of the account that the tests read. Comparing two snapshots covers the rest too. */
export interface Snapshot {
  posts: { id: string; text: string; created_at: string; visibility: string; url: string; media: unknown[] }[];
  follows: { account: string; accepted: boolean }[];
  followers: string[];
  blocks: string[];
  follow_requests: string[];
  lists: { title: string }[];
  aliases: string[];
  moved_to: string | null;
  is_erased: boolean;
}

/** A Move that reached an inbox. It is refused unless its signature and the alias are right. */
export interface MoveRecord {
  follower: string;
  actor: string;
  target: string;
  refusal: string | null;
}

export interface Records {
  writes: { method: string; path: string; status: number }[];
  notifications: unknown[];
  deliveries: unknown[];
  migrations_started: { actor: string; oracle: string }[];
  moves_received: MoveRecord[];
}

/** One approval of the owner's. */
export interface Grant {
  client_id: string;
  revoked: boolean;
  refreshes: number;
  refresh_reuses: number;
}

export interface Fault {
  method: string;
  path: string;
  skip?: number;
  times?: number;
  effect: { kind: "stall_after"; millis: number } | { kind: "status"; status: number; retry_after?: number };
}

export class PracticeServer {
  constructor(
    readonly url: string,
    readonly handle = "",
  ) {}

  readonly snapshot = () => this.#read<Snapshot>("snapshot");
  readonly records = () => this.#read<Records>("records");
  readonly grants = () => this.#read<Grant[]>("grants");
  readonly tokenCount = async () => (await this.#read<{ count: number }>("tokens")).count;
  readonly hasFaultsLeft = async () => (await this.#read<Fault[]>("faults")).length > 0;
  readonly inject = (fault: Fault) => this.#send("POST", "faults", fault);

  readonly revokeTokens = () => this.#send("DELETE", "tokens");
  /** Lets every access token run out, after so many more requests. */
  readonly expireTokens = (after: number) => this.#send("POST", "tokens/expire", { after });
  readonly addPost = (text: string) => this.#send("POST", "posts", { text });
  readonly slowWrites = (milliseconds: number) => this.#send("POST", "switches", { write_latency_ms: milliseconds });

  /** The server doubles as a static web host. */
  readonly addressOfFile = (name: string) => `${this.url}/_practice/files/${name}`;
  readonly hostFile = (name: string, content: object | string) => this.#send("PUT", `files/${name}`, content);

  readonly addFollower = (handle: string) => this.#send("POST", "followers", { handle });
  readonly goOffline = () => this.#send("POST", "switches", { offline: true });
  readonly neighbourhood = async () => new Neighbourhood((await this.#read<{ url: string }>("neighbourhood")).url);

  /** Stands in for adding an app by hand on a LOLA server's own pages. */
  async addApp(redirects: string[]): Promise<{ client_id: string; client_secret: string }> {
    const [headers, body] = [{ "content-type": "application/json" }, JSON.stringify({ redirect_uris: redirects })];
    const response = await fetch(`${this.url}/oauth/register`, { method: "POST", headers, body });
    if (!response.ok) throw new Error(`The app was refused: ${await response.text()}`);
    return (await response.json()) as { client_id: string; client_secret: string };
  }

  /** Deletes a post as its owner would, in another app. */
  async deletePost(id: string): Promise<void> {
    const issued = await this.#send("POST", "tokens", { scopes: "write" });
    const headers = { authorization: `Bearer ${((await issued.json()) as { access_token: string }).access_token}` };
    const response = await fetch(`${this.url}/api/v1/statuses/${id}`, { method: "DELETE", headers });
    if (!response.ok) throw new Error(`The post was not deleted: ${await response.text()}`);
  }

  #read<T>(route: string): Promise<T> {
    return read(this.url, route);
  }

  #send(method: string, route: string, body?: object | string): Promise<Response> {
    return send(this.url, method, route, body);
  }
}

/** The followers' servers. */
export class Neighbourhood {
  constructor(readonly url: string) {}

  readonly setDown = (host: string, down: boolean) => send(this.url, "POST", "hosts", { host, down });
  readonly movesReceived = () => read<MoveRecord[]>(this.url, "records");
}

async function read<T>(server: string, route: string): Promise<T> {
  return (await (await send(server, "GET", route)).json()) as T;
}

/** Sends an object as JSON, and text as a web page. */
async function send(server: string, method: string, route: string, content?: object | string): Promise<Response> {
  const [type, body] =
    typeof content === "string" ? ["text/html", content] : ["application/json", JSON.stringify(content)];
  const response = await fetch(`${server}/_practice/${route}`, { method, headers: { "content-type": type }, body });
  if (!response.ok) throw new Error(`${method} ${route} answered ${response.status}: ${await response.text()}`);
  return response;
}

export type Playground = Record<Address["role"], Record<Dialect, PracticeServer>> & { lola: PracticeServer };

/** Starts the practice servers. They end with the desktop. */
export async function startPlayground(desktop: Desktop): Promise<Playground> {
  const addresses = JSON.parse(await firstLine(desktop.spawn(CLI, ["--json", "practice"]))) as Address[];
  const server = (role: Address["role"], dialect: Address["dialect"]) => {
    const address = addresses.find((it) => it.role === role && it.dialect === dialect);
    if (!address) throw new Error(`There is no ${role} ${dialect} practice server`);
    return new PracticeServer(address.url, address.handle);
  };
  const all = (role: Address["role"]) => ({
    mastodon: server(role, "mastodon"),
    gotosocial: server(role, "gotosocial"),
    emissary: server(role, "emissary"),
  });
  return { lola: server("old", "lola"), old: all("old"), new: all("new") };
}
