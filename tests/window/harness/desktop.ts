/**
 * A private desktop for one test: a virtual display, a session bus, a real keyring and a scratch
 * home. Its "browser" only notes the pages it is asked to open, so that the test can play that part.
 */

import { execFile, spawn, type ChildProcess } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { promisify } from "node:util";

import { firstLine } from "./processes.ts";
import { until } from "./until.ts";

export interface DesktopOptions {
  /** Whether something shows tray icons. By default, nothing does. */
  tray?: boolean;
  /** By default, there is one. */
  keyring?: boolean;
  /** Whether the person has asked for less motion. */
  still?: boolean;
  /** Further variables for every program, such as the certificates of real servers. */
  env?: Record<string, string>;
}

const TRAY = "org.kde.StatusNotifierWatcher";

/** A bus that starts no service by itself, so that the desktop has exactly what the test gave it. */
const BUS_CONFIG = `<busconfig>
  <type>session</type>
  <listen>unix:tmpdir=${tmpdir()}</listen>
  <policy context="default">
    <allow send_destination="*"/><allow receive_sender="*"/><allow own="*"/>
  </policy>
</busconfig>`;

/** For xdotool, since WebDriver cannot reach the system's dialogs. */
const findWindow = (title: string) => ["search", "--onlyvisible", "--name", title];

export class Desktop {
  readonly home = mkdtempSync(join(tmpdir(), "rehome-window-"));
  /** Where Rehome keeps its moves. */
  readonly rehomeHome = join(this.home, "rehome");
  readonly #openedPages = join(this.home, "opened-pages");
  readonly #children: ChildProcess[] = [];
  readonly #env: Record<string, string>;
  #pagesSeen = 0;

