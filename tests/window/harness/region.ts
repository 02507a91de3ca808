/** A part of the window, worked as a person would: by the words on the screen. */

import type { Hands } from "./hands.ts";
import { until } from "./until.ts";
import { KEYS, type Element, type Session } from "./webdriver.ts";

/** Each of its actions waits until it is possible. */
export class Region {
  constructor(
    readonly session: Session,
    private readonly hands: Hands,
    private readonly xpath: string,
  ) {}

  /** The part of this one with an accessible label. */
  region(label: string): Region {
    return new Region(this.session, this.hands, `${this.xpath}//*[@aria-label="${label}"]`);
  }

  /** The row of a list that holds some words. */
  row(text: string): Region {
    return new Region(this.session, this.hands, `${this.xpath}//li[contains(normalize-space(), "${text}")]`);
  }

  get dialog(): Region {
    return new Region(this.session, this.hands, `${this.xpath}//dialog[@open]`);
  }

  /** Clicks the button, link, option or tick box whose words or label start with `name`. */
  async click(name: string): Promise<void> {
    const control = "self::button or self::a or self::label or self::summary or self::option or self::input";
    const named = `starts-with(normalize-space(), "${name}") or @aria-label="${name}"`;
    await this.#use(`"${name}"`, `//*[${control}][${named}][not(@disabled)]`, (it) => this.hands(this.session, it));
  }

  /** Clicks the last button of the first row, which is the row's main action whatever it says. */
  async clickLast(): Promise<void> {
    await this.#use("a row's button", "//li[1]/div[last()]/button[last()]", (it) => this.hands(this.session, it));
  }

  /** Whether the button whose words start with `name` can be pressed now. It must be there. */
  async offers(name: string): Promise<boolean> {
    const xpath = `${this.xpath}//button[starts-with(normalize-space(), "${name}")]`;
    const button = await until(`"${name}"`, async () => (await this.session.findAll(xpath))[0]);
    return this.session.evaluate("return !arguments[0].disabled", button);
  }

  /** Replaces the text of the first field, and presses Enter. */
  async enter(text: string): Promise<void> {
    await this.#use("a text field", '//input[@type="text" or @type="search"]', async (field) => {
      await this.session.clear(field);
      await this.session.type(field, text + KEYS.enter);
    });
  }

  /** Replaces the text of the field whose label starts with `label`. */
  async fill(label: string, text: string): Promise<void> {
    const field = `//label[starts-with(normalize-space(), "${label}")]//input`;
    await this.#use(`"${label}"`, field, async (it) => {
      await this.session.clear(it);
      await this.session.type(it, text);
    });
  }

  /** What is in the first field. */
  async value(): Promise<string> {
    const xpath = `${this.xpath}//*[self::input or self::textarea]`;
    const field = await until("a field", async () => (await this.session.findAll(xpath))[0]);
    return this.session.evaluate("return arguments[0].value", field);
  }

  /** The visible words, with each run of white space as one space. */
  async text(): Promise<string> {
    const element = await until(this.xpath, async () => (await this.session.findAll(this.xpath))[0]);
    return (await this.session.evaluate<string>("return arguments[0].innerText", element)).replace(/\s+/g, " ");
  }

  /** Waits for some words, and returns all the words around them. */
  sees(expected: string | RegExp): Promise<string> {
    return until(`the window to show ${String(expected)}`, async () => {
      const text = await this.text();
      return (typeof expected === "string" ? text.includes(expected) : expected.test(text)) && text;
    });
  }

  /** Waits for Rehome to say that something did not work, and returns its words. */
  alert(): Promise<string> {
    return new Region(this.session, this.hands, `${this.xpath}//*[@role="alert"]`).text();
  }

  /** Waits for some words to be where a screen reader would announce them. */
  async announces(expected: RegExp): Promise<void> {
    const script = 'return [...document.querySelectorAll("[role=status]")].map((it) => it.textContent).join()';
    await until(`${String(expected)} to be announced`, async () => expected.test(await this.session.evaluate(script)));
  }

  /** Waits for a picture here to have loaded. */
  async seesPicture(): Promise<void> {
    await this.#use("a picture", "//img", async (picture) => {
      // Pictures load only when they come into view.
      await this.session.evaluate('arguments[0].scrollIntoView({ block: "center" })', picture);
      const loaded = await this.session.evaluate<boolean>("return arguments[0].naturalWidth > 0", picture);
      if (!loaded) throw new Error("The picture has not loaded");
    });
  }

  async #use(what: string, xpath: string, action: (element: Element) => Promise<void>): Promise<void> {
    await until(`${what} in ${this.xpath}`, async () => {
      const [element] = await this.session.findAll(this.xpath + xpath);
      if (!element) return false;
      await action(element);
      return true;
    });
  }
}
