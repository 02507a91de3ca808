import { expect, test } from "vitest";

import { counts } from "./examples";
import { outcomesIn, verdictOf } from "./review";

test("only a check that found every copy is good news", () => {
  const tone = (checked: number, matching: number) => verdictOf({ at: "", checked, matching }).tone;
  expect([tone(9, 9), tone(9, 8), tone(0, 0), verdictOf(null).tone]).toEqual(["good", "caution", "neutral", "neutral"]);
});

test("a filter that is in use stays on offer after its last item has gone", () => {
  expect(outcomesIn(counts({ copied: 2, kept: 1 }), null)).toEqual(["copied", "kept"]);
  expect(outcomesIn(counts({ copied: 2 }), "failed")).toEqual(["copied", "failed"]);
});
