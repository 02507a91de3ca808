/** What comes after Review: follows, the Move, followers and old links, checked from the servers' side. */

import { expect, test } from "vitest";

import { audit } from "./harness/audit.ts";
import * as journey from "./harness/journey.ts";
import { confirmMove } from "./harness/move-page.ts";
import { startPlayground, type Playground, type PracticeServer } from "./harness/practice.ts";
import { accountOn, freshDesktop, launch } from "./harness/stage.ts";
import type { Window } from "./harness/window.ts";

const DOWN_AT_FIRST = "workshop.example";
const STRANGER = "priya@stargazers.example";

/** A move that has come as far as the Follow screen. */
async function confirmedMove(choose: (servers: Playground) => [PracticeServer, PracticeServer]) {
  const desktop = await freshDesktop();
  const servers = await startPlayground(desktop);
  const [from, to] = choose(servers);
  const window = await launch(desktop);
  await journey.planMove(window, accountOn(from), accountOn(to));
  await journey.startCopying(window);
  await journey.reachReview(window);
  await journey.confirmImport(window);
  return { desktop, servers, window, from, to };
}

/** Saves the forwarding page, puts it on a web host and has it checked. Returns its address. */
async function setUpForwarding(window: Window, host: PracticeServer): Promise<string> {
  const { desktop, dialog } = window;
  const address = host.addressOfFile("index.html");
  await window.click("Set up forwarding");
  await dialog.click("Choose a folder");
  const page = await desktop.saveInFolder("Choose where to save", "rehome-forwarding/index.html");
  await dialog.sees("Saved as");
  await dialog.enter(address);
  await dialog.alert();
  await audit(window, "forwarding");

  await host.hostFile("index.html", page);
  await dialog.click("Check and use it");
  await dialog.sees("your old server will send visitors on");
  await dialog.click("Close");
  await journey.checkOf(window, "Links to your old posts").sees("Ready");
  return address;
}

/** Ends the sign-in to the old account, and makes a new one from the checklist. */
async function renewSignIn(window: Window, from: PracticeServer): Promise<void> {
  const posts = journey.checkOf(window, "Your latest posts");
  await from.revokeTokens();
  await window.region("Checklist").click("Check again");
  await posts.sees("Could not check");
  await audit(window, "checklist-signed-out");

  await posts.click("Sign in");
  await window.dialog.click("Sign in with your browser");
  await window.dialog.sees(/Sign in to your old account.*Waiting for you in your browser/);
  await audit(window, "checklist-sign-in");
  await journey.answerBrowser(window, accountOn(from).approve);
  await posts.sees("Ready");
}

test("all ten steps from LOLA to GoToSocial, with one follower's server down at first", async () => {
  const { desktop, servers, window, from, to } = await confirmedMove((it) => [it.lola, it.new.gotosocial]);
  const old = await from.snapshot();
  expect(await to.records()).toMatchObject({ notifications: [], deliveries: [] });

  await audit(window, "follow");
  await journey.follow(window);
  await window.row("People you follow").sees(/\d+ followed.*1 could not be followed/);
  const followed = (await to.snapshot()).follows.map(({ account }) => account);
  expect(followed).toHaveLength(old.follows.length - 1);
  expect(followed).toContain("ruben@newquay.example");

  await window.sees("2 things to do first");
  expect(await window.offers("Move my followers")).toBe(false);
  await audit(window, "checklist");
  await journey.skipProblems(window);
  await journey.linkAccounts(window);
  const oracle = await setUpForwarding(window, servers.old.mastodon);

  await window.click("Move my followers");
  await window.dialog.sees("The Move erases your old account");
  expect(await window.dialog.value()).toContain(to.handle);
  expect(await window.dialog.offers("Open the page")).toBe(false);
  await window.dialog.click("Not now");
  const page = await journey.beginErasingMove(window);
  await audit(window, "await-move");
  expect((await from.snapshot()).moved_to).toBeNull();

  // The Move is made while Rehome is closed, and it ends Rehome's sign-in to the old account.
  await window.kill();
  const neighbourhood = await from.neighbourhood();
  await neighbourhood.setDown(DOWN_AT_FIRST, true);
  await confirmMove(page, to.handle);
  const again = await launch(desktop);
  await again.region("Your moves").sees("Moved");
  await journey.reopenMove(again);

  const [all, late] = [old.followers.length, old.followers.filter((it) => it.endsWith(DOWN_AT_FIRST)).length];
  // The old account approved its followers, so the new one does too.
  await again.sees(`${all - late} followers are waiting`);
  await again.click("Accept");
  await again.sees(`${all - late} of ${all} followers have arrived`);
  await again.region("Not here yet").sees(`${late} followers on ${DOWN_AT_FIRST}`);
  await audit(again, "afterwards");
  expect(await again.text()).not.toMatch(/Cancel import|Check for new posts/);
  await neighbourhood.setDown(DOWN_AT_FIRST, false);
  await again.sees(`${late} followers are waiting`);
  await again.click("Accept");
  expect(await again.sees(`${all} of ${all} followers have arrived`)).not.toContain("Not here yet");

  const [left, arrived] = [await from.snapshot(), await to.snapshot()];
  expect(arrived.followers.toSorted()).toEqual(old.followers.toSorted());
  expect(arrived.aliases.map((alias) => new URL(alias).origin)).toEqual([from.url]);
  expect(left.is_erased).toBe(true);
  const accepted = { actor: arrived.aliases[0], target: left.moved_to, refusal: null };
  expect((await to.records()).moves_received).toMatchObject([accepted]);
  const told = await neighbourhood.movesReceived();
  expect(told.filter(({ follower }) => follower.endsWith(DOWN_AT_FIRST))).toMatchObject([accepted, accepted]);

  // The page forwards in the browser, so it is enough that an old link reaches it and that it knows the copy.
  const post = old.posts.findLast(({ visibility }) => visibility === "public");
  const copy = arrived.posts.find(({ text }) => text === post?.text);
  const visit = await fetch(post?.url ?? "");
  expect(visit.url).toContain(`${oracle}?redirect_ap_obj=`);
  expect(await visit.text()).toContain(copy?.url.split("/").at(-1));

  await again.click("Sign out");
  await again.sees("Rehome is signed out");
  expect(await to.tokenCount()).toBe(0);
});

