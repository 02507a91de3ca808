/** Messages that stay at the edge of the window until they are dismissed. */

import { explain } from "../logic/problem";

class Notices {
  messages = $state.raw<string[]>([]);

  /** Messages that would mislead on another screen. */
  #local: string[] = [];

  /** The same message twice is shown once. */
  show(message: string): void {
    if (!this.messages.includes(message)) this.messages = [...this.messages, message];
  }

  /** Shows a message until the person goes elsewhere. */
  showHere(message: string): void {
    this.show(message);
    this.#local.push(message);
  }

  leave(): void {
    for (const message of this.#local.splice(0)) this.dismiss(message);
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
