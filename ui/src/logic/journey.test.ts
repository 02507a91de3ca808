import { expect, test } from "vitest";

import { pulled, status } from "./examples";
import { isFinished, isPaused, positionOf, screenOf, stepsOf, summaryOf } from "./journey";
import { canCancel } from "./status";

const STAGES = [
  "reading",
  "planned",
  "copying",
  "review",
  "confirmed",
  "following",
  "followed",
  "cancelling",
  "cancelled",
] as const;

test("work is shown whenever it runs, even for a move that was confirmed", () => {
  expect(screenOf(status({ stage: "confirmed" }))).toBe("follow");
  expect(screenOf(status({ stage: "confirmed", activity: "reading" }))).toBe("work");
});

test("a paused refresh is paused work, and not the result of a finished one", () => {
  const paused = status({ stage: "review", refreshing: true });
  expect([screenOf(paused), isPaused(paused)]).toEqual(["work", true]);
  expect(screenOf({ ...paused, halt: { code: "sign_in_needed", message: "", role: "source" } })).toBe("review");
});

test("a backup has nothing to review, so it is done", () => {
  const backup = status({ stage: "review", destination: null });
  expect([screenOf(backup), positionOf(backup).step]).toEqual(["backup", "done"]);
});

test.each(STAGES)("a move or a backup at %s is on its own path of steps", (stage) => {
  for (const move of [status({ stage }), status({ stage, destination: null }), pulled({ stage })]) {
    const { step, path } = positionOf(move);
    expect(stepsOf(path).map((it) => it.step)).toContain(step);
  }
});

test("Cancel is offered from Start onwards, and never for a backup", () => {
  expect(STAGES.filter((stage) => canCancel(status({ stage })))).toEqual([
    "copying",
    "review",
    "confirmed",
    "following",
    "followed",
  ]);
  expect(STAGES.filter((stage) => canCancel(status({ stage, destination: null })))).toEqual([]);
});

const MOVED = { moved_at: "2026-01-02T00:00:00Z" };

test("once the Move is seen there is no Cancel, and Afterwards shows whenever no work is left", () => {
  expect(STAGES.filter((stage) => canCancel(status({ stage, ...MOVED })))).toEqual([]);
  const afterwards = STAGES.filter((stage) => screenOf(status({ stage, ...MOVED })) === "afterwards");
  expect(afterwards).toEqual(["review", "confirmed", "followed"]);
  expect(screenOf(status({ stage: "followed", activity: "following", ...MOVED }))).toBe("work");
});

test("a move is finished by the Move, and not by opening its page", () => {
  const waiting = status({ stage: "followed", awaits_move: true });
  expect([screenOf(waiting), isFinished(waiting)]).toEqual(["finish", false]);
  expect(isFinished({ ...waiting, ...MOVED })).toBe(true);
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

const YOUR_TURN = { code: "your_turn", message: "", role: null } as const;

test("an import on the new server is a step of its own, which is neither a pause nor a fault", () => {
  for (const halt of [null, YOUR_TURN]) {
    const move = pulled({ stage: "importing", halt });
    expect([screenOf(move), isPaused(move), canCancel(move)]).toEqual(["import", false, true]);
    expect(summaryOf(move).text).toBe("Backed up. Your turn to import");
  }
  expect(stepsOf("pulled").map(({ step }) => step)).toContain(positionOf(pulled({ stage: "importing" })).step);
  expect(screenOf(pulled({ stage: "importing", activity: "verifying" }))).toBe("work");
});

test("the way to undo it is shown only once Rehome has found something to undo", () => {
  const screens = [YOUR_TURN, { ...YOUR_TURN, code: "sign_in_needed" } as const, null].map((halt) =>
    screenOf(pulled({ stage: "cancelling", halt })),
  );
  expect(screens).toEqual(["undo", "work", "work"]);
});

test("a move can be browsed from the moment it has been read", () => {
  expect(STAGES.filter((stage) => positionOf(status({ stage })).browsable === null)).toEqual(["reading"]);
});

test("files that do not say whose they are still read well", () => {
  const source = { ...status({}).source, handle: null, address: null };

  expect(summaryOf(status({ source, stage: "reading", activity: "reading" })).text).toBe("Reading your files");
});