  private constructor(env: Record<string, string>) {
    const [bin, runtime] = [join(this.home, "bin"), join(this.home, "run")];
    for (const folder of [bin, runtime, join(this.home, ".config")]) mkdirSync(folder, { mode: 0o700 });
    writeFileSync(join(bin, "xdg-open"), `#!/bin/sh\nprintf '%s\\n' "$1" >> '${this.#openedPages}'\n`, { mode: 0o700 });
    this.#env = {
      PATH: [bin, process.env.PATH].join(delimiter),
      HOME: this.home,
      REHOME_HOME: this.rehomeHome,
      XDG_RUNTIME_DIR: runtime,
      XDG_CURRENT_DESKTOP: "GNOME",
      LANG: "C.UTF-8",
      NO_AT_BRIDGE: "1",
      ...env,
    };
  }

  static async start({ tray = false, keyring = true, still = false, env = {} }: DesktopOptions = {}): Promise<Desktop> {
    const desktop = new Desktop(env);
    if (still) desktop.#switchOffAnimations();
    try {
      await desktop.#startServices(tray, keyring);
    } catch (error) {
      desktop.stop();
      throw error;
    }
    return desktop;
  }

  #switchOffAnimations(): void {
    const folder = join(this.home, ".config", "gtk-3.0");
    mkdirSync(folder);
    writeFileSync(join(folder, "settings.ini"), "[Settings]\ngtk-enable-animations=false\n");
  }

  async #startServices(tray: boolean, keyring: boolean): Promise<void> {
    const display = this.spawn("Xvfb", ["-displayfd", "1", "-screen", "0", "1400x1800x24", "-noreset"]);
    this.#env.DISPLAY = `:${await firstLine(display)}`;

    const busConfig = join(this.home, "bus.conf");
    writeFileSync(busConfig, BUS_CONFIG);
    const bus = this.spawn("dbus-daemon", [`--config-file=${busConfig}`, "--nofork", "--print-address"]);
    this.#env.DBUS_SESSION_BUS_ADDRESS = await firstLine(bus);
    this.#env.DBUS_SYSTEM_BUS_ADDRESS = this.#env.DBUS_SESSION_BUS_ADDRESS;

    if (keyring) {
      this.spawn("gnome-keyring-daemon", ["--foreground", "--unlock", "--components=secrets"]).stdin?.end("practice");
      await until("the keyring", () => this.ownerOf("org.freedesktop.secrets"));
    }
    if (tray) {
      this.spawn("dbus-test-tool", ["echo", `--name=${TRAY}`]);
      await until("the tray", () => this.ownerOf(TRAY));
    }
  }

  /** Starts a program that ends, with everything it started, when the desktop does. */
  spawn(command: string, args: string[]): ChildProcess {
    const errors = process.env.REHOME_TEST_VERBOSE ? "inherit" : "ignore";
    const child = spawn(command, args, { env: this.#env, detached: true, stdio: ["pipe", "pipe", errors] });
    this.#children.push(child);
    return child;
  }

  /** Runs a program on this desktop, and returns what it printed. */
  async run(command: string, args: string[]): Promise<string> {
    return (await promisify(execFile)(command, args, { env: this.#env })).stdout;
  }

  /** The process that holds a name on the session bus. Rejects if none does. */
  async ownerOf(name: string): Promise<number> {
    const question = ["/", "org.freedesktop.DBus.GetConnectionUnixProcessID", `string:${name}`];
    const reply = await this.run("dbus-send", ["--print-reply=literal", "--dest=org.freedesktop.DBus", ...question]);
    return Number(reply.trim().split(" ").at(-1));
  }

  /** Every page that the browser was asked to open. */
  get pagesOpened(): string[] {
    return existsSync(this.#openedPages) ? readFileSync(this.#openedPages, "utf8").split("\n").slice(0, -1) : [];
  }

  /** Waits for the browser to be asked for one more page. */
  async nextPage(): Promise<string> {
    const page = await until("the browser to open", () => this.pagesOpened[this.#pagesSeen]);
    this.#pagesSeen += 1;
    return page;
  }

  /** Goes where a server redirects the browser: to a web address itself, and otherwise through the desktop. */
  async follow(link: string): Promise<void> {
    if (!link.startsWith("http:")) {
      await this.run("gio", ["open", link]);
      return;
    }
    const [address = link, fragment] = link.split("#");
    await (await fetch(address)).text();
    // A fragment never leaves a browser, so the script on Rehome's page posts it.
    if (fragment) await (await fetch(address, { method: "POST", body: fragment })).text();
  }

  async resize(title: string, width: number, height: number): Promise<void> {
    await this.run("xdotool", [...findWindow(title), "windowsize", String(width), String(height)]);
  }

  /** Answers the system's save dialog, and returns what was saved. */
  async saveAs(dialogTitle: string, name: string): Promise<string> {
    const path = join(this.home, name);
    const dialog = await until(dialogTitle, () => this.run("xdotool", findWindow(dialogTitle)));
    await this.run("xdotool", ["windowfocus", "--sync", dialog.trim(), "key", "ctrl+a", "type", path]);
    await this.run("xdotool", ["key", "Return"]);
    return until(`${name} to be saved`, () => readFileSync(path, "utf8"));
  }

  /** Answers the system's open dialog with one file. */
  async choose(dialogTitle: string, path: string): Promise<void> {
    const dialog = await until(dialogTitle, () => this.run("xdotool", findWindow(dialogTitle)));
    await this.run("xdotool", ["windowfocus", "--sync", dialog.trim(), "key", "ctrl+l", "type", path]);
    // The dialog ignores its Open button while it is completing the name.
    await until(`${path} to be taken`, async () => {
      if (!(await this.run("xdotool", findWindow(dialogTitle)).catch(() => ""))) return true;
      await this.run("xdotool", ["key", "alt+o"]);
      return false;
    });
  }

  /** Takes the folder that the system's dialog opens in, which is the home. Returns a file that is then saved. */
  saveInFolder(dialogTitle: string, file: string): Promise<string> {
    // The dialog ignores its Open button until it has read the folder.
    return until(`${file} to be saved`, async () => {
      const path = join(this.home, file);
      if (existsSync(path)) return readFileSync(path, "utf8");
      const dialog = await this.run("xdotool", findWindow(dialogTitle));
      await this.run("xdotool", ["windowfocus", dialog.trim(), "key", "alt+o"]);
      return false;
    });
  }

  stop(): void {
    for (const { pid } of this.#children.toReversed()) {
      try {
        // A negative id names the process group that `detached` made.
        if (pid !== undefined) process.kill(-pid);
      } catch {
        // The whole group has ended already.
      }
    }
    rmSync(this.home, { recursive: true, force: true, maxRetries: 10 });
  }
}
