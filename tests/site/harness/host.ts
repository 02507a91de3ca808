/** The plainest of static hosts, on loopback: it guesses no extensions, and serves one folder under a path. */

import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";

const PATH = "/people/~wren/";

const TYPES: Record<string, string> = {
  ".html": "text/html",
  ".css": "text/css",
  ".js": "text/javascript",
  ".png": "image/png",
  ".svg": "image/svg+xml",
};

export interface Host {
  /** The folder's address, with a slash at its end. */
  base: string;
  stop: () => void;
}

export async function host(folder: string): Promise<Host> {
  const server = createServer((request, response) => {
    const { pathname } = new URL(request.url ?? "", "http://127.0.0.1");
    const refuse = () => response.writeHead(404).end();
    if (!pathname.startsWith(PATH)) return void refuse();
    const name = pathname.slice(PATH.length) || "index.html";
    const headers = { "content-type": TYPES[extname(name)] ?? "application/octet-stream" };
    readFile(join(folder, name)).then((content) => response.writeHead(200, headers).end(content), refuse);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address() as AddressInfo;
  return { base: `http://127.0.0.1:${port}${PATH}`, stop: () => void server.close() };
}
