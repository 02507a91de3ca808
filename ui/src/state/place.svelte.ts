/** Which screen the window shows. */

import type { Place } from "../logic/journey";
import { notices } from "./notices.svelte";

let current = $state.raw<Place>({ at: "home" });

export const place = (): Place => current;

export function goTo(next: Place): void {
  notices.leave();
  current = next;
}

export function goHome(): void {
  goTo({ at: "home" });
}
