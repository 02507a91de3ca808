import { expect, test } from "vitest";

import { counts } from "./examples";
import { answersTo, outcomesIn, verdictOf } from "./review";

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

test("a Retry that deletes a copy is never called Retry", () => {
  const selection = { by: "cause", value: "deleted_since" } as const;
  expect(answersTo("deleted_since", selection, 1)).toEqual({ retry: "Remove the copy", skip: "Keep it", danger: true });
  expect(answersTo("deleted_since", selection, 3).retry).toBe("Remove the copies");
  expect(answersTo("missing", { by: "item", value: 1 }, 1)).toEqual({ retry: "Retry", skip: "Skip", danger: false });
});
