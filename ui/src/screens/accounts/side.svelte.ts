/** One side of a move while it is being chosen. */

import * as backend from "../../backend";
import type { AccountCard } from "../../bindings/AccountCard";
import type { Role } from "../../bindings/Role";
import { hostOf, notWithdrawn } from "../../logic/sign-in";
import { Action } from "../../state/action.svelte";

export class Side {
  readonly role: Role;
  readonly action = new Action();
  /** What is in the address field. */
  typed = $state("");
  account = $state.raw<AccountCard>();
  /** What the last sign-out left for the person to do. */
  afterSignOut = $state<string>();

  constructor(role: Role) {
    this.role = role;
  }

  /** What to give the engine for this side, once it is ready. */
  get location(): string | undefined {
    return this.account?.signed_in ? this.account.address : undefined;
  }

  find(): void {
    this.action.run(async () => (this.account = await backend.inspect(this.typed, this.role)));
  }

  signOut(account: AccountCard): void {
    this.action.run(async () => {
      const result = await backend.signOut(account.address, this.role);
      this.afterSignOut = result === "forgotten" ? notWithdrawn([hostOf(account.server)]) : undefined;
      this.account = { ...account, signed_in: false, replaces: null };
    });
  }

  /** Returns to the address field, with what was typed still in it. */
  change(): void {
    this.account = undefined;
    this.afterSignOut = undefined;
    this.action.error = undefined;
  }
}
