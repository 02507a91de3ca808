/** The steps that bring a checkout up to date. Each does nothing when its result is already there. */

import { existsSync, readdirSync, statSync } from "node:fs";
import { join, resolve } from "node:path";

import { ROOT, run, say } from "./shell.js";

export const TARGET = resolve(ROOT, process.env.CARGO_TARGET_DIR ?? "target");
const TOOLS = join(TARGET, "tools");
export const TAURI_DRIVER = join(TOOLS, "bin", "tauri-driver");

/**
 * When a file, or anything in a folder, last changed.
 * @param {string} path
 * @returns {number}
 */
function lastChanged(path) {
  const stats = statSync(path);
  const children = stats.isDirectory() ? readdirSync(path) : [];
  return Math.max(stats.mtimeMs, ...children.map((child) => lastChanged(join(path, child))));
}

/**
 * @param {string} result
 * @param {string[]} sources
 */
function isFresh(result, sources) {
  const path = join(ROOT, result);
  return existsSync(path) && sources.every((source) => lastChanged(join(ROOT, source)) <= lastChanged(path));
}

export function ensurePackages() {
  if (isFresh("node_modules/.package-lock.json", ["package-lock.json"])) return;
  say("Installing the npm packages.");
  run("npm", ["ci", "--include=dev"]);
}

/** The shell embeds the interface, so this comes before any build of it, and a needless one relinks it. */
export function ensureInterface() {
  ensurePackages();
  const sources = ["ui/src", "ui/index.html", "ui/vite.config.ts", "icons/icon.svg", "package-lock.json"];
  if (isFresh("ui/dist/index.html", sources)) return;
  say("Building the interface.");
  run("vite", ["build", "ui", "--logLevel", "warn"]);
}

export function ensureTauriDriver() {
  if (existsSync(TAURI_DRIVER)) return;
  say("Building tauri-driver, which lets the tests drive the window.");
  run("cargo", ["install", "tauri-driver", "--version", "^2", "--locked", "--debug", "--root", TOOLS]);
}
