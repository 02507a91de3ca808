/** A value that comes from the backend. */

import type { ErrorCode } from "../bindings/ErrorCode";
import { explain, isProblem } from "../logic/problem";

export class Resource<T> {
  /** The last answer. It stays while a newer one loads, so that the screen does not flicker. */
  value = $state.raw<T>();
  /** Why the last request failed. */
  error = $state<string>();
  /** The same for programs, if the engine named it. */
  errorCode = $state<ErrorCode>();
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
      this.errorCode = undefined;
    } catch (error) {
      if (turn !== this.#latest) return;
      this.error = explain(error);
      this.errorCode = isProblem(error) ? error.code : undefined;
    }
    this.loading = false;
  }
}
