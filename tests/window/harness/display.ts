/** The conditions under which a person may see the window: its size, zoom, theme and direction. */

import { until } from "./until.ts";
import type { Window } from "./window.ts";

export type Theme = "light" | "dark";

export interface View {
  width: number;
  height: number;
  zoom: number;
}

/** The smallest window that Rehome is designed for. */
export const SMALL: View = { width: 800, height: 600, zoom: 1 };
export const ZOOMED: View = { ...SMALL, zoom: 2 };
/** As it first opens. */
export const USUAL: View = { width: 980, height: 740, zoom: 1 };
export const TALL: View = { ...USUAL, height: 1700 };

export async function setView({ session, desktop }: Window, { width, height, zoom }: View): Promise<void> {
  await desktop.resize("^Rehome$", width, height);
  // What the zoom shortcuts call.
  await session.resolve('__TAURI_INTERNALS__.invoke("plugin:webview|set_webview_zoom", { value: arguments[0] })', zoom);
  const fits = "return innerWidth === arguments[0] && innerHeight === arguments[1]";
  await until(`a window of ${width} by ${height}`, () => session.evaluate<boolean>(fits, width / zoom, height / zoom));
}

/** A running program cannot be told another desktop theme, so this switches the style sheet's own rule. */
const SET_THEME = `
  window.darkRule ??= [...document.styleSheets]
    .flatMap((sheet) => [...sheet.cssRules])
    .find((rule) => /prefers-color-scheme: ?dark/.test(rule.conditionText));
  darkRule.media.mediaText = arguments[0] === "dark" ? "all" : "not all";
  document.documentElement.style.colorScheme = arguments[0];`;

export async function setTheme({ session }: Window, theme: Theme): Promise<void> {
  await session.evaluate(SET_THEME, theme);
}

/** No translation runs from right to left yet, so this does what choosing one would. */
export async function setDirection({ session }: Window, direction: "ltr" | "rtl"): Promise<void> {
  await session.evaluate("document.documentElement.dir = arguments[0]", direction);
}

/** Ends fades and transitions, whose halfway colours nobody has to read. */
export const SETTLE = `document.getAnimations()
  .filter((animation) => animation.effect.getComputedTiming().endTime < Infinity)
  .forEach((animation) => animation.finish())`;
