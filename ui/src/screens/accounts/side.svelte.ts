/** One side of a move while it is being chosen. */

import * as backend from "../../backend";
import type { AccountCard } from "../../bindings/AccountCard";
import type { ArchiveCard } from "../../bindings/ArchiveCard";
import type { Role } from "../../bindings/Role";
import { Action } from "../../state/action.svelte";

export class Side {
  readonly role: Role;
  readonly action = new Action();
  /** What is in the address field. */
  typed = $state("");
  account = $state.raw<AccountCard>();
  /** Stands in for the old account. */
  archive = $state.raw<ArchiveCard>();

  constructor(role: Role) {
    this.role = role;
  }

  /** What to give the engine for this side, once it is ready. */
  get location(): string | undefined {
    return this.archive?.path ?? (this.account?.signed_in ? this.account.address : undefined);
  }

  find(): void {
    this.action.run(async () => (this.account = await backend.inspect(this.typed, this.role)));
  }

  openArchive(path: string): void {
    this.action.run(async () => {
      this.archive = await backend.inspectArchive(path);
      this.account = undefined;
    });
  }

  signOut(account: AccountCard): void {
    this.action.run(async () => {
      await backend.signOut(account.address, this.role);
      this.account = { ...account, signed_in: false };
    });
  }

  /** Returns to the address field, with what was typed still in it. */
  change(): void {
    this.account = undefined;
    this.archive = undefined;
    this.action.error = undefined;
  }
}
