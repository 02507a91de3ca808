import { expect, test } from "vitest";

import type { Plan } from "../bindings/Plan";
import type { PlanRow } from "../bindings/PlanRow";
import { choices } from "./examples";
import { countOf, fateOf, offersPace, plainNotices, postsFigure } from "./plan";

const row = (some: Partial<PlanRow>): PlanRow => ({
  ...{ kind: "post", count: 0, files: 0, bytes: 0, bytes_estimated: false, reasons: [], unavailable: null },
  first_names: [],
  ...{ copied: 0, changed: 0, kept: 0, failed: 0, present: 0, ...some },
});

const plan: Plan = {
  ...{ posting: "backdated", rows: [], choices: choices({}), notices: [] },
  ...{ cut_follows: [], previews: [], seconds: 0, first_minute_posts: null, bytes: 0 },
  ...{ files: [], missing_files: null, only_in_files: 0, eye_posts: 0, pace: "shared", seconds_at_full_pace: 0 },
};

test("a row gives numbers only when its items part ways", () => {
  expect(fateOf(row({ copied: 4 }))).toBe("Will be copied");
  expect(fateOf(row({ copied: 1200, kept: 3 }))).toBe("1,200 copied as is · 3 only saved here");
  expect(fateOf(row({}))).toBe("Nothing was read");
});

test("what could not be read in full is never given as a plain number", () => {
  const unavailable = "The server does not give them.";
  const rows = [row({}), row({ unavailable }), row({ count: 9, copied: 7, unavailable })];
  expect(rows.map(countOf)).toEqual(["0", "Not read", "At least 9"]);

  expect(rows.map((it) => postsFigure({ ...plan, rows: [it] }).value)).toEqual([
    "0 of 0",
    "Not read",
    "7 of at least 9",
  ]);
});

test("missing media is mentioned once, unless some of it cannot be fetched", () => {
  const notices = [{ code: "files_missing" as const, warning: true, message: "" }];
  const lacking = { ...plan, notices, missing_files: { count: 3, hosts: ["old.example"] } };
  expect(plainNotices(lacking, 3)).toEqual([]);
  expect(plainNotices(lacking, 5)).toEqual(notices);
  expect(plainNotices({ ...lacking, choices: choices({ fetch_missing: true }) }, 2)).toEqual(notices);
  expect(plainNotices({ ...lacking, missing_files: null }, 3)).toEqual(notices);
});

test("what the new account already has is not called only saved", () => {
  expect(fateOf(row({ kept: 40, present: 40 }))).toBe("Already on your new account");
  expect(fateOf(row({ copied: 2, kept: 43, present: 40 }))).toBe(
    "2 copied as is · 40 already there · 3 only saved here",
  );
});

test("the pace is offered when it changes the time, and stays on offer once chosen", () => {
  expect(offersPace({ ...plan, seconds: 20, seconds_at_full_pace: 17 })).toBe(false);
  expect(offersPace({ ...plan, seconds: 1800, seconds_at_full_pace: 1500 })).toBe(true);
  expect(offersPace({ ...plan, pace: "full", seconds: 1500, seconds_at_full_pace: 1500 })).toBe(true);
});
