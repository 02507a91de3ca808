/** Signing in when it does not go smoothly, and a backup. */

import { expect, test } from "vitest";

import { audit } from "./harness/audit.ts";
import * as journey from "./harness/journey.ts";
import { startPlayground } from "./harness/practice.ts";
import { allow, deny } from "./harness/sign-in-page.ts";
import { accountOn, freshDesktop, launch } from "./harness/stage.ts";

test("a mistyped address, a refusal and a stale link are explained, and change nothing", async () => {
  const desktop = await freshDesktop();
  const server = (await startPlayground(desktop)).old.mastodon;
  const window = await launch(desktop);
  const panel = window.region("Old account");
  await window.sees("Take your posts with you");
  await audit(window, "home");
  await window.click("Start a move");
  await audit(window, "accounts");

  await panel.enter("my old account");
  await panel.sees("That is not a full address");
  await audit(window, "accounts-mistyped");

  await panel.enter(` @${server.handle.toUpperCase()} `);
  await panel.click("Sign in with your browser");
  await desktop.follow(await deny(await desktop.nextPage()));
  await panel.sees("You did not allow access");

  await panel.click("Sign in with your browser");
  const staleLink = await allow(await desktop.nextPage());
  await panel.click("The browser didn’t bring me back");
  const secondPage = await desktop.nextPage();
  await desktop.follow(staleLink);
  await window.sees("That sign-in link is from an earlier attempt");
  await audit(window, "accounts-waiting");
  await window.click("Dismiss");
  expect(await server.tokenCount()).toBe(0);

  const link = await allow(secondPage);
  expect(link).toMatch(/^http:\/\/127\.0\.0\.1:/);
  await desktop.follow(link);
  await panel.sees("Signed in");
  expect(await server.tokenCount()).toBe(1);

  await panel.click("Sign out");
  await panel.sees("Sign in with your browser");
  expect(await server.tokenCount()).toBe(0);
});

test("a backup works on a desktop that has no keyring and cannot deliver links", async () => {
  const desktop = await freshDesktop({ keyring: false, env: { XDG_CURRENT_DESKTOP: "" } });
  const server = (await startPlayground(desktop)).old.gotosocial;
  const window = await launch(desktop);

  await window.click("Back up only");
  expect(await journey.signIn(window, "Your account", accountOn(server))).toMatch(/^http:\/\/127\.0\.0\.1:/);
  await window.sees("no safe place to keep a sign-in");
  await journey.makePlan(window);
  await window.click("Start the backup");

  const text = await window.sees("Your backup is ready");
  expect(text).toContain(`Posts ${(await server.snapshot()).posts.length} `);
  expect((await server.records()).writes).toEqual([]);
  await window.click("Show folder");
  expect(await desktop.nextPage()).toContain(desktop.rehomeHome);
  await audit(window, "backup");

  await window.click("Delete this backup");
  await window.dialog.click("Delete for good");
  await window.sees(/Take your posts with you.*The backup is deleted/);
  expect(await server.tokenCount()).toBe(0);
});
