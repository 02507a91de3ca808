import { expect, onTestFinished, test, vi } from "vitest";

import { status } from "./examples";
import { keepAsking, pauseAfterMove, pauseBeforeLooking } from "./polling";

test("the pause runs from each answer, and stopping holds even while an answer is awaited", async () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const ask = vi.fn(() => new Promise<void>((answer) => setTimeout(answer, 1000)));
  const stop = keepAsking(ask, () => 100);

  await vi.advanceTimersByTimeAsync(1099);
  expect(ask).toHaveBeenCalledTimes(1);
  await vi.advanceTimersByTimeAsync(1);
  expect(ask).toHaveBeenCalledTimes(2);

  stop();
  await vi.advanceTimersByTimeAsync(10_000);
  expect(ask).toHaveBeenCalledTimes(2);
});

test("a waiting move is looked at less often, and an idle one not at all", () => {
  const waiting = (until: number) =>
    status({ activity: "copying", wait: { reason: "", until: new Date(until).toISOString() } });
  const [idle, working] = [status({}), status({ activity: "copying" })];
  const groups = [[idle], [working], [idle, waiting(60_000)], [waiting(1200)], [waiting(60_000), working]];
  expect(groups.map((moves) => pauseBeforeLooking(moves, 0))).toEqual([null, 500, 3000, 1200, 500]);
});

test("after the Move, Rehome looks often at first, and then once a minute", () => {
  const at = (time: string) => pauseAfterMove("2026-01-01T12:00:00Z", new Date(`2026-01-01T${time}Z`));
  expect([at("12:04:59"), at("12:05:00")]).toEqual([5000, 60_000]);
});
