/** The exported site in a real browser, opened from its folder and from a host. */

import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, onTestFinished, test } from "vitest";

import { CLI } from "../window/harness/processes.ts";
import { until } from "../window/harness/until.ts";
import { KEYS } from "../window/harness/webdriver.ts";
import { ACTOR, FILLERS, hostile, PROFILE, writeArchive } from "./harness/archive.ts";
import { Browser, PHONE_WIDTH } from "./harness/browser.ts";
import { host, type Host } from "./harness/host.ts";

const scratch = mkdtempSync(join(tmpdir(), "rehome-site-"));
const sites = join(scratch, "my sites");
let browser: Browser;
let server: Host;

beforeAll(async () => {
  const rehome = (...words: string[]) => execFileSync(CLI, ["--home", join(scratch, "home"), ...words]);
  writeArchive(join(scratch, "archive"));
  rehome("new", "--from", join(scratch, "archive"));
  rehome("export", "site", join(sites, "public"));
  rehome("export", "site", join(sites, "unlisted"), "--unlisted");
  server = await host(sites);
  browser = await Browser.start();
  return async () => {
    server.stop();
    await browser.stop();
  };
});

afterAll(() => {
  rmSync(scratch, { recursive: true });
});

describe.each(["a folder", "a host"])("from %s", (place) => {
  let base: string;
  const choose = (site: string) => {
    base = place === "a host" ? `${server.base}${site}/` : `${pathToFileURL(join(sites, site)).href}/`;
  };
  const open = (page: string) => browser.open(base + page);
  const evaluate = <T>(script: string) => browser.session.evaluate<T>(script);
  const unfold = () => evaluate(`for (const fold of document.querySelectorAll("details")) fold.open = true`);

  async function follow(query: string, page = "forward.html"): Promise<void> {
    await open(`${page}?${query}`);
    await until("an answer", async () => {
      const isAnswered = `!document.querySelector("#answer") && !location.search`;
      return evaluate<boolean>(`return ${isAnswered} && document.readyState === "complete"
        || !!document.querySelector("#unknown:not([hidden])")`);
    });
  }

  const openPost = (name: string) => follow(`url=${PROFILE}/${name}`);

  async function search(query: string): Promise<string> {
    await open(`search.html#${new URLSearchParams({ q: query }).toString()}`);
    return until("the search to end", async () => /.* found/.exec(await browser.text("#status"))?.[0]);
  }

  /** Opens and unfolds a page of each kind. */
  async function tour(post: string, tag: string, query: string, check: () => Promise<void>): Promise<void> {
    const openTag = () => open("tags.html").then(() => browser.click(`//main//a[contains(., "#${tag}")]`));
    const pages = ["index.html", "pages/2.html", "archive.html", "months/2020-02.html", "tags.html", "forward.html"];
    for (const visit of [
      ...pages.map((page) => () => open(page)),
      openTag,
      () => openPost(post),
      () => search(query),
    ]) {
      await visit();
      await unfold();
      await check();
    }
  }

  beforeEach(() => {
    choose("public");
  });

  // So every test is also one that nothing is asked of anyone else, and that the policy blocks nothing of the site's.
  afterEach(async () => {
    const [requests, errors] = [await browser.takeRequests(), await browser.takeErrors()];
    expect(requests).not.toEqual([]);
    expect(requests.filter((url) => !url.startsWith(base))).toEqual([]);
    expect(errors).toEqual([]);
  });

  test("hostile text stays text and runs nothing", async () => {
    await tour("hostile", "tag", hostile("body"), async () => {
      const found = await evaluate(`return {
        ran: "ran" in window,
        elements: document.body.querySelectorAll("script, style, iframe, svg, [style], img:not([src*='media/'])").length,
        handlers: [...document.querySelectorAll("*")].flatMap((it) => it.getAttributeNames()).filter((it) => /^on/.test(it)),
        links: [...document.links].map((link) => link.href).filter((href) => !/^(https?|file):/.test(href)),
      }`);
      expect(found).toEqual({ ran: false, elements: 0, handlers: [], links: [] });
    });
    expect(await evaluate("return document.querySelector('#query').value")).toBe(hostile("body"));
    for (const field of ["warning", "body", "tag", "option", "alt"]) {
      expect(await browser.text("#results")).toContain(hostile(field));
    }

    await open("index.html");
    await unfold();
    const text = await browser.text();
    for (const field of ["name", "bio", "label", "value", "warning", "body", "tag", "option", "alt"]) {
      expect(text).toContain(hostile(field));
    }
    expect(await evaluate("return [document.title, document.querySelector('article img').alt]")).toEqual([
      hostile("name"),
      hostile("alt"),
    ]);
  });

  test("the policy would stop a script or a remote picture that got in", async () => {
    await open("index.html");
    await evaluate(`window.refused = [];
      document.addEventListener("securitypolicyviolation", (event) => refused.push(event.effectiveDirective));
      document.body.append(Object.assign(document.createElement("script"), { textContent: "ran = 1" }));
      document.body.append(Object.assign(new Image(), { src: "https://else.example/pixel.png" }));`);
    await until("both refusals", () => evaluate("return refused.length === 2"));
    expect(await evaluate("return ['ran' in window, ...refused.sort()]")).toEqual([
      false,
      "img-src",
      "script-src-elem",
    ]);
    expect(await browser.takeErrors()).not.toEqual([]);
    await browser.takeRequests();
    await open("index.html");
  });

  test("no page is wider than a phone", async () => {
    await tour("long", "WWW", "www", async () => {
      const widths = await evaluate(`return [
        document.documentElement.scrollWidth,
        [...document.querySelectorAll(".words")].filter((words) => words.scrollWidth > words.clientWidth).length,
      ]`);
      expect(widths, await browser.address()).toEqual([PHONE_WIDTH, 0]);
    });
  });

  test("warnings, sensitive pictures and descriptions unfold without scripts", async () => {
    await browser.allowScripts(false);
    onTestFinished(() => browser.allowScripts(true));
    await open("index.html");
    expect(await browser.text()).not.toContain("butler");
    await browser.type("//summary[contains(., 'Film ending')]", KEYS.enter);
    await browser.waitFor("The butler did it");

    const spider = `document.querySelector("img[alt='A large spider']")`;
    expect(await evaluate(`return ${spider}.checkVisibility()`)).toBe(false);
    await browser.click("//article[contains(., 'Look closely')]//summary");
    await until("the picture", () => evaluate(`return ${spider}.checkVisibility() && ${spider}.naturalWidth`));
    expect(await browser.text()).not.toContain("A large spider");
    await browser.click("//article[contains(., 'Look closely')]//figcaption//summary");
    await browser.waitFor("A large spider");
  });

  test("search finds every word in any script, case or width", async () => {
    for (const [query, marked] of [
      ["公园", ["公园"]],
      ["散步\u3000天气", ["天气", "散步"]],
      ["ガラス 東京", ["東京", "ｶﾞﾗｽ"]],
      ["STRASSE ｃａｆé", ["Straße", "Cafe\u0301"]],
    ] as const) {
      expect(await search(query)).toBe("1 post found");
      expect(await evaluate("return [...document.querySelectorAll('mark')].map((it) => it.innerText)")).toEqual(marked);
    }
    expect(await search("公园 東京")).toBe("No posts found");
    expect(await search("said")).toBe("No posts found");
  });

  test("search covers warnings and descriptions, and keeps them folded", async () => {
    for (const [query, secret] of [
      ["ending butler", "butler"],
      ["spider", "spider"],
    ] as const) {
      expect(await search(query)).toBe("1 post found");
      expect(await browser.text("#results")).not.toContain(secret);
      await browser.click("//summary");
      expect(await browser.text("#results")).toContain(secret);
    }
  });

  test("search reads every shard as one types, and is still there after Back", async () => {
    await open("search.html");
    await browser.type("//input", "filler rain");
    await browser.waitFor(`${FILLERS.toLocaleString("en")} posts found`);
    await browser.click("//button");
    await browser.click("(//article)[41]//a");
    await until("the post", async () => (await browser.address()).includes("/posts/"));
    expect(await browser.text()).toContain(`Filler number ${FILLERS - 41}.`);
    await browser.back();
    await browser.waitFor(`${FILLERS.toLocaleString("en")} posts found`);
  });

  test("an old address leads to its page", async () => {
    for (const page of ["forward.html", "index.html"]) {
      for (const [query, text] of [
        [`url=${ACTOR}/statuses/chinese`, "今天天气"],
        [`redirect_ap_obj=${encodeURIComponent(`${PROFILE}/filler7`)}&from=x`, "Filler number 7."],
        ["a=b&url=http://OLD.example/%40wren/filler8/?utm_source=x#top", "Filler number 8."],
        ["url=urn%3Aexample%3Awren%3A1", "Named by a URN"],
      ] as const) {
        await follow(query, page);
        expect(await browser.address()).toContain(`${base}posts/`);
        expect(await browser.text("main")).toContain(text);
      }
      for (const profile of [PROFILE, ACTOR]) {
        await follow(`url=${profile}`, page);
        expect(await browser.address()).toBe(`${base}index.html`);
      }
    }
  });

  test("any other address is unknown, and leads nowhere", async () => {
    const others = ["https://else.example/", "//else.example", "javascript:ran=1", "__proto__", "%", hostile("query")];
    for (const address of [`${PROFILE}/private`, `${PROFILE}/unlisted`, ...others]) {
      await follow(`url=${address}`, "index.html");
      expect(await browser.address()).toContain(`${base}forward.html`);
      expect(await browser.text()).toContain("does not know the link");
    }
  });

  test("a post's page opens at that post, however far down its thread", async () => {
    await openPost("second");
    expect(await browser.text()).toContain("The thread begins");
    const isInView = "return document.querySelector('li[aria-current]').getBoundingClientRect().top < innerHeight";
    await until("the post to be in view", () => evaluate(isInView));
    expect(await browser.text("li[aria-current]")).toContain("The thread goes on");
  });

  test("unlisted posts are there when asked for, and private ones still are not", async () => {
    choose("unlisted");
    expect(await search("said")).toBe("1 post found");
    await openPost("unlisted");
    expect(await browser.text()).toContain("Said quietly");
  });
});
