/** A move's plan, and the changing of its choices. */

import * as backend from "../backend";
import type { Choices } from "../bindings/Choices";
import type { MoveId } from "../bindings/MoveId";
import type { Pace } from "../bindings/Pace";
import type { Plan } from "../bindings/Plan";
import { Resource } from "./resource.svelte";

export class PlanEditor {
  readonly plan = new Resource<Plan>();
  /** The choices as ticked, which run ahead of the plan while it is worked out again. */
  choices = $derived(this.plan.value?.choices);
  readonly #id: MoveId;
  #saved = Promise.resolve();

  constructor(id: MoveId) {
    this.#id = id;
  }

  load(): Promise<void> {
    return this.plan.load(backend.plan(this.#id));
  }

  readonly choose = (next: Choices): Promise<void> => {
    this.choices = next;
    return this.#save(() => backend.setChoices(this.#id, next));
  };

  readonly setPace = (pace: Pace): Promise<void> => this.#save(() => backend.setPace(this.#id, pace));

  /** Saves one change after another, so that the last one made is the one that stays. */
  #save(change: () => Promise<Plan>): Promise<void> {
    this.#saved = this.plan.load(this.#saved.then(change)).then(() => {
      if (this.plan.error) this.choices = this.plan.value?.choices;
    });
    return this.#saved;
  }

  /** Waits until every change so far is saved, or has failed. */
  settled(): Promise<void> {
    return this.#saved;
  }
}
