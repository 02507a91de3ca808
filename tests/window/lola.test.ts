/** Moving from a server that offers the standard LOLA collections. */

import { expect, test } from "vitest";

import { audit } from "./harness/audit.ts";
import * as journey from "./harness/journey.ts";
import { startPlayground, type Snapshot } from "./harness/practice.ts";
import { allow } from "./harness/sign-in-page.ts";
import { accountOn, freshDesktop, launch } from "./harness/stage.ts";

const datesOf = ({ posts }: Snapshot, visibility: string) =>
  new Set(posts.filter((post) => post.visibility === visibility).map((post) => post.created_at.slice(0, 19)));

test("a move from a LOLA handle reaches Review across a token expiry, with nobody asked again", async () => {
  const desktop = await freshDesktop();
  const servers = await startPlayground(desktop);
  const [from, to] = [servers.lola, servers.new.gotosocial];
  const window = await launch(desktop);
  await window.click("Start a move");
  await journey.signIn(window, "Old account", accountOn(from));
  await journey.signIn(window, "New account", accountOn(to));

  await from.expireTokens(5);
  await journey.makePlan(window);
  expect(await from.grants()).toMatchObject([{ refreshes: 1, refresh_reuses: 0, revoked: false }]);
  expect((await from.records()).migrations_started).toEqual([]);

  await journey.startCopying(window);
  expect(await journey.reachReview(window)).toMatch(/All \d+ copies arrived as sent.*Problems None/);
  expect(desktop.pagesOpened).toHaveLength(2);

  // Only a working token is shown the followers-only posts.
  const [old, copied] = [await from.snapshot(), await to.snapshot()];
  expect(datesOf(old, "private").size).toBeGreaterThan(0);
  expect([...datesOf(copied, "private")]).toEqual(expect.arrayContaining([...datesOf(old, "private")]));
  expect(datesOf(copied, "direct").size).toBe(0);

  const { migrations_started, writes } = await from.records();
  expect(migrations_started.map(({ actor }) => new URL(actor).origin)).toEqual([to.url]);
  expect(writes).toEqual([]);
});

test("a server that will not register Rehome takes a pasted id, and a sign-in that it keeps is named", async () => {
  const desktop = await freshDesktop();
  const server = (await startPlayground(desktop)).lola;
  const window = await launch(desktop);
  const [panel, dialog] = [window.region("Your account"), window.dialog];
  await window.click("Back up only");
  await panel.enter(`@${server.handle}`);
  await server.inject({ method: "POST", path: "/oauth/register", effect: { kind: "status", status: 403 } });
  await panel.click("Sign in with your browser");
  await dialog.sees("Introduce Rehome to your server");
  await audit(window, "client-id");

  const redirects = 'return [...document.querySelectorAll("dialog [readonly]")].map((field) => field.value)';
  const { client_id, client_secret } = await server.addApp(await window.session.evaluate<string[]>(redirects));
  await dialog.fill("Client ID", client_id);
  await dialog.fill("Client secret", "mistyped");
  await dialog.click("Sign in");
  await journey.answerBrowser(window, allow);
  await panel.sees("The sign-in could not be completed");

  await panel.click("Set up sign-in");
  await dialog.fill("Client secret", client_secret);
  await dialog.click("Sign in");
  await journey.answerBrowser(window, allow);
  await panel.sees("Signed in");
  expect(await server.grants()).toMatchObject([{ client_id, revoked: false }]);

  await journey.makePlan(window);
  await window.click("Home");
  // Once for the refresh token, and once for the access token.
  await server.inject({ method: "POST", path: "/oauth/revoke", times: 2, effect: { kind: "status", status: 400 } });
  await window.click("Delete this backup…");
  await dialog.click("Delete for good");
  await window.sees(`its sign-in to @${server.handle}, but could not withdraw it`);
  await window.sees("Take your posts with you");
  await audit(window, "sign-in-left");
  expect(await server.tokenCount()).toBe(1);
});
