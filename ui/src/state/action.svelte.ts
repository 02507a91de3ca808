/** Something the person asked for, which takes a moment and may fail. */

import { explain } from "../logic/problem";

export class Action {
  busy = $state(false);
  /** Why the last attempt failed. */
  error = $state<string>();

  /** Ignores a second request while the first is under way, so that a double click acts once. */
  run(work: () => Promise<unknown>): void {
    if (this.busy) return;
    this.busy = true;
    this.error = undefined;
    work()
      .catch((error: unknown) => (this.error = explain(error)))
      .finally(() => (this.busy = false));
  }
}
