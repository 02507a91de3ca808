/** Waiting for a condition, which is the only way in which these tests wait. */

import { setTimeout as sleep } from "node:timers/promises";

export const PATIENCE_MILLISECONDS = Number(process.env.REHOME_TEST_PATIENCE_SECONDS ?? 180) * 1000;

type Falsy = false | null | undefined | "" | 0;

/** Asks until the answer is truthy, and returns it. An error counts as "not yet". */
export async function until<T>(what: string, ask: () => T | Falsy | Promise<T | Falsy>): Promise<T> {
  const deadline = Date.now() + PATIENCE_MILLISECONDS;
  let cause: unknown;
  while (Date.now() < deadline) {
    try {
      const answer = await ask();
      if (answer) return answer;
    } catch (error) {
      cause = error;
    }
    await sleep(100);
  }
  throw new Error(`Gave up waiting for ${what}`, { cause });
}
