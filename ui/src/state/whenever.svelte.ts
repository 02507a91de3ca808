/** An effect with one named cause. */

import { untrack } from "svelte";

/** Runs `action` now and each time `cause` changes, whatever else the action reads. */
export function whenever(cause: () => unknown, action: () => void): void {
  $effect(() => {
    cause();
    untrack(action);
  });
}
