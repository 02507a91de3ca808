/** Files in and files out, for someone whose server is gone. */

import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";

import { audit } from "./harness/audit.ts";
import type { Desktop } from "./harness/desktop.ts";
import { writeDownloads } from "./harness/downloads.ts";
import * as journey from "./harness/journey.ts";
import { startPlayground } from "./harness/practice.ts";
import { accountOn, freshDesktop, launch } from "./harness/stage.ts";

/** The one move's export goes into a folder that is named after the move. */
function exportFolder({ rehomeHome }: Desktop, kind: "archive" | "website"): string {
  return `rehome-${kind}-${readdirSync(join(rehomeHome, "moves")).join()}`;
}

function everythingIn(folder: string): string {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  return files.map(({ parentPath, name }) => readFileSync(join(parentPath, name), "utf8")).join();
}

test("an archive and an unclear list become a backup, which is browsed and exported with no sign-in", async () => {
  const desktop = await freshDesktop();
  const downloads = writeDownloads(desktop.home);
  const window = await launch(desktop);
  const files = window.region("Your files");

  await window.click("Back up only");
  await journey.addFile(window, downloads.archive);
  await window.region("Your account").sees("Hana Mori");
  await journey.addFile(window, downloads.truncated);
  expect(await files.alert()).toContain("half.tar.gz");
  await files.sees("archive.tar.gz");

  await journey.addFile(window, downloads.follows);
  await files.sees("bo@far.example");
  await files.click("Remove following_accounts.csv");
  await journey.addFile(window, downloads.unclear);
  expect(await files.sees(/spam@loud\.example.*does not want to guess/)).not.toContain("bo@far.example");
  await window.sees("Say what “people.csv” is");
  expect(await window.session.findAll("//input[@type='radio']")).not.toEqual([]);
  expect(await window.session.evaluate("return document.querySelector('input:checked')")).toBeNull();
  expect(await window.offers("Make a plan")).toBe(false);
  await audit(window, "files");
  await files.click("People I block");

  await journey.makePlan(window);
  const plan = await window.sees(/Blocked people spam@loud\.example/);
  expect(plan).not.toContain("People you follow");
  expect(plan).toMatch(/lack 1 picture or video.*would contact old\.example/);
  await audit(window, "backup-plan");
  await window.click("Leave posts out of the website");
  await window.dialog.row("A thought that I regret.").click("Show this post");
  await audit(window, "site-picker");
  await window.dialog.click("Done");
  await window.sees("1 post left out");
  await window.click("Start the backup");
  await window.sees("Your backup is ready");

  await window.click("Home");
  await window.region("Your moves").click("Browse");
  const items = window.region("Items");
  const newest = await items.sees(/I drew our new house.*Direct message The key is under.*Followers only News for/);
  expect(newest).toContain("How the book ends");
  expect(newest).not.toContain("The gardener did it");
  await audit(window, "browse");
  await items.seesPicture();
  await window.region("Pages").click("Next");
  await items.sees("Walk number 1 along");
  await window.enter("東京");
  await window.sees(/1 post found.*今日は東京で桜を見ました/);
  await window.region("Audience").click("Direct message");
  await items.sees("Nothing matches “東京”");
  await audit(window, "browse-empty");

  await window.click("Save an archive");
  await window.dialog.sees("It is not for publishing");
  await audit(window, "archive");
  await window.dialog.click("Choose where");
  const archive = exportFolder(desktop, "archive");
  expect(await desktop.saveInFolder("save the archive", join(archive, "outbox.json"))).toContain("the flowerpot");
  await window.dialog.sees(/Your archive is saved 28 posts.*1 more picture or video could not be included/);
  await audit(window, "archive-saved");
  expect(readFileSync(join(desktop.home, archive, "blocked_accounts.csv"), "utf8")).toContain("spam@loud.example");
  await window.dialog.click("Show folder");
  expect(await desktop.nextPage()).toBe(join(desktop.home, archive));
  await window.dialog.click("Done");

  await window.click("Make a website");
  await window.dialog.sees(/24 public posts.*Also show my 1 unlisted post/);
  await audit(window, "site");
  await window.dialog.click("Choose where");
  const site = exportFolder(desktop, "website");
  await desktop.saveInFolder("save the website", join(site, "index.html"));
  await window.dialog.sees("Your website is ready 24 posts");
  const published = everythingIn(join(desktop.home, site));
  expect(published).toContain("I drew our new house.");
  const withheld = ["the flowerpot", "friends only", "quiet aside", "I regret", "spam@loud.example"];
  expect(withheld.filter((words) => published.includes(words))).toEqual([]);
  await window.dialog.click("Open it in your browser");
  expect(await desktop.nextPage()).toBe(join(desktop.home, site, "index.html"));
});

test("after a move from files to Mastodon, the website is linked from the new profile until Cancel", async () => {
  const desktop = await freshDesktop();
  const to = (await startPlayground(desktop)).new.mastodon;
  const before = await to.snapshot();
  const window = await launch(desktop);

  await window.click("Start a move");
  await journey.addFile(window, writeDownloads(desktop.home).archive);
  const manyFollows = join(desktop.home, "following_accounts.csv");
  const rows = Array.from({ length: 450 }, (_, index) => `friend${index}@far.example,true\n`);
  writeFileSync(manyFollows, `Account address,Show boosts\n${rows.join("")}`);
  await window.region("Your files").sees("archive.tar.gz");
  await journey.addFile(window, manyFollows);
  await window.region("Your files").sees("450 entries");
  await journey.signIn(window, "New account", accountOn(to));
  await journey.makePlan(window);
  await window.sees("Your history can stay online");
  await journey.startCopying(window);
  await journey.reachReview(window);

  await window.click("Browse and export");
  await window.click("Make a website");
  await window.dialog.click("Also show my 1 unlisted post");
  await window.dialog.click("Choose where");
  const page = await desktop.saveInFolder("save the website", join(exportFolder(desktop, "website"), "index.html"));
  await window.dialog.sees("Your website is ready 26 posts");

  const address = to.addressOfFile("index.html");
  await window.dialog.enter(address);
  await window.dialog.alert();
  await audit(window, "site-ready");
  expect(JSON.stringify(await to.snapshot())).not.toContain(address);

  await to.hostFile("index.html", page);
  await to.revokeTokens();
  await window.dialog.click("Add the link");
  await window.dialog.click("Sign in with your browser");
  await journey.answerBrowser(window, accountOn(to).approve);
  await window.dialog.sees("Your new profile links to");
  expect(JSON.stringify(await to.snapshot())).toContain(address);

  // Whoever comes back later reaches the link without making the website again.
  await window.dialog.click("Done");
  await window.click("Make a website");
  await window.dialog.click("Link it from your new profile");
  await window.dialog.sees(/Link your website from your new profile.*Your new profile links to/);
  expect([await window.dialog.value(), await window.dialog.offers("Change the link")]).toEqual([address, false]);
  await audit(window, "site-link");

  await window.dialog.click("Done");
  await window.click("Go to the move");
  await journey.confirmImport(window);
  await window.sees("There is a faster way");
  await audit(window, "follow-many");
  await journey.cancelImport(window);
  expect(await to.snapshot()).toEqual(before);
});
