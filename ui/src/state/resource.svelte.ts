/** A value that comes from the backend. */

import { explain } from "../logic/problem";

export class Resource<T> {
  /** The last answer. It stays while a newer one loads, so that the screen does not flicker. */
  value = $state.raw<T>();
  /** Why the last request failed. */
  error = $state<string>();
  loading = $state(false);
  #latest = 0;

  /** Never rejects. An answer that a later request has overtaken is dropped. */
  async load(request: Promise<T>): Promise<void> {
    const turn = ++this.#latest;
    this.loading = true;
    try {
      const value = await request;
      if (turn !== this.#latest) return;
      this.value = value;
      this.error = undefined;
    } catch (error) {
      if (turn !== this.#latest) return;
      this.error = explain(error);
    }
    this.loading = false;
  }
}
