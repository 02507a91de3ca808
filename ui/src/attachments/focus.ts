/** Where the keyboard's focus goes when the screen changes under it. */

import { on } from "svelte/events";

/** For a screen's heading, so that a screen reader starts there and Tab goes on from there. */
export function takeFocus(element: HTMLElement): void {
  element.focus({ preventScroll: true });
}

/** The parts of a screen that can stand in for a control that has gone. */
const PARTS = "li, section, dialog, main";

/**
 * A control that is removed or disabled drops the focus, which leaves a screen reader at the top of the
 * window. This hands it to the part that held the control, or back to the control once it works again.
 */
export function keepFocus(root: HTMLElement): () => void {
  /** The control that last had the focus, then the parts around it. */
  let trail: HTMLElement[] = [];

  const stopListening = on(root, "focusin", (event) => {
    trail = event
      .composedPath()
      .filter((node) => node instanceof HTMLElement)
      .filter((element, depth) => depth === 0 || element.matches(PARTS));
  });

  const observer = new MutationObserver((changes) => {
    const [control] = trail;
    if (!control || document.activeElement !== document.body) return;
    if (control.isConnected) {
      if (changes.some(({ type, target }) => type === "attributes" && target === control)) takeFocus(control);
      return;
    }
    const part = trail.find(({ isConnected }) => isConnected);
    if (!part) return;
    const heir = (part.matches("main, dialog") ? part.querySelector<HTMLElement>("h1, h2") : null) ?? part;
    if (!heir.hasAttribute("tabindex")) heir.tabIndex = -1;
    takeFocus(heir);
  });
  observer.observe(root, { subtree: true, childList: true, attributeFilter: ["disabled"] });

  return () => {
    stopListening();
    observer.disconnect();
  };
}
