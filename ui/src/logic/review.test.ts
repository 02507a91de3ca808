import { expect, test } from "vitest";

import { counts } from "./examples";
import { outcomesIn, verdictOf } from "./review";

test("only a check that found every copy is good news", () => {
  const tone = (checked: number, matching: number) => verdictOf({ at: "", checked, matching }, 0).tone;
  expect([tone(9, 9), tone(9, 8), tone(0, 0), verdictOf(null, 0).tone]).toEqual([
    "good",
    "caution",
    "neutral",
    "neutral",
  ]);
});

test("the verdict does not say all while something failed to be sent", () => {
  const title = (failed: number) => verdictOf({ at: "", checked: 9, matching: 9 }, failed).title;
  expect([title(0), title(1)]).toEqual(["All 9 copies arrived as sent", "9 copies arrived as sent"]);
});

test("a filter that is in use stays on offer after its last item has gone", () => {
  expect(outcomesIn(counts({ copied: 2, kept: 1 }), null)).toEqual(["copied", "kept"]);
  expect(outcomesIn(counts({ copied: 2 }), "failed")).toEqual(["copied", "failed"]);
});
