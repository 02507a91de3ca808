/** The scripts of the stand-alone forwarding page, in its own template, with a table that leads to a test's host. */

import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

import { beforeAll, expect, test } from "vitest";

import { Browser } from "./harness/browser.ts";
import { host } from "./harness/host.ts";

const SOURCES = join(import.meta.dirname, "../../crates/files/src/forwarding/page");

let browser: Browser;
let base: string;

beforeAll(async () => {
  const folder = mkdtempSync(join(tmpdir(), "rehome-forwarding-"));
  const server = await host(folder);
  base = server.base;
  const source = (name: string) => readFileSync(join(SOURCES, name), "utf8");
  const parts: Record<string, string> = {
    mark: "<!doctype html>",
    table: JSON.stringify({ base, folders: { "old.example/@wren/": { 1: "new.html" } } }),
    script: source("address.js") + source("forward.js"),
  };
  const page = source("page.html").replace(/\{(\w+)\}/g, (_, name: string) => parts[name] ?? "");
  writeFileSync(join(folder, "index.html"), page);
  writeFileSync(join(folder, "new.html"), "The copy");
  browser = await Browser.start();
  return async () => {
    server.stop();
    await browser.stop();
    rmSync(folder, { recursive: true });
  };
});

test.each([
  "url=https://old.example/@wren/1",
  "redirect_ap_obj=https%3A%2F%2Fold.example%2F%40wren%2F1&from=x",
  "url=http://OLD.example/%40wren/1/?utm_source=x#top",
])("?%s leads to the copy", async (query) => {
  await browser.open(`${base}?${query}`);
  await browser.waitFor("The copy");
  expect(await browser.address()).toBe(`${base}new.html`);
});

test.each(["https://old.example/@wren/2", "https://old.example/@wren/constructor", "javascript:ran=1"])(
  "%s is unknown",
  async (address) => {
    await browser.open(`${base}?url=${address}`);
    await browser.waitFor("does not know the link");
    expect(await browser.address()).toBe(`${base}?url=${address}`);
  },
);
