import { expect, onTestFinished, test, vi } from "vitest";

import { keepAsking } from "./keep-asking";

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
