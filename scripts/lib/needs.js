/** What Rehome needs from a Linux system, how to tell that it is there, and each distribution's name for it. */

import { existsSync } from "node:fs";

import { isInstalled, output } from "./shell.js";

/** @typedef {"apt-get" | "dnf" | "pacman" | "zypper"} Manager */

/**
 * @typedef {object} Need
 * @property {string} name What it is, for people.
 * @property {() => boolean} isMet
 * @property {Partial<Record<Manager, string>>} packages Names, separated by spaces.
 */

/** @param {string} name */
const library = (name) => () => output("pkg-config", ["--exists", name]) !== undefined;

/** @param {string[]} names */
const programs =
  (...names) =>
  () =>
    names.every(isInstalled);

/** @param {string} name */
const everywhere = (name) => ({ "apt-get": name, dnf: name, pacman: name, zypper: name });

/**
 * For any of the Rust code: SQLite and the TLS library are compiled from C.
 * @type {Need[]}
 */
export const COMPILER = [
  {
    name: "a C compiler",
    isMet: programs("cc"),
    packages: { ...everywhere("gcc"), "apt-get": "build-essential" },
  },
];

/** @type {Need[]} */
export const BENCHMARKS = [
  ...COMPILER,
  { name: "jq, a baseline for parsing", isMet: programs("jq"), packages: everywhere("jq") },
  {
    name: "GNU time, which reads peak memory",
    isMet: () => output("time", ["--version"]) !== undefined,
    packages: everywhere("time"),
  },
  {
    name: "faketime, which speeds up the hours of waiting",
    isMet: programs("faketime"),
    packages: { ...everywhere("libfaketime"), "apt-get": "faketime" },
  },
];

/** @type {Need[]} */
export const WINDOW = [
  ...COMPILER,
  {
    name: "WebKitGTK 4.1, which draws the window",
    isMet: library("webkit2gtk-4.1"),
    packages: {
      "apt-get": "pkg-config libwebkit2gtk-4.1-dev",
      dnf: "pkgconf-pkg-config webkit2gtk4.1-devel",
      pacman: "pkgconf webkit2gtk-4.1",
      zypper: "pkg-config webkit2gtk3-devel",
    },
  },
  {
    name: "AppIndicator, for the tray icon",
    isMet: () => library("ayatana-appindicator3-0.1")() || library("appindicator3-0.1")(),
    packages: {
      "apt-get": "libayatana-appindicator3-dev",
      dnf: "libappindicator-gtk3-devel",
      pacman: "libayatana-appindicator",
      zypper: "libayatana-appindicator3-devel",
    },
  },
  {
    name: "the desktop tools that open the browser and bring sign-in links back",
    isMet: programs("xdg-open", "xdg-mime", "update-desktop-database"),
    packages: everywhere("xdg-utils desktop-file-utils"),
  },
];

/** @type {Need[]} */
export const RUST_TESTS = [
  ...WINDOW,
  {
    name: "nginx, which a test puts before a practice server",
    // Debian keeps it out of an ordinary user's path.
    isMet: () => isInstalled("nginx") || existsSync("/usr/sbin/nginx"),
    packages: everywhere("nginx"),
  },
];

/** @type {Need[]} */
export const SITE_TESTS = [
  ...WINDOW,
  {
    name: "Chromium and its WebDriver",
    isMet: programs("chromedriver"),
    packages: { ...everywhere("chromium"), "apt-get": "chromium chromium-driver", dnf: "chromium chromedriver" },
  },
];

/** @type {Need[]} */
export const WINDOW_TESTS = [
  ...WINDOW,
  { name: "WebKit's WebDriver", isMet: programs("WebKitWebDriver"), packages: { "apt-get": "webkit2gtk-driver" } },
  { name: "a virtual display", isMet: programs("Xvfb"), packages: { "apt-get": "xvfb fonts-dejavu-core" } },
  {
    name: "a session bus",
    isMet: programs("dbus-daemon", "dbus-send", "dbus-monitor"),
    packages: { "apt-get": "dbus" },
  },
  { name: "a stand-in for a tray", isMet: programs("dbus-test-tool"), packages: { "apt-get": "dbus-tests" } },
  { name: "a keyring", isMet: programs("gnome-keyring-daemon"), packages: { "apt-get": "gnome-keyring" } },
  { name: "gio, which delivers links", isMet: programs("gio"), packages: { "apt-get": "libglib2.0-bin" } },
  { name: "xdotool, which answers file dialogs", isMet: programs("xdotool"), packages: { "apt-get": "xdotool" } },
];
