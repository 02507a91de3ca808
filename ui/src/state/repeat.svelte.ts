/** Asking a server again and again, for as long as a component is shown. */

import { untrack } from "svelte";

import { keepAsking } from "../logic/polling";

export function repeat(ask: () => Promise<void>, pauseMilliseconds: () => number): void {
  $effect(() => untrack(() => keepAsking(ask, pauseMilliseconds)));
}
