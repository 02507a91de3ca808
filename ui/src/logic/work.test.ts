import { expect, test } from "vitest";

import { counts, pulled, status } from "./examples";
import { collectionsOf, endOfWait, gaugeOf, milestoneOf, tallyOf } from "./work";

test("while the total is unknown, the gauge counts and does not guess", () => {
  const gauge = gaugeOf(status({ activity: "reading", progress: { done: 40, total: null } }));
  expect(gauge).toEqual({ percent: undefined, done: "40 items found so far", left: "" });
});

test("a wait names its day only when that is not today", () => {
  const now = new Date("2026-03-04T23:50:00Z");
  expect(endOfWait("2026-03-04T23:55:00Z", now)).toMatch(/itself at 11:55\sPM\.$/);
  expect(endOfWait("2026-03-05T00:05:00Z", now)).toMatch(/itself on Mar 5, 2026 at 12:05\sAM\.$/);
});

test("progress is announced by the tenth, and not while paused", () => {
  const at = (done: number) => milestoneOf(status({ activity: "copying", progress: { done, total: 100 } }));
  expect([at(9), at(30)]).toEqual(["", "Copying to your new account: 30% done"]);
  expect(at(39)).toBe(at(30));
  expect(milestoneOf(status({ progress: { done: 30, total: 100 } }))).toBe("");
});

test("a paused move has no time left to count down", () => {
  const halfway = { progress: { done: 1, total: 2 }, seconds_left: 120 };
  expect(gaugeOf(status({ ...halfway, activity: "copying" })).left).toBe("About 2 minutes left");
  expect(gaugeOf(status(halfway))).toMatchObject({ percent: 50, left: "" });
});

test("a collection is finished when all that was meant to arrive has arrived", () => {
  const copying = status({});
  expect(tallyOf(copying, counts({ copied: 3, present: 1, kept: 2 }))).toEqual({ text: "4 of 4", finished: true });
  expect(tallyOf(copying, counts({ copied: 3, failed: 1 }))).toEqual({ text: "3 of 4", finished: false });
  expect(tallyOf(copying, counts({ kept: 7 }))).toBeUndefined();
});

test("following shows only its own collections", () => {
  const collections = (["post", "follow", "list"] as const).map((kind) => ({ kind, counts: counts({ copied: 1 }) }));
  expect(collectionsOf(status({ stage: "following", collections })).map(({ kind }) => kind)).toEqual([
    "follow",
    "list",
  ]);
  expect(collectionsOf(status({ collections }))).toEqual(collections);
});

test("what was there before is not counted as something to remove", () => {
  const tally = tallyOf(status({ stage: "cancelling" }), counts({ undone: 2, changed: 1, present: 5 }));
  expect(tally).toEqual({ text: "2 of 3", finished: false });
});

test("what the new server will fetch is not counted as Rehome's to copy", () => {
  expect(tallyOf(pulled({}), counts({ pending: 5 }))).toBeUndefined();
});
