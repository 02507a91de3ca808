/** `npm run package`: builds this system's installer and the `rehome` command, and leaves both in `dist`. */

import { copyFileSync, mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { WINDOW } from "./lib/needs.js";
import { ensurePackages, TARGET } from "./lib/project.js";
import { main, output, ROOT, run, say, Stop } from "./lib/shell.js";
import { ensureSystem } from "./lib/system.js";

/**
 * Tauri's name for each system's kind of installer, and the installer's extension.
 * @type {Partial<Record<NodeJS.Platform, [string, string]>>}
 */
const INSTALLERS = { linux: ["deb", ".deb"], darwin: ["dmg", ".dmg"], win32: ["nsis", ".exe"] };

const EXTENSION = process.platform === "win32" ? ".exe" : "";
const COMMAND = join(TARGET, "release", `rehome${EXTENSION}`);
/** Where `src-tauri/package.conf.json` looks for what goes in beside the app. */
const STAGE = join(ROOT, "target", "package");
const DIST = join(ROOT, "dist");

/** @param {string} folder */
function makeEmpty(folder) {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
}

function stage() {
  makeEmpty(STAGE);
  run("node", ["scripts/licences.js", "target/package/THIRD-PARTY.txt"]);
  if (process.platform !== "linux") return;
  copyFileSync(COMMAND, join(STAGE, "rehome"));
  mkdirSync(join(STAGE, "completions"));
  for (const shell of ["bash", "fish", "zsh"]) {
    const script = output(COMMAND, ["completions", shell]);
    if (!script) throw new Stop(`The command gave no completions for ${shell}.`);
    writeFileSync(join(STAGE, "completions", shell), `${script}\n`);
  }
}

main(() => {
  const [kind, extension] = INSTALLERS[process.platform] ?? [];
  if (!kind || !extension) throw new Stop(`Rehome has no installer for ${process.platform}.`);
  ensureSystem(WINDOW);
  ensurePackages();

  // Together, so that what they share is compiled once.
  say("Building the app and the command.");
  run("tauri", ["build", "--no-bundle", "--", "--locked", "--package", "rehome-desktop", "--package", "rehome-cli"]);

  say("Making the installer.");
  stage();
  const bundle = join(TARGET, "release", "bundle", kind);
  makeEmpty(bundle);
  run("tauri", ["bundle", "--bundles", kind, "--config", "src-tauri/package.conf.json"]);

  makeEmpty(DIST);
  for (const name of readdirSync(bundle).filter((it) => it.endsWith(extension))) {
    copyFileSync(join(bundle, name), join(DIST, name));
  }
  copyFileSync(COMMAND, join(DIST, `rehome-${process.platform}-${process.arch}${EXTENSION}`));
  say(`In dist: ${readdirSync(DIST).join(", ")}`);
});
