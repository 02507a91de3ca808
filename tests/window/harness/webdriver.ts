/** As much of the W3C WebDriver protocol as these tests use: <https://www.w3.org/TR/webdriver2/>. */

import { PATIENCE_MILLISECONDS } from "./until.ts";

const ELEMENT_KEY = "element-6066-11e4-a52e-4f735466cecf";

export type Element = Record<typeof ELEMENT_KEY, string>;

export const KEYS = {
  control: "\uE009",
  enter: "\uE007",
  escape: "\uE00C",
  shift: "\uE008",
  space: "\uE00D",
  tab: "\uE004",
};

/** The protocol fixes the shape of each answer, so callers name it and it is not checked. */
async function send<T>(method: string, url: string, body?: object): Promise<T> {
  const signal = AbortSignal.timeout(PATIENCE_MILLISECONDS);
  const response = await fetch(url, { method, signal, body: body ? JSON.stringify(body) : null });
  const { value } = (await response.json()) as { value: T };
  if (!response.ok) throw new Error(`WebDriver refused ${method} ${url}: ${JSON.stringify(value)}`);
  return value;
}

export class Session {
  readonly #url: string;

  private constructor(url: string) {
    this.#url = url;
  }

  static isReady(driver: string): Promise<object> {
    return send("GET", `${driver}/status`);
  }

  static async start(driver: string, capabilities: object): Promise<Session> {
    const request = { capabilities: { alwaysMatch: { ...capabilities, timeouts: { script: PATIENCE_MILLISECONDS } } } };
    const { sessionId } = await send<{ sessionId: string }>("POST", `${driver}/session`, request);
    return new Session(`${driver}/session/${sessionId}`);
  }

  findAll(xpath: string): Promise<Element[]> {
    return send("POST", `${this.#url}/elements`, { using: "xpath", value: xpath });
  }

  async click(element: Element): Promise<void> {
    await send("POST", `${this.#url}/element/${element[ELEMENT_KEY]}/click`, {});
  }

  async clear(element: Element): Promise<void> {
    await send("POST", `${this.#url}/element/${element[ELEMENT_KEY]}/clear`, {});
  }

  async type(element: Element, text: string): Promise<void> {
    await send("POST", `${this.#url}/element/${element[ELEMENT_KEY]}/value`, { text });
  }

  /** Presses keys together, and lets them go. */
  async press(...keys: string[]): Promise<void> {
    const actions = [
      ...keys.map((value) => ({ type: "keyDown", value })),
      ...keys.toReversed().map((value) => ({ type: "keyUp", value })),
    ];
    await send("POST", `${this.#url}/actions`, { actions: [{ type: "key", id: "keyboard", actions }] });
  }

  /** Runs the body of a function in the page. */
  evaluate<T>(script: string, ...args: unknown[]): Promise<T> {
    return send("POST", `${this.#url}/execute/sync`, { script, args });
  }

  /** Waits for a promise in the page. */
  async resolve<T>(expression: string, ...args: unknown[]): Promise<T> {
    const script = `const done = arguments[arguments.length - 1];
      (${expression}).then((value) => done({ value }), (error) => done({ failure: String(error) }));`;
    const answer = await send<{ value: T; failure?: string }>("POST", `${this.#url}/execute/async`, { script, args });
    if (answer.failure !== undefined) throw new Error(answer.failure);
    return answer.value;
  }

  async screenshot(): Promise<Buffer> {
    return Buffer.from(await send<string>("GET", `${this.#url}/screenshot`), "base64");
  }
}
