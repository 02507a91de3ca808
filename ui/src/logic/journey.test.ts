import { expect, test } from "vitest";

import { status } from "./examples";
import { canCancel, isPaused, positionOf, screenOf, stepsOf, summaryOf } from "./journey";

const STAGES = ["reading", "planned", "copying", "review", "confirmed", "cancelling", "cancelled"] as const;

test("work is shown whenever it runs, even for a move that was confirmed", () => {
  expect(screenOf(status({ stage: "confirmed" }))).toBe("confirmed");
  expect(screenOf(status({ stage: "confirmed", activity: "reading" }))).toBe("work");
});

test("a backup has nothing to review, so it is done", () => {
  const backup = status({ stage: "review", destination: null });
  expect([screenOf(backup), positionOf(backup).step]).toEqual(["backup", "done"]);
});

test.each(STAGES)("a move or a backup at %s is on its own path of steps", (stage) => {
  for (const move of [status({ stage }), status({ stage, destination: null })]) {
    const { step, backup } = positionOf(move);
    expect(stepsOf(backup).map((it) => it.step)).toContain(step);
  }
});

test("Cancel is offered from Start onwards, and never for a backup", () => {
  expect(STAGES.filter((stage) => canCancel(status({ stage })))).toEqual(["copying", "review", "confirmed"]);
  expect(STAGES.filter((stage) => canCancel(status({ stage, destination: null })))).toEqual([]);
});

test("a halt is not a pause, since Resume alone would not mend it", () => {
  const halted = status({ halt: { code: "sign_in_needed", message: "", role: "source" } });
  expect([isPaused(status({})), isPaused(halted), isPaused(status({ stage: "planned" }))]).toEqual([
    true,
    false,
    false,
  ]);
  expect(summaryOf(halted).text).toBe("Waiting for you to sign in");
  expect(summaryOf(status({})).action).toBe("Resume");
});
