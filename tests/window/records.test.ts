/** The chart, the report, the diagnostics and deleting, for an account that is awkward to show. */

import { existsSync, readdirSync, readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";

import { writeArchive, type Person, type Post } from "./harness/archive.ts";
import { audit } from "./harness/audit.ts";
import * as journey from "./harness/journey.ts";
import { startPlayground } from "./harness/practice.ts";
import { accountOn, freshDesktop, launch } from "./harness/stage.ts";

const PERSON: Person = {
  name: "ليلى عبد الرحمن بنت يوسف، مترجمة وقارئة وصانعة خبز في أوقات الفراغ الطويلة جدا",
  user: "a_user_name_that_goes_on_and_on_with_no_space_to_break_at",
  host: "a-very-long-name-for-a-rather-small-server.community.example",
};
const RIGHT_TO_LEFT = "صباح الخير! خبزت اليوم 3 أرغفة.";
const SECRET = "The key is under the flowerpot.";

const inYear = (year: number, day: number) => new Date(Date.UTC(year, 5, day));

const POSTS: Post[] = [
  { text: "A first hello.", published: inYear(2009, 1) },
  ...[2, 5, 0, 3, 4, 1, 2, 3].flatMap((count, index) =>
    Array.from({ length: count }, (_, day) => ({
      text: `Loaf ${index}.${day}`,
      published: inYear(2016 + index, day + 1),
    })),
  ),
  { text: SECRET, audience: "direct", published: inYear(2024, 1) },
  { text: "The gardener did it.", warning: "How the book ends", published: inYear(2024, 2) },
  { text: "A burnt crust.", picture: "home.png", sensitive: true, published: inYear(2024, 3) },
  { text: RIGHT_TO_LEFT, published: inYear(2024, 4) },
];

test("a move is charted and reported, and is deleted only after a warning and an offer to export", async () => {
  const desktop = await freshDesktop();
  const to = (await startPlayground(desktop)).new.gotosocial;
  const archive = join(desktop.home, "archive.tar.gz");
  writeArchive(archive, PERSON, POSTS);
  const window = await launch(desktop);

  await window.click("Start a move");
  await journey.addFile(window, archive);
  await window.region("Old account").sees(PERSON.host);
  await journey.signIn(window, "New account", accountOn(to));
  await audit(window, "long-accounts");
  await journey.makePlan(window);
  expect(await journey.chartRow(window, 2024)).toEqual({ Posts: 4, "To be copied": 3, "Only saved here": 1 });
  await audit(window, "long-plan");

  await journey.startCopying(window);
  await journey.reachReview(window);
  expect(await journey.chartRow(window, 2024)).toEqual({ Posts: 4, "On your new account": 3, "Only saved here": 1 });
  const items = window.region("Items");
  expect(await items.sees(/A burnt crust.*Show 1 sensitive file.*How the book ends/)).not.toContain("The gardener");
  expect(await window.session.findAll("//article//img")).toEqual([]);
  const [post] = await window.session.findAll(`//article//p[.="${RIGHT_TO_LEFT}"]`);
  expect(await window.session.evaluate("return getComputedStyle(arguments[0]).direction", post)).toBe("rtl");
  await audit(window, "long-review");
  await items.click("Show 1 sensitive file");
  await items.seesPicture();

  const [id = ""] = readdirSync(join(desktop.rehomeHome, "moves"));
  const report = `rehome-report-${id}`;
  await window.click("Save a report");
  await window.dialog.sees("the first words of your direct messages");
  await audit(window, "report");
  await window.dialog.click("Choose where");
  await desktop.saveInFolder("save the report", join(report, "report.csv"));
  await window.dialog.sees("Your report is saved");
  for (const file of ["report.csv", "report.html"]) {
    expect(readFileSync(join(desktop.home, report, file), "utf8")).toContain(SECRET);
  }
  await audit(window, "report-saved");
  await window.dialog.click("Show folder");
  expect(await desktop.nextPage()).toBe(join(desktop.home, report));
  await window.dialog.click("Done");

  await window.click("Home");
  await window.sees("Ready for you to review");
  await audit(window, "long-home");
  await window.click("Save diagnostics");
  await audit(window, "diagnostics");
  await window.dialog.click("Choose where");
  const diagnostics = await desktop.saveAs("diagnostics", "diagnostics.txt");
  await window.dialog.sees("The diagnostics are saved");
  expect(diagnostics).toContain("Rehome started");
  expect(POSTS.filter(({ text }) => diagnostics.includes(text))).toEqual([]);
  await window.dialog.click("Done");

  const [copied, folder] = [await to.snapshot(), join(desktop.rehomeHome, "moves", id)];
  await window.click("Delete this move…");
  await window.dialog.sees(/only copy of your posts.*no longer be able to undo the import/);
  await audit(window, "delete");
  await window.dialog.click("Keep it");
  await window.click("Delete this move…");
  await window.dialog.click("Save an archive first");
  await window.dialog.click("Choose where");
  const outbox = join(`rehome-archive-${id}`, "outbox.json");
  await desktop.saveInFolder("save the archive", outbox);
  await window.dialog.click("Done");
  expect([existsSync(folder), await to.tokenCount()]).toEqual([true, 1]);

  await window.dialog.click("Delete for good");
  await window.sees(/Take your posts with you.*The move is deleted/);
  expect([existsSync(folder), await to.tokenCount()]).toEqual([false, 0]);
  expect(await to.snapshot()).toEqual(copied);
  expect(readFileSync(join(desktop.home, outbox), "utf8")).toContain(SECRET);
  await audit(window, "deleted");
  await window.click("Start a move");
  expect(await window.sees("Where are you moving?")).not.toContain("deleted");
});

test("a move whose folder has gone says so, and offers the diagnostics", async () => {
  const desktop = await freshDesktop();
  const window = await launch(desktop);
  await journey.planPracticeMove(window);
  await window.click("Home");
  await window.sees("See the plan");
  const moves = join(desktop.rehomeHome, "moves");
  renameSync(join(moves, readdirSync(moves).join()), join(desktop.home, "elsewhere"));

  await window.click("See the plan");
  await window.sees(/This move cannot be opened.*Save diagnostics/);
  await audit(window, "cannot-open");
});
