/** One account's sign-in, from opening the browser until it comes back. */

import * as backend from "../backend";
import type { AccountCard } from "../bindings/AccountCard";
import type { ReturnPath } from "../bindings/ReturnPath";
import type { Role } from "../bindings/Role";
import type { SignIn } from "../bindings/SignIn";
import { explain } from "../logic/problem";
import { inBackground } from "./notices.svelte";

export class SignInFlow {
  /** The browser is being opened. */
  opening = $state(false);
  /** The sign-in that waits for the browser. */
  waiting = $state.raw<SignIn>();
  error = $state<string>();
  #attempt = 0;

  /** Replaces any attempt under way. Gives the account, or nothing if this attempt fails or is given up. */
  async start(address: string, role: Role, returnPath: ReturnPath | null): Promise<AccountCard | undefined> {
    this.stop();
    const attempt = this.#attempt;
    const isCurrent = () => attempt === this.#attempt;
    this.opening = true;
    try {
      const signIn = await backend.beginSignIn(address, role, returnPath);
      if (!isCurrent()) {
        await backend.abandonSignIn(signIn.id);
        return undefined;
      }
      this.opening = false;
      this.waiting = signIn;
      const account = await backend.finishSignIn(signIn.id);
      return isCurrent() ? account : undefined;
    } catch (error) {
      if (isCurrent()) this.error = explain(error);
      return undefined;
    } finally {
      if (isCurrent()) this.#rest();
    }
  }

  /** Gives up, without complaint. */
  stop(): void {
    this.#attempt += 1;
    if (this.waiting) inBackground(backend.abandonSignIn(this.waiting.id));
    this.error = undefined;
    this.#rest();
  }

  #rest(): void {
    this.opening = false;
    this.waiting = undefined;
  }
}
