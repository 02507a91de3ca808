import { expect, test } from "vitest";

import type { FollowPlan } from "../bindings/FollowPlan";
import { counts } from "./examples";
import { actionOf, figuresOf, hasWork, resultOf } from "./follow";

const NOTHING = { follows: 0, tags: 0, lists: 0, endorsements: 0, awaiting_approval: 0, seconds: 0, csv_import: null };
const plan = (some: Partial<FollowPlan>): FollowPlan => ({ ...NOTHING, ...some });

test("a list alone is work, but waiting for an approval is not", () => {
  expect([hasWork(plan({ lists: 1 })), hasWork(plan({ awaiting_approval: 2 }))]).toEqual([true, false]);
  expect([actionOf(plan({ lists: 1 })), actionOf(plan({ follows: 1 }))]).toEqual(["Add them", "Follow 1 person"]);
});

test("the figures give the real time, however long", () => {
  expect(figuresOf(plan({ follows: 900, seconds: 2 * 86_400 }))).toEqual([
    { label: "People to follow", value: "900" },
    { label: "Time it will take", value: "About 2 days" },
  ]);
});

test("a request that awaits approval is not counted as followed", () => {
  expect(resultOf(counts({ copied: 9, changed: 2, present: 1, failed: 1 }), plan({ awaiting_approval: 2 }))).toBe(
    "9 followed, 1 already there, 2 waiting for their approval, 1 could not be followed.",
  );
  expect(resultOf(counts({ kept: 4 }), plan({ follows: 4 }))).toBe("4 not followed yet.");
});
