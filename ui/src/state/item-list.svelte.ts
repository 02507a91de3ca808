/** A searchable list of a move's items, a page at a time. */

import * as backend from "../backend";
import type { ItemPage } from "../bindings/ItemPage";
import type { ItemQuery } from "../bindings/ItemQuery";
import type { MoveId } from "../bindings/MoveId";
import { clampPage } from "../logic/paging";
import { Resource } from "./resource.svelte";

export type ItemFilter = Omit<ItemQuery, "offset" | "limit">;

export class ItemList {
  readonly pageSize = 20;
  readonly result = new Resource<ItemPage>();
  filter: ItemFilter;
  page = $state(0);
  readonly #id: MoveId;

  constructor(id: MoveId, filter: Partial<ItemFilter>) {
    this.#id = id;
    this.filter = $state.raw({ kind: null, outcome: null, cause: null, visibility: null, search: null, ...filter });
  }

  /** Changes part of the filter, and returns to the first page. */
  narrow(change: Partial<ItemFilter>): Promise<void> {
    this.filter = { ...this.filter, ...change };
    return this.turnTo(0);
  }

  turnTo(page: number): Promise<void> {
    this.page = page;
    return this.reload();
  }

  async reload(): Promise<void> {
    const query = { ...this.filter, offset: this.page * this.pageSize, limit: this.pageSize };
    await this.result.load(backend.items(this.#id, query));
    const { value, loading } = this.result;
    const existing = value && !loading ? clampPage(this.page, value.total, this.pageSize) : this.page;
    if (existing !== this.page) await this.turnTo(existing);
  }
}
