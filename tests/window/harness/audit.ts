/** Checks whatever the window shows: axe in both themes, and the layout at 800×600 and at 200% zoom. */

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { setTimeout as sleep } from "node:timers/promises";

import type { AxeResults, RunOptions } from "axe-core";
import { expect } from "vitest";

import { setTheme, SETTLE, setView, SMALL, TALL, USUAL, ZOOMED, type Theme, type View } from "./display.ts";
import type { Window } from "./window.ts";

const AXE = readFileSync(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8");

/** A theme changes only colours, so the second needs only the rules about them. */
const RULES: Record<Theme, RunOptions> = { light: {}, dark: { runOnly: ["color-contrast", "link-in-text-block"] } };

async function violations({ session }: Window, theme: Theme): Promise<string[]> {
  // WebDriver's scripts are outside the page's CSP, which stays as strict as it ships.
  if (!(await session.evaluate<boolean>('return "axe" in window'))) await session.evaluate(AXE);
  const options: RunOptions = { ...RULES[theme], preload: false, resultTypes: ["violations"] };
  const run = `(${SETTLE}, axe.run(arguments[0])).then((results) => results.violations)`;
  const found = await session.resolve<AxeResults["violations"]>(run, options);
  return found.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id} (${theme}): ${html.slice(0, 160)}`));
}

/** Text here may break anywhere, so a lack of room shows as a thin column as often as an overflow. */
const MISFITS = `
  const scope = document.querySelector("dialog[open]") ?? document.body;
  return [...scope.querySelectorAll(":not(.spoken *, .truncate *, svg *)")].flatMap((element) => {
    const { left, right, width, height } = element.getBoundingClientRect();
    const hasText = [...element.childNodes].some((node) => node.nodeType === Node.TEXT_NODE && node.data.trim().length > 9);
    const faults = {
      "off the side": width > 1 && (left < -1 || right > innerWidth + 1),
      "scrolls sideways": getComputedStyle(element).overflowX === "auto" && element.scrollWidth > element.clientWidth + 1,
      squeezed: hasText && width < 90 && height > 70,
    };
    return Object.keys(faults).filter((fault) => faults[fault]).map((fault) => [fault, element.outerHTML.slice(0, 160)]);
  });`;

async function misfits({ session }: Window, { zoom }: View): Promise<string[]> {
  const found = await session.evaluate<[string, string][]>(MISFITS);
  return found.map(([fault, html]) => `${fault} (${zoom * 100}%): ${html}`);
}

/** A screen that changes while it is examined can seem to have a fault. A real one is there the second time too. */
async function lasting(find: () => Promise<string[]>): Promise<string[]> {
  const first = await find();
  return first.length === 0 ? [] : (await find()).filter((fault) => first.includes(fault));
}

/** Leaves the window small and light. */
export async function faultsOf(window: Window): Promise<string[]> {
  const faults: string[] = [];
  for (const view of [ZOOMED, SMALL]) {
    await setView(window, view);
    faults.push(...(await lasting(() => misfits(window, view))));
  }
  for (const theme of ["dark", "light"] as const) {
    await setTheme(window, theme);
    faults.push(...(await lasting(() => violations(window, theme))));
  }
  return faults;
}

const GALLERY: [string, View, Theme][] = [
  ["usual", USUAL, "light"],
  ["tall", TALL, "light"],
  ["small", SMALL, "dark"],
  ["zoomed", ZOOMED, "light"],
];

async function photograph(window: Window, screen: string): Promise<void> {
  for (const [name, view, theme] of GALLERY) {
    await setView(window, view);
    await setTheme(window, theme);
    await window.session.evaluate(SETTLE);
    // A picture shows what was last painted, and nothing tells when that has caught up.
    await sleep(500);
    await window.capture(`${screen}-${name}`);
  }
}

/** A fault fails the test but does not stop it, so that one run finds them all. */
export async function audit(window: Window, screen: string): Promise<void> {
  if (process.env.REHOME_TEST_GALLERY) await photograph(window, screen);
  expect.soft(await faultsOf(window), screen).toEqual([]);
}
