/** What the checklist before the Move allows, and how to say so. */

import type { Check } from "../bindings/Check";
import type { CheckCode } from "../bindings/CheckCode";
import type { Checklist } from "../bindings/Checklist";
import type { CheckState } from "../bindings/CheckState";
import { t } from "../messages";

export const SUBJECTS: Record<CheckCode, string> = {
  no_new_posts: t("finish.checkLatestPosts"),
  no_problems: t("finish.checkCopy"),
  media_safe: t("common.picturesAndVideos"),
  followers_recorded: t("finish.checkFollowers"),
  alias: t("finish.checkLink"),
  unlocked: t("finish.checkApproval"),
  old_links: t("common.oldLinks"),
};

/** What the person agrees to, for a line that could not be checked. */
export const waiverOf = (check: CheckCode): string => t("finish.goOnWithout", { check });

export const checksIn = ({ checks }: Checklist, wanted: CheckState): Check[] =>
  checks.filter(({ state }) => state === wanted);

export const isReady = (list: Checklist): boolean =>
  list.prospect === "possible" && checksIn(list, "unmet").length === 0;

/** The checklist in a few words. It never calls ready what could not be checked. */
export function readinessOf(list: Checklist): string {
  const [unmet, unknown] = [checksIn(list, "unmet").length, checksIn(list, "unknown").length];
  if (unmet > 0) return t("finish.unmetCount", { count: unmet });
  return unknown > 0 ? t("finish.unknownCount", { count: unknown }) : t("finish.ready");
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
