/** Whole moves between servers that the test controls, checked from the servers' side. */

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";

import { audit } from "./harness/audit.ts";
import * as journey from "./harness/journey.ts";
import { startPlayground, type Snapshot } from "./harness/practice.ts";
import { allow } from "./harness/sign-in-page.ts";
import { accountOn, freshDesktop, launch } from "./harness/stage.ts";
import { until } from "./harness/until.ts";

const POSTS = "/api/v1/statuses";
const AN_HOUR = 3_600_000;

const fingerprints = ({ posts }: Snapshot) => posts.map((post) => `${post.created_at} ${post.text}`);

test("a move survives a kill, doubles nothing, disturbs nobody, and can be cancelled", async () => {
  const desktop = await freshDesktop();
  const servers = await startPlayground(desktop);
  const [from, to] = [servers.old.mastodon, servers.new.gotosocial];
  const before = await to.snapshot();

  let window = await launch(desktop);
  const links = await journey.planMove(window, accountOn(from), accountOn(to));
  for (const link of links) expect(link).toMatch(/^org\.rehome\.app:/);
  expect((await to.records()).writes).toEqual([]);

  // The worst moment for a kill: the server has made a post, and Rehome has not heard so.
  await to.inject({ method: "POST", path: POSTS, skip: 15, effect: { kind: "stall_after", millis: AN_HOUR } });
  await journey.startCopying(window);
  await until("a post to go unanswered", async () => !(await to.hasFaultsLeft()));
  await window.sees("Copying to your new account");

  await window.kill();
  const atKill = await to.snapshot();

  // Nobody signs in or presses Resume: the tokens are in the keyring, and the move continues by itself.
  window = await launch(desktop);
  await window.sees("Ready for you to review");
  await journey.reopenMove(window);
  expect(await journey.reachReview(window)).toMatch(/All \d+ copies arrived as sent.*Problems None/);
  await window.region("Items").seesPicture();

  const after = await to.snapshot();
  expect(atKill.posts.length).toBeGreaterThan(0);
  expect(after.posts.length).toBeGreaterThan(atKill.posts.length);
  expect(after.posts.length).toBe(new Set(fingerprints(after)).size);
  const made = (await to.records()).writes.filter((it) => it.method === "POST" && it.path === POSTS);
  expect(made).toHaveLength(after.posts.length);
  expect(after.posts.filter((post) => post.visibility === "direct")).toEqual([]);

  await window.click("Cancel import");
  await audit(window, "cancel");
  await window.dialog.click("Keep the copies");
  await journey.cancelImport(window);
  await audit(window, "cancelled");
  expect(await to.snapshot()).toEqual(before);
  expect(await to.records()).toMatchObject({ notifications: [], deliveries: [] });
  expect((await from.records()).writes).toEqual([]);

  const logs = ["rehome.previous.log", "rehome.log"].map((name) =>
    readFileSync(join(desktop.rehomeHome, name), "utf8"),
  );
  const secrets = [...links.map((link) => new URL(link).searchParams.get("code")), ...after.posts.map((it) => it.text)];
  expect(logs.join()).toContain("Rehome started");
  expect(secrets.filter((secret) => secret && logs.join().includes(secret))).toEqual([]);
});

test("a move asks for what it needs: a sign-in, patience, and a decision about a problem", async () => {
  const desktop = await freshDesktop();
  const servers = await startPlayground(desktop);
  const [from, to] = [servers.old.mastodon, servers.new.gotosocial];
  await from.addPost("Please leave this one behind.");
  const window = await launch(desktop);
  await journey.planMove(window, accountOn(from), accountOn(to));

  await window.click("Pick or leave out single posts");
  await window.dialog.enter("leave this one behind");
  await window.dialog.row("Please leave this one behind.").click("Copy this post");
  await audit(window, "post-picker");
  await window.dialog.click("Done");
  await window.sees("1 post left out");

  await to.inject({ method: "POST", path: POSTS, skip: 12, effect: { kind: "status", status: 429, retry_after: 600 } });
  await journey.startCopying(window);
  await window.sees(/continuing by itself (at|on) .*\d:\d\d/);
  await window.announces(/Copying to your new account: \d0% done/);
  expect(await window.isAnimated()).toBe(true);
  await until("the chart to fill part way", async () => {
    const [oldest, newest] = [await journey.chartRow(window, 2016), await journey.chartRow(window, 2025)];
    return oldest["To be copied"] && newest["On your new account"];
  });
  await audit(window, "copy-waiting");
  await window.click("Pause");
  await window.sees("Paused");
  await audit(window, "paused");
  await window.kill();

  await to.revokeTokens();
  await to.inject({ method: "POST", path: POSTS, skip: 12, effect: { kind: "status", status: 422 } });
  const again = await launch(desktop);
  await again.region("Your moves").click("Resume");
  await again.click("Sign in with your browser");
  await journey.answerBrowser(again, allow);
  await journey.reachReview(again);

  await again.row("The new server refused this").click("Show 1 item");
  await again.dialog.sees("Retry");
  await audit(again, "problem");
  await again.dialog.click("Close");
  await audit(again, "review-with-problem");
  await again.row("The new server refused this").click("Retry");
  await again.sees("Problems None");
  await from.addPost("Written while the move was under way.");
  await again.click("Check for new posts");
  await again.region("Items").sees(/Written while the move was under way.*Written while the move was under way/);

  const texts = (await to.snapshot()).posts.map((post) => post.text);
  expect(texts).toContain("Written while the move was under way.");
  expect(texts).not.toContain("Please leave this one behind.");
});

test("posting again on Mastodon, and a block that would end a follow, each wait for the person", async () => {
  const desktop = await freshDesktop();
  const servers = await startPlayground(desktop);
  const [from, to] = [servers.old.gotosocial, servers.new.mastodon];
  const [blocked = ""] = (await from.snapshot()).blocks;
  await to.addFollower(blocked);
  const window = await launch(desktop);
  await journey.planMove(window, accountOn(from), accountOn(to));
  await window.sees(/Posts to publish again 0 of/);
  await window.sees("A question about blocks");
  expect(await window.offers("Start copying")).toBe(false);
  await audit(window, "plan-question");
  await window.click("Keep the follows");

  await window.click("Only pinned posts");
  await window.sees(/Posts to publish again [1-9]/);
  await journey.startCopying(window);
  await window.dialog.sees("Your followers will see");
  await audit(window, "republish");
  expect((await to.records()).writes).toEqual([]);

  await window.dialog.click("Publish");
  await journey.reachReview(window);
  const audiences = (await to.snapshot()).posts.map((post) => post.visibility);
  expect(audiences).toContain("unlisted");
  expect(audiences).not.toContain("public");
  expect((await to.snapshot()).followers).toContain(blocked);
});
