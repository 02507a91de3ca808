/** "Try a practice move", with the servers that the app starts for itself, and with no pointer. */

import { expect, test } from "vitest";

import { audit } from "./harness/audit.ts";
import { setDirection } from "./harness/display.ts";
import { byKeyboard } from "./harness/hands.ts";
import * as journey from "./harness/journey.ts";
import { PracticeServer } from "./harness/practice.ts";
import { childrenWith, isRunning } from "./harness/processes.ts";
import { freshDesktop, launch } from "./harness/stage.ts";
import { until } from "./harness/until.ts";
import { KEYS } from "./harness/webdriver.ts";
import type { Window } from "./harness/window.ts";

/** Which parts of Review are turned round. */
const MIRRORED = `
  const left = (selector) => document.querySelector(selector).getBoundingClientRect().left;
  return Object.entries({
    steps: left("header li:first-child") > left("header li:last-child"),
    "search icon": left("[role=search] svg") > left("[role=search] input") + 50,
    chevrons: getComputedStyle(document.querySelector("nav svg")).transform.startsWith("matrix(-1,"),
  }).filter(([, isMirrored]) => isMirrored).map(([part]) => part);`;

/** Begins a practice move, and returns the server of its new account. */
async function beginPractice(window: Window): Promise<PracticeServer> {
  await window.click("Try a practice move");
  const host = /127\.0\.0\.1:\d+/.exec(await window.region("New account").sees("Signed in"));
  return new PracticeServer(`http://${host?.[0] ?? ""}`);
}

test("a practice move needs no browser, keyring or pointer, outlives a kill, and can be had again", async () => {
  const desktop = await freshDesktop({ keyring: false, still: true });
  let window = await launch(desktop, byKeyboard);
  await window.hasFocusOn("Take your posts with you");
  const server = await beginPractice(window);
  await window.hasFocusOn("Let’s practise a move");
  await audit(window, "practice-accounts");
  await journey.makePlan(window);
  await window.hasFocusOn("Here is the plan");
  await audit(window, "plan");
  await window.region("Summary").sees(/From LOLA.* To GoToSocial/i);
  await server.slowWrites(1000);
  await journey.startCopying(window);
  await until("the first post", async () => (await server.snapshot()).posts.length);
  await window.hasFocusOn("Copying to your new account");
  expect(await window.isAnimated()).toBe(false);

  const children = childrenWith(window.pid, "--practice-servers");
  expect(children).toHaveLength(1);
  await window.kill();
  await until("the practice servers to end with their parent", () => !children.some(isRunning));

  window = await launch(desktop, byKeyboard);
  await window.region("Your moves").sees("Practice Ready for you to review");
  await journey.reopenMove(window);
  expect(await journey.reachReview(window)).toMatch(/All \d+ copies arrived as sent.*Problems None/);
  await window.hasFocusOn("Have a look around");
  await audit(window, "review");

  await window.region("Pages").sees(" of ");
  await setDirection(window, "rtl");
  await audit(window, "review-right-to-left");
  expect(await window.session.evaluate(MIRRORED)).toEqual(["steps", "search icon", "chevrons"]);
  await setDirection(window, "ltr");
  expect(await window.session.evaluate(MIRRORED)).toEqual([]);

  // A dialog takes the focus, and Escape hands it back.
  await window.click("Confirm");
  await window.hasFocusOn("Keep everything that was copied?");
  await audit(window, "confirm");
  await window.session.press(KEYS.escape);
  await window.hasFocusOn("Confirm…");
  await journey.confirmImport(window);
  await window.hasFocusOn("Follow the same people again");
  expect(desktop.pagesOpened).toEqual([]);

  await window.click("See your new profile");
  expect(await desktop.nextPage()).toContain(server.url);

  await journey.follow(window);
  await journey.skipProblems(window);
  await journey.linkAccounts(window);
  // The button is gone, so its line has the focus.
  await window.hasFocusOn("The link between your accounts");
  await window.click("Set up forwarding");
  await window.dialog.click("Do it for me");
  await window.dialog.sees("your old server will send visitors on");
  await window.dialog.click("Close");
  await journey.beginErasingMove(window);
  await window.click("Press it for me");
  await journey.acceptEveryone(window);
  const { followers } = await server.snapshot();

  // Its tokens are gone after a restart, and the old account can no longer be signed in to.
  await window.kill();
  window = await launch(desktop, byKeyboard);
  await window.region("Your moves").sees("Practice Moved");
  await journey.reopenMove(window);
  await window.region("Followers").sees(`${followers.length} of ${followers.length} followers have arrived`);
  await window.click("Try an old link");
  expect((await fetch(await desktop.nextPage())).url).toContain(server.addressOfFile("index.html"));
  await window.click("Done");

  const another = await beginPractice(window);
  expect((await another.snapshot()).posts).toEqual([]);
  expect((await server.snapshot()).posts).not.toEqual([]);
});
