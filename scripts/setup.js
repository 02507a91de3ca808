/** `npm run setup`: installs everything that building and testing need, and does neither. */

import { RUST_TESTS, WINDOW_TESTS } from "./lib/needs.js";
import { ensureInterface, ensureTauriDriver } from "./lib/project.js";
import { main, say } from "./lib/shell.js";
import { ensureSystem } from "./lib/system.js";

main(() => {
  ensureSystem([...new Set([...RUST_TESTS, ...WINDOW_TESTS])]);
  ensureInterface();
  if (process.platform === "linux") ensureTauriDriver();
  say("Ready.");
});
