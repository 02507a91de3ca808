/** Sets up what a test needs, and takes it down when the test ends. */

import { onTestFinished } from "vitest";

import { Desktop, type DesktopOptions } from "./desktop.ts";
import { byPointer } from "./hands.ts";
import type { Account } from "./journey.ts";
import type { PracticeServer } from "./practice.ts";
import { isRunning } from "./processes.ts";
import { allow } from "./sign-in-page.ts";
import { Window } from "./window.ts";

export async function freshDesktop(options?: DesktopOptions): Promise<Desktop> {
  const desktop = await Desktop.start(options);
  onTestFinished(() => {
    desktop.stop();
  });
  return desktop;
}

/** Launches Rehome. If the test fails, it leaves a picture of the window as it was. */
export async function launch(desktop: Desktop, hands = byPointer): Promise<Window> {
  const window = await Window.open(desktop, hands);
  onTestFinished(async ({ task }) => {
    if (task.result?.state !== "fail" || !isRunning(window.pid)) return;
    console.error(`The window showed: ${await window.text()}`);
    await window.capture(`failed-${task.name.replace(/\W+/g, "-")}`);
  });
  return window;
}

export const accountOn = (server: PracticeServer): Account => ({ address: `@${server.handle}`, approve: allow });
