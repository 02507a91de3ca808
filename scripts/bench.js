/** `npm run bench [NAME…]`: measures each figure beside its baseline. `docs/performance.md` gives the method. */

import { join } from "node:path";

import { BENCHMARKS } from "./lib/needs.js";
import { TARGET } from "./lib/project.js";
import { main, run, say, Stop, succeeds } from "./lib/shell.js";
import { ensureSystem } from "./lib/system.js";

/** Each program in `crates/bench`, and the measurements that it makes. */
const PROGRAMS = {
  limits: ["allowance", "requests", "latency", "idle", "real"],
  scale: ["catalogue", "memory", "video", "review"],
};

const RELEASE = ["--locked", "--release", "--package", "rehome-cli", "--package", "rehome-bench"];

main(() => {
  const all = Object.values(PROGRAMS).flat();
  const wanted = process.argv.length > 2 ? process.argv.slice(2) : all;
  const unknown = wanted.find((name) => !all.includes(name));
  if (unknown) throw new Stop(`There is no measurement called "${unknown}". There are: ${all.join(", ")}.`);

  ensureSystem(BENCHMARKS);
  say("Building for release.");
  run("cargo", ["build", ...RELEASE]);
  console.log("\n| Work | Figure | Target | From |\n|---|---|---|---|");
  const results = Object.entries(PROGRAMS)
    .map(([program, names]) => ({ program, names: names.filter((name) => wanted.includes(name)) }))
    .filter(({ names }) => names.length > 0)
    .map(({ program, names }) => succeeds(join(TARGET, "release", program), names));
  if (results.includes(false)) throw new Stop("A target was missed, or a measurement failed.");
});
