/** What the Review screen works out for itself. */

import type { Counts } from "../bindings/Counts";
import type { NoteCode } from "../bindings/NoteCode";
import type { Outcome } from "../bindings/Outcome";
import type { Selection } from "../bindings/Selection";
import type { Verification } from "../bindings/Verification";
import { t } from "../messages";
import type { Tone } from "./words";

/** Only what was sent can be checked, so the verdict says "all" only if nothing `failed` before that. */
export function verdictOf(verification: Verification | null, failed: number): { title: string; tone: Tone } {
  if (!verification) return { title: t("review.unchecked"), tone: "neutral" };
  const { checked, matching } = verification;
  if (checked === 0) return { title: t("review.nothingToCheck"), tone: "neutral" };
  if (matching < checked) {
    return { title: t("review.someArrived", verification), tone: "caution" };
  }
  const title = failed === 0 ? t("review.allArrived", verification) : t("review.arrived", verification);
  return { title, tone: "good" };
}

/** The words on the Retry and Skip buttons. Where Retry ends a follow or deletes a copy, it says so. */
export function answersTo(
  cause: NoteCode | undefined,
  { by }: Selection,
  count: number,
): { retry: string | null; skip: string; danger: boolean } {
  if (cause === "needs_consent") {
    return { retry: by === "cause" ? t("review.blockAnyway") : null, skip: t("review.skip"), danger: true };
  }
  if (cause === "deleted_since") {
    return { retry: t("review.removeCopies", { count }), skip: t("review.keepCopies", { count }), danger: true };
  }
  return { retry: t("review.retry"), skip: t("review.skip"), danger: false };
}

const OUTCOME_ORDER: Outcome[] = ["copied", "changed", "present", "kept", "failed", "pending", "undone"];

/** The outcomes worth offering as filters: those that some item has, and the one already chosen. */
export const outcomesIn = (counts: Counts, chosen: Outcome | null): Outcome[] =>
  OUTCOME_ORDER.filter((outcome) => counts[outcome] > 0 || outcome === chosen);
