/** Messages that stay at the edge of the window until they are dismissed. */

import { explain } from "../logic/problem";

class Notices {
  messages = $state.raw<string[]>([]);

  /** The same message twice is shown once. */
  show(message: string): void {
    if (!this.messages.includes(message)) this.messages = [...this.messages, message];
  }

  dismiss(message: string): void {
    this.messages = this.messages.filter((other) => other !== message);
  }
}

export const notices = new Notices();

/** Lets work finish in the background. Its failure becomes a notice. */
export function inBackground(work: Promise<unknown>): void {
  work.catch((error: unknown) => {
    notices.show(explain(error));
  });
}