test("following can wait, an alias made on the server's page is found, and Cancel undoes the follows", async () => {
  const { desktop, window, from, to } = await confirmedMove((it) => [it.old.mastodon, it.new.mastodon]);
  await window.click("Not now");
  await window.row("People you follow").sees("not followed yet");
  expect((await to.snapshot()).follows).toEqual([]);

  const alias = journey.checkOf(window, "The link between your accounts");
  expect(await alias.value()).toBe(`@${from.handle}`);
  await alias.click("Open your settings");
  const body = new URLSearchParams({ acct: await alias.value() });
  await (await fetch(await desktop.nextPage(), { method: "POST", body })).text();
  await window.session.evaluate('window.dispatchEvent(new Event("focus"))');
  await alias.sees("Ready");

  await window.click("Follow them");
  await window.dialog.sees("These people will be notified");
  await audit(window, "follow-later");
  await window.dialog.click("Follow ");
  await window.row("People you follow").sees(/\d+ followed/);
  const followed = await to.snapshot();
  expect(followed.follows).not.toEqual([]);
  expect(followed.lists).not.toEqual([]);

  await journey.cancelImport(window);
  expect(await to.snapshot()).toMatchObject({ follows: [], lists: [] });
});

test("a locked new account accepts the old one's followers, and nobody else", async () => {
  const { desktop, window, from, to } = await confirmedMove((it) => [it.old.mastodon, it.new.gotosocial]);
  const { followers } = await from.snapshot();
  await window.click("Not now");
  await journey.linkAccounts(window);
  await journey.checkOf(window, "Approving followers").sees("Good to know");
  await renewSignIn(window, from);
  await window.click("Move my followers");
  await window.dialog.sees("The Move cannot be undone");
  await window.dialog.click("Open the page");
  const page = await desktop.nextPage();

  // Whoever says that they changed their mind may still press the button.
  await window.click("I changed my mind");
  await window.sees("You opened your old server’s page earlier");
  await to.addFollower(STRANGER);
  await confirmMove(page, to.handle);
  await window.sees(`${followers.length} followers are waiting for your approval`);

  await journey.acceptEveryone(window);
  const arrived = await to.snapshot();
  expect(arrived.followers.toSorted()).toEqual(followers.toSorted());
  expect(arrived.follow_requests).toEqual([STRANGER]);
});

test("when the old server is gone, the journey ends with an announcement", async () => {
  const { window, from, to } = await confirmedMove((it) => [it.old.gotosocial, it.new.mastodon]);
  await from.goOffline();
  await window.click("Not now");
  expect(await window.sees("Tell your followers where you are")).not.toContain("Move my followers");
  expect(await window.row("What you can do instead").value()).toContain(to.url);
  await audit(window, "no-move");
  await window.click("Show every item");
  await window.dialog.sees("Saved on this computer");
  await audit(window, "every-item");
  await window.dialog.click("Close");

  await window.click("Forwarding");
  await window.dialog.sees("whoever runs your old server");
});
