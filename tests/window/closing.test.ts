/** Closing the window never loses a move, and never leaves a process that nobody can see. */

import { expect, test } from "vitest";

import { audit } from "./harness/audit.ts";
import type { DesktopOptions } from "./harness/desktop.ts";
import * as journey from "./harness/journey.ts";
import { startPlayground } from "./harness/practice.ts";
import { isRunning } from "./harness/processes.ts";
import { accountOn, freshDesktop, launch } from "./harness/stage.ts";
import { until } from "./harness/until.ts";

/** A move that is copying, and so slowly that it cannot end until the test lets it. */
async function slowMove(options: DesktopOptions) {
  const desktop = await freshDesktop(options);
  const servers = await startPlayground(desktop);
  const to = servers.new.gotosocial;
  const window = await launch(desktop);
  await journey.planMove(window, accountOn(servers.old.mastodon), accountOn(to));
  await to.slowWrites(3000);
  await journey.startCopying(window);
  return { desktop, window, to };
}

test("with a tray, the move carries on unseen, and the window returns when it is done", async () => {
  const { window, to } = await slowMove({ tray: true });
  await window.sees("Rehome keeps going in the tray");
  await window.close();
  await until("the window to hide", async () => !(await window.isVisible()));

  await to.slowWrites(0);
  await until("the window to return", () => window.isVisible());
  expect(await journey.reachReview(window)).toMatch(/All \d+ copies arrived as sent/);

  // With nothing running, there is no reason to stay in the tray.
  await window.close();
  await window.ended();
  expect(isRunning(window.pid)).toBe(false);
});

test("with no tray, Rehome ends, and carries on when it is opened again", async () => {
  const { desktop, window, to } = await slowMove({ tray: false });
  await window.sees("carries on when you open it again");
  await audit(window, "copy");
  await window.close();
  await window.ended();

  await to.slowWrites(0);
  const again = await launch(desktop);
  await again.sees("Ready for you to review");
  await journey.reopenMove(again);
  expect(await journey.reachReview(again)).toMatch(/All \d+ copies arrived as sent.*Problems None/);
});
