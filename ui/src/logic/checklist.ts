/** What the checklist before the Move allows, and how to say so. */

import type { Check } from "../bindings/Check";
import type { CheckCode } from "../bindings/CheckCode";
import type { Checklist } from "../bindings/Checklist";
import type { CheckState } from "../bindings/CheckState";
import { counted } from "./format";

export const SUBJECTS: Record<CheckCode, string> = {
  no_new_posts: "Your latest posts",
  no_problems: "The copy",
  media_safe: "Pictures and videos",
  followers_recorded: "Your list of followers",
  alias: "The link between your accounts",
  unlocked: "Approving followers",
  old_links: "Links to your old posts",
};

export const checksIn = ({ checks }: Checklist, wanted: CheckState): Check[] =>
  checks.filter(({ state }) => state === wanted);

export const isReady = (list: Checklist): boolean =>
  list.prospect === "possible" && checksIn(list, "unmet").length === 0;

/** The checklist in a few words. It never calls ready what could not be checked. */
export function readinessOf(list: Checklist): string {
  const [unmet, unknown] = [checksIn(list, "unmet").length, checksIn(list, "unknown").length];
  if (unmet > 0) return `${counted(unmet, "thing")} to do first`;
  return unknown > 0 ? `${counted(unknown, "thing")} could not be checked` : "Ready when you are";
}

export interface Consent {
  /** The lines that could not be checked, and that the person goes on without. */
  unchecked: readonly CheckCode[];
  erasure: boolean;
}

/** Whether the person has ticked all that this Move asks of them. */
export const mayOpenPage = (list: Checklist, consent: Consent): boolean =>
  isReady(list) &&
  checksIn(list, "unknown").every(({ code }) => consent.unchecked.includes(code)) &&
  (consent.erasure || !list.erases_account);
