/** Emissary, which needs a client document, signs in for an hour at a time, and does its own importing. */

import { expect, test } from "vitest";

import { audit } from "./harness/audit.ts";
import { runImport, undoImport } from "./harness/import-page.ts";
import * as journey from "./harness/journey.ts";
import { confirmMove } from "./harness/move-page.ts";
import { startPlayground, type PracticeServer } from "./harness/practice.ts";
import { allow } from "./harness/sign-in-page.ts";
import { accountOn, freshDesktop, launch } from "./harness/stage.ts";
import type { Window } from "./harness/window.ts";

const FILE = "rehome.json";

async function beginMove() {
  const desktop = await freshDesktop();
  const servers = await startPlayground(desktop);
  const window = await launch(desktop);
  await window.click("Start a move");
  return { desktop, servers, window };
}

/** Opens the dialog for the old account's client document. */
async function beginSetUp(window: Window, from: PracticeServer): Promise<void> {
  await window.region("Old account").enter(`@${from.handle}`);
  await window.region("Old account").click("Set up sign-in");
}

async function saveDocument(window: Window, address: string): Promise<object> {
  await window.dialog.enter(address);
  await window.dialog.click("Save the file");
  return JSON.parse(await window.desktop.saveAs("Save the sign-in file", FILE)) as object;
}

/** Checks the document, and signs in with it. Returns the link that came back. */
async function finishSetUp(window: Window): Promise<string> {
  await window.dialog.click("Check and sign in");
  const link = await journey.answerBrowser(window, allow);
  await window.region("Old account").sees("Signed in");
  return link;
}

async function signInToOld(window: Window, from: PracticeServer): Promise<void> {
  await beginSetUp(window, from);
  await from.hostFile(FILE, await saveDocument(window, from.addressOfFile(FILE)));
  await finishSetUp(window);
}

test("a client document is put online, and reading carries on after the hour's sign-in runs out", async () => {
  const { servers, window } = await beginMove();
  const [from, to, host] = [servers.old.emissary, servers.new.gotosocial, servers.old.mastodon];
  const client_id = host.addressOfFile(FILE);
  await beginSetUp(window, from);
  await window.dialog.enter("my website");
  await window.dialog.click("Save the file");
  await window.dialog.sees("must begin with https://");
  await window.dialog.click("I have no website");
  await audit(window, "sign-in-file-set-up");

  const document = await saveDocument(window, client_id);
  await window.dialog.click("Check and sign in");
  await window.dialog.sees("Nothing is there yet");
  await host.hostFile(FILE, document);
  expect(await finishSetUp(window)).toContain("#access_token=");
  await journey.signIn(window, "New account", accountOn(to));

  await from.expireTokens(30);
  await window.click("Make a plan");
  expect(await window.sees("This sign-in lasts an hour")).toContain("Rehome needs you for a moment");
  await audit(window, "halted");

  // A move under way can set up again what was forgotten meanwhile.
  await window.click("Home");
  await window.click("Your sign-in file");
  expect(await window.dialog.value()).toBe(client_id);
  await audit(window, "sign-in-file");
  await window.dialog.click("Forget it");
  await journey.reopenMove(window);
  await window.click("Set up sign-in");
  await window.dialog.enter(client_id);
  await window.dialog.click("Check and sign in");
  await journey.answerBrowser(window, allow);
  await window.sees("Time it will take");
  expect(await window.row("Followers").text()).toContain("Not read");
  await window.region("Summary").sees(` of ${(await from.snapshot()).posts.length} `);

  await journey.startCopying(window);
  expect(await journey.reachReview(window)).toMatch(/All \d+ copies arrived as sent/);
  expect(await from.grants()).toMatchObject([{ client_id }, { client_id, revoked: false }]);
});

test("what Emissary will not tell must be accepted by name before its Move", async () => {
  const { desktop, servers, window } = await beginMove();
  const [from, to] = [servers.old.emissary, servers.new.gotosocial];
  await signInToOld(window, from);
  await journey.signIn(window, "New account", accountOn(to));
  await journey.makePlan(window);
  await journey.startCopying(window);
  await journey.reachReview(window);
  await window.click("Confirm");
  await window.dialog.click("Keep the copies");
  await window.click("Not now");
  await journey.linkAccounts(window);
  await journey.checkOf(window, "Your list of followers").sees("Could not check");

  await window.click("Move my followers");
  await window.dialog.click("I understand");
  expect(await window.dialog.offers("Open the page")).toBe(false);
  await audit(window, "move-warning");
  await window.dialog.click("Go on without this check: your list of followers");
  await window.dialog.click("Open the page");
  await confirmMove(await desktop.nextPage(), to.handle);
  await window.region("Followers").sees(/cannot tell who is still to come.*For anyone who does not come along/);
  expect((await from.snapshot()).is_erased).toBe(true);
});

test("between two Emissaries the person imports and undoes, and Rehome checks each", async () => {
  const { desktop, servers, window } = await beginMove();
  const [from, to] = [servers.old.emissary, servers.new.emissary];
  await signInToOld(window, from);
  await journey.signIn(window, "New account", accountOn(to));
  await window.click("Make a plan");
  expect(await window.sees("Time the backup will take")).not.toContain("Your choices");

  await window.click("Start the backup");
  await window.sees("Your backup is safe");
  await window.click("Check the result");
  await window.sees("Nothing has arrived");
  await audit(window, "import");
  expect((await from.records()).migrations_started).toEqual([]);

  await window.click("Open the import page");
  const page = await desktop.nextPage();
  await runImport(page, await window.region("What to do").value());
  await window.click("Check the result");
  expect(await journey.reachReview(window)).toMatch(/copies arrived.*Posts copied [1-9]/);
  expect(await window.text()).not.toContain("Check for new posts");
  expect((await from.records()).migrations_started).toHaveLength(1);

  // Rehome cannot follow anyone on Emissary, so the Move comes next.
  await window.click("Confirm");
  await window.dialog.click("Keep the copies");
  await window.region("Checklist").sees("The link between your accounts");
  await window.row("People you follow").sees("follow them again on your new server");

  await window.click("Cancel import");
  await window.dialog.click("Cancel the import");
  await window.sees("Undo the import on your new server");
  await audit(window, "undo-import");
  await undoImport(page);
  await window.click("Check the result");
  await window.sees("The import is undone");
  expect((await to.snapshot()).posts).toEqual([]);
});

test("Emissary as the new account is refused for any other old one, before any sign-in", async () => {
  const { desktop, servers, window } = await beginMove();
  await window.region("New account").enter(`@${servers.new.emissary.handle}`);
  await window.region("New account").sees("only takes accounts from Emissary");
  await window.region("Old account").enter(`@${servers.old.mastodon.handle}`);
  expect(await window.sees("this move cannot work")).not.toMatch(/Sign in with your browser|Set up sign-in/);
  expect(desktop.pagesOpened).toEqual([]);
  await audit(window, "accounts-impossible");

  await window.region("New account").click("Change");
  await window.region("Old account").sees("Sign in with your browser");
});
