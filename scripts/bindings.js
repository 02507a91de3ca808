/** `npm run bindings`: writes the engine's types as TypeScript, into `ui/src/bindings/`. */

import { COMPILER } from "./lib/needs.js";
import { main, run } from "./lib/shell.js";
import { ensureSystem } from "./lib/system.js";

main(() => {
  ensureSystem(COMPILER);
  run("cargo", ["test", "--package", "rehome-engine", "--test", "bindings"], { UPDATE_BINDINGS: "1" });
});
