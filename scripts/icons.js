/** `npm run icons`: renders `icons/icon.svg` to the formats that the desktops need. */

import { copyFileSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

import { ensurePackages } from "./lib/project.js";
import { main, ROOT, run } from "./lib/shell.js";

// Tauri also renders dozens of sizes for phones and app stores, which Rehome has no use for.
const WANTED = ["32x32.png", "128x128.png", "icon.png", "icon.icns", "icon.ico"];

main(() => {
  ensurePackages();
  const scratch = mkdtempSync(join(tmpdir(), "rehome-icons-"));
  try {
    run("tauri", ["icon", "icons/icon.svg", "--output", scratch]);
    for (const name of WANTED) copyFileSync(join(scratch, name), join(ROOT, "icons", name));
  } finally {
    rmSync(scratch, { recursive: true });
  }
});
