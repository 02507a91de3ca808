/** One account's sign-in, from opening the browser until it comes back. */

import * as backend from "../backend";
import type { AccountCard } from "../bindings/AccountCard";
import type { ReturnPath } from "../bindings/ReturnPath";
import type { SignIn } from "../bindings/SignIn";
import type { SignInFlow } from "../bindings/SignInFlow";
import type { SignInNeed } from "../bindings/SignInNeed";
import type { SignInRequest } from "../bindings/SignInRequest";
import { explain, isProblem } from "../logic/problem";
import { inBackground } from "./notices.svelte";

/** How one attempt differs from the usual. Null leaves that choice to the backend. */
export interface Variation {
  flow: SignInFlow | null;
  returnPath: ReturnPath | null;
}

export class BrowserSignIn {
  /** The browser is being opened. */
  opening = $state(false);
  /** The sign-in that waits for the browser. */
  waiting = $state.raw<SignIn>();
  error = $state<string>();
  /** What the person is being asked for before the browser can open. */
  needs = $state<SignInNeed>();
  /** Why the backend asked for it. */
  fault = $state<string>();
  #attempt = 0;

  /** Replaces any attempt under way. Gives the account, or nothing if this attempt fails or is given up. */
  async start(request: SignInRequest, returnPath: ReturnPath | null): Promise<AccountCard | undefined> {
    this.stop();
    const attempt = this.#attempt;
    const isCurrent = () => attempt === this.#attempt;
    this.opening = true;
    try {
      const signIn = await backend.beginSignIn(request, returnPath);
      if (!isCurrent()) {
        await backend.abandonSignIn(signIn.id);
        return undefined;
      }
      this.opening = false;
      this.waiting = signIn;
      const account = await backend.finishSignIn(signIn.id);
      return isCurrent() ? account : undefined;
    } catch (error) {
      if (isCurrent()) this.#fail(error);
      return undefined;
    } finally {
      if (isCurrent()) this.#rest();
    }
  }

  askFor(need: SignInNeed): void {
    this.stop();
    this.needs = need;
  }

  /** Gives up, without complaint. */
  stop(): void {
    this.#attempt += 1;
    if (this.waiting) inBackground(backend.abandonSignIn(this.waiting.id));
    this.error = undefined;
    this.needs = undefined;
    this.fault = undefined;
    this.#rest();
  }

  #fail(error: unknown): void {
    if (isProblem(error) && (error.code === "client_document" || error.code === "client_id")) {
      this.needs = error.code;
      this.fault = error.message;
    } else {
      this.error = explain(error);
    }
  }

  #rest(): void {
    this.opening = false;
    this.waiting = undefined;
  }
}
