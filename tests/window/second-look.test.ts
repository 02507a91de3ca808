/** What the window says when an account is not as Rehome left it, or a move is not the first. */

import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";

import { audit } from "./harness/audit.ts";
import * as journey from "./harness/journey.ts";
import { startPlayground, type PracticeServer } from "./harness/practice.ts";
import { accountOn, freshDesktop, launch } from "./harness/stage.ts";
import { until } from "./harness/until.ts";

const postWith = async (server: PracticeServer, text: string) =>
  (await server.snapshot()).posts.find((post) => post.text === text);

async function deletePostWith(server: PracticeServer, text: string) {
  await server.deletePost((await until(text, () => postWith(server, text))).id);
}

test("a skipped file, a deleted original and a lost copy are put right, and later moves know of the first", async () => {
  const desktop = await freshDesktop();
  const servers = await startPlayground(desktop);
  const [from, to] = [servers.old.mastodon, servers.new.gotosocial];
  await from.addPost("Regretted");
  await from.addPost("Lost on the way");
  const window = await launch(desktop);
  await journey.planMove(window, accountOn(from), accountOn(to));
  await window.sees("the new one has no such domain blocks");

  await to.inject({ method: "POST", path: "/api/v2/media", effect: { kind: "status", status: 422 } });
  await journey.startCopying(window);
  await journey.reachReview(window);
  await window.row("refused a file that should be within its limits").click("Skip");
  await window.sees("Problems None");
  const files = async () => (await to.snapshot()).posts.flatMap((post) => post.media).length;
  const [without, originals] = [await files(), (await from.snapshot()).posts];
  const lacking = (await to.snapshot()).posts.flatMap((copy) =>
    originals.filter((it) => it.created_at === copy.created_at && it.media.length > copy.media.length),
  );
  await window.enter(lacking[0]?.text.split(" ").slice(0, 4).join(" ") ?? "");
  await window.click("Try the file again");
  await audit(window, "complete");
  await window.dialog.click("Try again");
  await until("the file to arrive", async () => (await files()) === without + 1);

  await deletePostWith(from, "Regretted");
  await window.click("Check for new posts");
  await window.sees("The original has been deleted");
  await audit(window, "deleted-original");
  await window.click("Remove the copy");
  await window.sees("Problems None");
  expect(await postWith(to, "Regretted")).toBeUndefined();

  await deletePostWith(to, "Lost on the way");
  await window.click("Confirm");
  await window.dialog.click("Keep the copies");
  await window.sees("Nothing is confirmed yet");
  await audit(window, "not-confirmed");
  await window.click("Retry");
  await window.sees("Problems None");
  expect(await postWith(to, "Lost on the way")).toBeDefined();

  await window.click("Home");
  await window.click("Start a move");
  await window.region("Old account").enter(accountOn(from).address);
  await window.region("Old account").sees("Signed in");
  await window.region("New account").enter(accountOn(to).address);
  await window.region("New account").sees("Signed in");
  await journey.makePlan(window);
  await window.sees(/There is an earlier move into this account.*Already on your new account/);
  await audit(window, "second-plan");

  const moves = join(desktop.rehomeHome, "moves");
  const second = join(moves, readdirSync(moves).sort().at(-1) ?? "");
  await window.click("Home");
  await window.click("Start a move");
  writeFileSync(join(second, "vault.sqlite"), "Damaged, and long enough to be read as the start of a database.");
  await window.click("Home");
  const row = window.row("cannot be opened");
  await row.sees("Show folder");
  await audit(window, "unopened");
  await row.click("Delete this move…");
  await audit(window, "delete-unopened");
  await window.dialog.click("Delete for good");
  await window.sees("The move is deleted");
  expect([existsSync(second), readdirSync(moves).length]).toEqual([false, 1]);
});
