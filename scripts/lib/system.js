/** Installs what the system lacks, saying so first. Where it cannot, it says what to install. */

import { isInstalled, output, run, say, Stop } from "./shell.js";

/** @import { Manager, Need } from "./needs.js" */

/** @type {[Manager, string[]][]} */
const INSTALLERS = [
  ["apt-get", ["install", "--yes"]],
  ["dnf", ["install", "--assumeyes"]],
  ["pacman", ["--sync", "--needed", "--noconfirm"]],
  ["zypper", ["--non-interactive", "install"]],
];

/** @param {Need[]} needs What is needed on Linux. macOS and Windows come with a web view. */
export function ensureSystem(needs) {
  if (output("cargo", ["--version"]) === undefined) {
    throw new Stop("Rehome is built with Rust, which was not found. Install it from https://rustup.rs and try again.");
  }
  if (process.platform === "darwin" && output("xcode-select", ["--print-path"]) === undefined) {
    throw new Stop("Apple's command line tools are missing. Run `xcode-select --install` and try again.");
  }
  if (process.platform !== "linux") return;

  const missing = needs.filter((need) => !need.isMet());
  if (missing.length === 0) return;
  install(missing);
  const stillMissing = missing.filter((need) => !need.isMet());
  if (stillMissing.length > 0) throw askFor(stillMissing);
}

/** @param {Need[]} needs */
function install(needs) {
  const installer = INSTALLERS.find(([manager]) => isInstalled(manager));
  if (!installer) throw askFor(needs);
  const [manager, flags] = installer;
  const packages = needs.flatMap((need) => need.packages[manager]?.split(" ") ?? []);
  if (packages.length === 0) throw askFor(needs);

  const command = [manager, ...flags, ...packages];
  const byHand = `Run this as an administrator, then try again:\n\n    ${command.join(" ")}\n`;
  const isRoot = process.getuid?.() === 0;
  say(`This system lacks:\n${listed(needs)}`);
  if (!isRoot && !isInstalled("sudo")) throw new Stop(byHand);
  say(`Installing ${packages.join(", ")}.${isRoot ? "" : " sudo may ask for your password."}`);

  /** @param {string[]} words */
  const asRoot = (words) => {
    const withoutQuestions = ["DEBIAN_FRONTEND=noninteractive", ...words];
    if (isRoot) run("env", withoutQuestions);
    else run("sudo", ["env", ...withoutQuestions]);
  };
  try {
    // A fresh Debian or Ubuntu has no package lists, or ones that name files long since replaced.
    // One broken third-party source fails the update, and need not stop the installation.
    if (manager === "apt-get") asRoot(["sh", "-c", "apt-get update || true"]);
    asRoot(command);
  } catch (cause) {
    throw new Stop(`The packages could not be installed. ${byHand}`, { cause });
  }
}

/** @param {Need[]} needs */
const listed = (needs) =>
  needs.map(({ name, packages }) => `    ${name} (on Debian: ${packages["apt-get"] ?? "?"})`).join("\n");

/** @param {Need[]} needs */
const askFor = (needs) => new Stop(`Please install these with your package manager, then try again:\n${listed(needs)}`);
