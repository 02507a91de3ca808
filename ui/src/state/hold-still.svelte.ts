/** Keeps controls under the pointer while using them rearranges what is above. */

import { tick, untrack } from "svelte";

/** Scrolls the page after each change of `cause`, so that the element stays where it was. */
export function holdStill(cause: () => unknown, element: () => HTMLElement | undefined): void {
  $effect.pre(() => {
    const held = cause() ? untrack(element) : undefined;
    if (!held || held.getBoundingClientRect().top > window.innerHeight) return;
    const before = held.offsetTop;
    void tick().then(() => held.offsetParent?.scrollBy(0, held.offsetTop - before));
  });
}
