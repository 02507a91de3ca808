/** `npm run lint`: formatting, lints, types and licences, the quickest first. */

import { WINDOW } from "./lib/needs.js";
import { ensureInterface } from "./lib/project.js";
import { main, output, run, say } from "./lib/shell.js";
import { ensureSystem } from "./lib/system.js";

/** @type {[string, ...string[]][]} */
const CHECKS = [
  ["cargo", "fmt", "--all", "--check"],
  ["prettier", "--check", "--log-level", "warn", "**/*.{css,js,svelte,ts}"],
  ["tsc", "--project", "tsconfig.json"],
  ["tsc", "--project", "ui"],
  ["tsc", "--project", "crates/files/src/forwarding/page"],
  ["tsc", "--project", "crates/files/src/export/site/assets"],
  ["svelte-check", "--workspace", "ui", "--tsconfig", "tsconfig.source.json", "--fail-on-warnings"],
  ["eslint", "--max-warnings", "0", "."],
  ["node", "scripts/licences.js"],
  ["cargo", "clippy", "--locked", "--workspace", "--all-targets", "--", "--deny", "warnings"],
];

main(() => {
  ensureSystem(WINDOW);
  if (["fmt", "clippy"].some((tool) => output("cargo", [tool, "--version"]) === undefined)) {
    say("Installing rustfmt and Clippy.");
    run("rustup", ["component", "add", "rustfmt", "clippy"]);
  }
  ensureInterface();
  for (const [command, ...args] of CHECKS) {
    say([command, ...args].join(" "));
    run(command, args);
  }
});
