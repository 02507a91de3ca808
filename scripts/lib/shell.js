/**
 * Running other programs. The scripts use nothing but Node itself, because they run before any
 * package is installed.
 */

import { spawnSync } from "node:child_process";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** A reason to stop that the person can act on. It is printed without a stack trace. */
export class Stop extends Error {}

/**
 * @param {string} command
 * @param {string[]} args
 * @param {"inherit" | "pipe"} stdio
 * @param {Record<string, string>} env
 */
function spawn(command, args, stdio, env = {}) {
  const PATH = [join(ROOT, "node_modules", ".bin"), process.env.PATH].join(delimiter);
  // On Windows, npm and its packages' commands are batch files, which only a shell can run.
  const shell = process.platform === "win32";
  const options = { cwd: ROOT, env: { ...process.env, PATH, ...env }, shell, stdio, maxBuffer: Infinity };
  return spawnSync(command, args, { ...options, encoding: "utf8" });
}

/**
 * Runs a program in the project's root, and stops the script if it fails.
 * @param {string} command
 * @param {string[]} args
 * @param {Record<string, string>} [env]
 */
export function run(command, args, env) {
  const { status, error } = spawn(command, args, "inherit", env);
  if (error) throw new Stop(`Could not run ${command}: ${error.message}`);
  if (status !== 0) throw new Stop(`This failed: ${[command, ...args].join(" ")}`);
}

/**
 * What a program prints, or undefined if it is missing or fails.
 * @param {string} command
 * @param {string[]} args
 */
export function output(command, args) {
  const { status, stdout } = spawn(command, args, "pipe");
  return status === 0 ? stdout.trim() : undefined;
}

/**
 * Runs a program in the open, and tells whether it succeeded.
 * @param {string} command
 * @param {string[]} args
 */
export const succeeds = (command, args) => spawn(command, args, "inherit").status === 0;

/**
 * Whether a program is on the PATH of a Unix-like system.
 * @param {string} command
 */
export const isInstalled = (command) => output("sh", ["-c", 'command -v "$0"', command]) !== undefined;

/** @param {string} message */
export function say(message) {
  console.error(`\n» ${message}`);
}

/** @param {() => void} script */
export function main(script) {
  try {
    script();
  } catch (error) {
    if (!(error instanceof Stop)) throw error;
    say(error.message);
    process.exitCode = 1;
  }
}
