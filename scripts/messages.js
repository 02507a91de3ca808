/** `npm run messages`: gathers the engine's and the shell's messages into the template that translators start from. */

import { COMPILER } from "./lib/needs.js";
import { main, run } from "./lib/shell.js";
import { ensureSystem } from "./lib/system.js";

main(() => {
  ensureSystem(COMPILER);
  run("cargo", ["test", "--package", "rehome-messages", "--test", "catalogue"], { UPDATE_MESSAGES: "1" });
});
