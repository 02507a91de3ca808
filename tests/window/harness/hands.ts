/** The two ways in which a person works a control. */

import { KEYS, type Element, type Session } from "./webdriver.ts";

export type Hands = (session: Session, control: Element) => Promise<void>;

export const byPointer: Hands = async (session, control) => {
  await session.evaluate('arguments[0].scrollIntoView({ block: "center" })', control);
  await session.click(control);
};

/** More stops than any screen has, so running out of them means that Tab never gets there. */
const MOST_STOPS = 200;

const BEARING = `
  const target = arguments[0].control ?? arguments[0];
  if (target === document.activeElement) return target.matches("input") ? "on a box" : "on a button";
  return document.activeElement.compareDocumentPosition(target) & Node.DOCUMENT_POSITION_FOLLOWING ? "before" : "after";`;

/** Tab or Shift+Tab as far as the control, then Enter or Space. */
export const byKeyboard: Hands = async (session, control) => {
  for (let stop = 0; stop < MOST_STOPS; stop++) {
    switch (await session.evaluate<"on a box" | "on a button" | "before" | "after">(BEARING, control)) {
      case "on a box":
        return session.press(KEYS.space);
      case "on a button":
        return session.press(KEYS.enter);
      case "before":
        await session.press(KEYS.tab);
        break;
      case "after":
        await session.press(KEYS.shift, KEYS.tab);
    }
  }
  throw new Error("Tab does not reach it");
};
