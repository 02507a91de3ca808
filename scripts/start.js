/** `npm start`: installs what is missing, builds Rehome and opens it. */

import { COMPILER, WINDOW } from "./lib/needs.js";
import { ensureInterface } from "./lib/project.js";
import { main, run, say } from "./lib/shell.js";
import { ensureSystem } from "./lib/system.js";

const hasDisplay = process.platform !== "linux" || [process.env.DISPLAY, process.env.WAYLAND_DISPLAY].some(Boolean);

main(() => {
  if (hasDisplay) {
    ensureSystem(WINDOW);
    ensureInterface();
    say("Building and opening Rehome. The first build takes several minutes.");
    run("cargo", ["run", "--locked", "--package", "rehome-desktop"]);
  } else {
    ensureSystem(COMPILER);
    say("There is no display, so a practice move will run in this terminal. The first build takes a few minutes.");
    run("cargo", ["run", "--locked", "--package", "rehome-cli", "--", "demo"]);
  }
});
