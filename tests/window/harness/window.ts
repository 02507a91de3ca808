/** Rehome's real window, from its launch to its end. */

import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { createServer, type AddressInfo } from "node:net";
import { join } from "node:path";

import { TAURI_DRIVER } from "../../../scripts/lib/project.js";
import type { Desktop } from "./desktop.ts";
import type { Hands } from "./hands.ts";
import { APP, isRunning } from "./processes.ts";
import { Region } from "./region.ts";
import { until } from "./until.ts";
import { KEYS, Session } from "./webdriver.ts";

const SCREENSHOTS = join(import.meta.dirname, "..", "screenshots");
const BUS_NAME = "org.rehome.rehome.dev.SingleInstance";

export class Window extends Region {
  private constructor(
    session: Session,
    hands: Hands,
    readonly desktop: Desktop,
    readonly pid: number,
  ) {
    super(session, hands, "/html/body");
  }

  static async open(desktop: Desktop, hands: Hands): Promise<Window> {
    const [port, nativePort] = await Promise.all([freePort(), freePort()]);
    desktop.spawn(TAURI_DRIVER, ["--port", String(port), "--native-port", String(nativePort)]).stdout?.resume();
    const driver = `http://127.0.0.1:${port}`;
    await until("tauri-driver", () => Session.isReady(driver));
    const session = await Session.start(driver, { "tauri:options": { application: APP } });
    return new Window(session, hands, desktop, await desktop.ownerOf(BUS_NAME));
  }

  /** Waits for the keyboard's focus to be on something whose words start with these. */
  async hasFocusOn(words: string): Promise<void> {
    const script = 'return document.activeElement === document.body ? "" : document.activeElement.innerText';
    await until(`the focus to be on "${words}"`, async () =>
      (await this.session.evaluate<string>(script)).startsWith(words),
    );
  }

  isAnimated(): Promise<boolean> {
    return this.session.evaluate("return document.getAnimations().length > 0");
  }

  isVisible(): Promise<boolean> {
    return this.session.evaluate('return document.visibilityState === "visible"');
  }

  /** Closes the window with its shortcut, since this desktop draws no title bar to click. */
  async close(): Promise<void> {
    // Rehome may end before the driver has answered.
    await this.session.press(KEYS.control, "w").catch(() => undefined);
  }

  /** Ends Rehome with no chance to tidy up, as a crash or a power cut does. */
  async kill(): Promise<void> {
    process.kill(this.pid, "SIGKILL");
    await this.ended();
  }

  async ended(): Promise<void> {
    await until("Rehome to end", () => !isRunning(this.pid));
  }

  /** Saves a picture of the window in `tests/window/screenshots/`. */
  async capture(name: string): Promise<void> {
    mkdirSync(SCREENSHOTS, { recursive: true });
    writeFileSync(join(SCREENSHOTS, `${name}.png`), await this.session.screenshot());
  }
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}
