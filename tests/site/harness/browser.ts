/** Headless Chromium, as wide as a small phone, which reports every request that a page makes. */

import { spawn, type ChildProcess } from "node:child_process";
import { createInterface } from "node:readline";

import { until } from "../../window/harness/until.ts";
import { Session } from "../../window/harness/webdriver.ts";

export const PHONE_WIDTH = 360;

const CAPABILITIES = {
  "goog:loggingPrefs": { browser: "ALL", performance: "ALL" },
  "goog:chromeOptions": {
    mobileEmulation: { deviceMetrics: { width: PHONE_WIDTH, height: 740, pixelRatio: 1, touch: false } },
    args: [
      ...["--headless", "--disable-gpu", "--disable-quic", "--disable-dev-shm-usage", "--no-proxy-server"],
      ...["--disable-background-networking", "--disable-component-update", "--disable-sync", "--no-first-run"],
      // Even a page that fails these tests reaches nobody.
      "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
      // Chromium will not start as root with its sandbox.
      ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []),
    ],
  },
};

interface LogEntry {
  level: string;
  message: string;
}

interface DevToolsEvent {
  message: { method: string; params: { request?: { url: string } } };
}

/** For the commands that `Session` lacks. The protocol fixes the shape of each answer. */
async function send<T>(url: string, body?: object): Promise<T> {
  const response = await fetch(url, body && { method: "POST", body: JSON.stringify(body) });
  const { value } = (await response.json()) as { value: T };
  if (!response.ok) throw new Error(`WebDriver refused ${url}: ${JSON.stringify(value)}`);
  return value;
}

async function addressOf(driver: ChildProcess): Promise<string> {
  if (driver.stdout) {
    for await (const line of createInterface(driver.stdout)) {
      const port = /started successfully on port (\d+)/.exec(line)?.[1];
      if (port) return `http://127.0.0.1:${port}`;
    }
  }
  throw new Error("chromedriver did not start");
}

export class Browser {
  readonly session: Session;
  readonly #driver: ChildProcess;
  readonly #url: string;

  private constructor(driver: ChildProcess, session: Session, url: string) {
    this.#driver = driver;
    this.session = session;
    this.#url = url;
  }

  static async start(): Promise<Browser> {
    const driver = spawn("chromedriver", ["--port=0"], { stdio: ["ignore", "pipe", "ignore"] });
    try {
      const address = await addressOf(driver);
      driver.stdout.resume();
      const session = await Session.start(address, CAPABILITIES);
      const [{ id }] = await send<[{ id: string }]>(`${address}/sessions`);
      return new Browser(driver, session, `${address}/session/${id}`);
    } catch (error) {
      driver.kill();
      throw error;
    }
  }

  async stop(): Promise<void> {
    await fetch(this.#url, { method: "DELETE" }).finally(() => this.#driver.kill());
  }

  /** Loads a page afresh, even if only its fragment differs from the last one's. */
  async open(url: string): Promise<void> {
    await send(`${this.#url}/url`, { url: "about:blank" });
    await send(`${this.#url}/url`, { url });
  }

  async back(): Promise<void> {
    await send(`${this.#url}/back`, {});
  }

  async allowScripts(isAllowed: boolean): Promise<void> {
    const command = { cmd: "Emulation.setScriptExecutionDisabled", params: { value: !isAllowed } };
    await send(`${this.#url}/goog/cdp/execute`, command);
  }

  address(): Promise<string> {
    return send(`${this.#url}/url`);
  }

  /** What a reader can see, which leaves out whatever is folded away. */
  text(selector = "body"): Promise<string> {
    return this.session.evaluate("return document.querySelector(arguments[0]).innerText", selector);
  }

  async waitFor(text: string): Promise<void> {
    await until(`"${text}"`, async () => (await this.text()).includes(text));
  }

  async click(xpath: string): Promise<void> {
    await this.session.click(await this.#find(xpath));
  }

  async type(xpath: string, text: string): Promise<void> {
    await this.session.type(await this.#find(xpath), text);
  }

  /** The addresses asked for since the last call, those that a page's policy refused included. */
  async takeRequests(): Promise<string[]> {
    const events = (await this.#takeLog("performance")).map(({ message }) => JSON.parse(message) as DevToolsEvent);
    return (
      events
        .flatMap(({ message: { method, params } }) =>
          method === "Network.requestWillBeSent" && params.request ? [params.request.url] : [],
        )
        // The browser draws its own controls from these.
        .filter((url) => !/^(data|about|chrome):/.test(url))
    );
  }

  /** The exceptions, failed loads and breaches of a page's policy since the last call. */
  async takeErrors(): Promise<string[]> {
    return (await this.#takeLog("browser")).filter(({ level }) => level === "SEVERE").map(({ message }) => message);
  }

  #takeLog(type: string): Promise<LogEntry[]> {
    return send(`${this.#url}/se/log`, { type });
  }

  #find(xpath: string) {
    return until(xpath, async () => (await this.session.findAll(xpath))[0]);
  }
}
