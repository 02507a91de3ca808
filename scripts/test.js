/** `npm test`: sets up and runs the suites named on the command line. */

import { RUST_TESTS, SITE_TESTS, WINDOW_TESTS } from "./lib/needs.js";
import { ensureInterface, ensurePackages, ensureTauriDriver } from "./lib/project.js";
import { main, run, say, Stop } from "./lib/shell.js";
import { ensureSystem } from "./lib/system.js";

function buildPrograms() {
  // With the tests as targets too, Cargo picks the features that `cargo test` picked, and reuses its work.
  run("cargo", ["build", "--locked", "--workspace", "--bins", "--tests"]);
}

/** @type {Record<string, () => void>} */
const SUITES = {
  rust() {
    ensureSystem(RUST_TESTS);
    ensureInterface();
    say("Testing the Rust workspace.");
    run("cargo", ["test", "--locked", "--workspace"]);
  },

  ui() {
    ensurePackages();
    say("Testing the interface's logic.");
    run("vitest", ["run", "--config", "ui/vite.config.ts"]);
  },

  site() {
    if (process.platform !== "linux") {
      say("Skipping the tests of the exported site: they install their own browser, which needs Linux.");
      return;
    }
    ensureSystem(SITE_TESTS);
    ensureInterface();
    say("Testing the exported site in a browser.");
    buildPrograms();
    run("vitest", ["run", "--config", "tests/site/vitest.config.ts"]);
  },

  window() {
    if (process.platform !== "linux") {
      say("Skipping the tests of the real window: they make their own desktop, which needs Linux.");
      return;
    }
    ensureSystem(WINDOW_TESTS);
    ensureInterface();
    ensureTauriDriver();
    say("Testing the real window.");
    buildPrograms();
    run("vitest", ["run", "--config", "tests/window/vitest.config.ts"]);
  },
};

main(() => {
  for (const name of process.argv.slice(2)) {
    const suite = SUITES[name];
    if (!suite) throw new Stop(`There is no suite called "${name}". There are: ${Object.keys(SUITES).join(", ")}.`);
    suite();
  }
});
