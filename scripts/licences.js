/**
 * Checks that Rehome may ship each of its dependencies, on every system. Given a path, it also
 * writes their notices there, which most of those licences ask to go with a binary.
 */

import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

import parse from "spdx-expression-parse";

import { main, output, ROOT, Stop } from "./lib/shell.js";

/** MPL-2.0 asks only that its own files' source stay available, and Rehome changes none of them. */
const ALLOWED = new Set([
  ...["0BSD", "Apache-2.0", "BSD-2-Clause", "BSD-3-Clause", "CC0-1.0", "CDLA-Permissive-2.0", "ISC", "MIT"],
  ...["MPL-2.0", "Unicode-3.0", "Zlib"],
]);

/** @typedef {{ name: string, version: string, licence: string, folder: string }} Dependency */

/**
 * @param {parse.Info} terms
 * @returns {boolean}
 */
function isAllowed(terms) {
  if ("license" in terms) return ALLOWED.has(terms.license);
  const sides = [terms.left, terms.right];
  return terms.conjunction === "or" ? sides.some(isAllowed) : sides.every(isAllowed);
}

/** @param {Dependency} dependency */
function mayShip({ licence }) {
  try {
    // Older crates write "MIT/Apache-2.0".
    return isAllowed(parse(licence.replaceAll("/", " OR ")));
  } catch {
    return false;
  }
}

/**
 * @param {string} text
 * @returns {unknown}
 */
const fromJson = (text) => JSON.parse(text);

/** @returns {Dependency[]} */
function crates() {
  const text = output("cargo", ["metadata", "--locked", "--format-version", "1"]);
  if (!text) throw new Stop("This failed: cargo metadata --locked");
  /** @typedef {{ name: string, version: string, license: string | null, source: string | null, manifest_path: string }} Crate */
  const { packages } = /** @type {{ packages: Crate[] }} */ (fromJson(text));
  return packages
    .filter(({ source }) => source !== null)
    .map((it) => ({ ...it, licence: it.license ?? "none", folder: dirname(it.manifest_path) }));
}

/** @returns {Dependency[]} */
function npmPackages() {
  /** @typedef {{ version: string, license?: string, dev?: boolean, devOptional?: boolean }} Locked */
  const lock = readFileSync(join(ROOT, "package-lock.json"), "utf8");
  const { packages } = /** @type {{ packages: Record<string, Locked> }} */ (fromJson(lock));
  return Object.entries(packages)
    .filter(([path, { dev, devOptional }]) => path && !dev && !devOptional)
    .map(([path, { version, license }]) => {
      return {
        name: path.replace(/.*node_modules\//, ""),
        version,
        licence: license ?? "none",
        folder: join(ROOT, path),
      };
    });
}

/**
 * Many have the very same text, which is given once.
 * @param {Dependency[]} dependencies
 */
function notices(dependencies) {
  /** @type {Map<string, string[]>} */
  const byText = new Map();
  for (const { name, version, licence, folder } of dependencies) {
    const entries = existsSync(folder) ? readdirSync(folder, { withFileTypes: true }) : [];
    const files = entries.filter((it) => it.isFile() && /^(licen[cs]e|copying|copyright|notice)/i.test(it.name));
    const texts = files.map((file) => readFileSync(join(folder, file.name), "utf8").trim());
    for (const text of texts.length > 0 ? texts : ["These name their licence, but carry no text of it."]) {
      byText.set(text, [...(byText.get(text) ?? []), `${name} ${version} (${licence})`]);
    }
  }
  const opening = "Rehome is built with these packages, unchanged. Their source is published under these names.";
  const sections = [...byText].map(([text, names]) => `${names.join("\n")}\n\n${text}`);
  return `${[opening, ...sections].join(`\n\n${"=".repeat(78)}\n`)}\n`;
}

main(() => {
  const dependencies = [...crates(), ...npmPackages()];
  const refused = dependencies.filter((it) => !mayShip(it)).map(({ name, licence }) => `${name} (${licence})`);
  if (refused.length > 0) throw new Stop(`These have a licence that is not on the list: ${refused.join(", ")}.`);
  const [path] = process.argv.slice(2);
  if (path) writeFileSync(path, notices(dependencies));
  console.log(`All ${String(dependencies.length)} dependencies have a licence that is on the list.`);
});
