/** The words and figures of the screen that shows work under way. */

import type { CollectionStatus } from "../bindings/CollectionStatus";
import type { Counts } from "../bindings/Counts";
import type { MoveStatus } from "../bindings/MoveStatus";
import { t } from "../messages";
import { date, number, percent, percentage, time, timeLeft } from "./format";
import { activityOf } from "./journey";
import { arrived, hasMoved, isFromFiles, isPulled } from "./status";

export function headingOf(status: MoveStatus): { title: string; lead: string } {
  if (status.activity === null) {
    const title = status.halt ? t("work.haltedTitle") : t("common.paused");
    const state = status.stage === "cancelling" ? t("work.notFullyUndone") : t("work.nothingLost");
    return { title, lead: `${state} ${t("work.willCarryOn")}` };
  }
  const leads = {
    reading: isFromFiles(status) ? t("work.readingFilesLead") : t("work.readingLead"),
    copying: hasMoved(status) || isFromFiles(status) ? t("work.copyingBackupLead") : t("work.copyingLead"),
    saving: t("work.savingLead"),
    following: t("work.followingLead"),
    verifying: isPulled(status) ? t("work.verifyingImportLead") : t("work.verifyingLead"),
    undoing: isPulled(status) ? t("work.undoingImportLead") : t("work.undoingLead"),
  };
  return { title: activityOf(status, status.activity), lead: leads[status.activity] };
}

/** The bar's percentage, when the total is known, and the words on each side below it. */
export function gaugeOf({ progress, seconds_left, activity }: MoveStatus) {
  const { done, total } = progress;
  return {
    percent: total === null ? undefined : percent(done, total),
    done: total === null ? t("work.found", { count: done }) : t("common.fraction", { done, total }),
    left: activity !== null && seconds_left !== null ? timeLeft(seconds_left) : "",
  };
}

/** What a screen reader is told. It changes only at each tenth, or it would never stop talking. */
export function milestoneOf(status: MoveStatus): string {
  const done = gaugeOf(status).percent ?? 0;
  return status.activity === null || done < 10
    ? ""
    : t("work.milestone", {
        activity: activityOf(status, status.activity),
        percentage: percentage(done - (done % 10)),
      });
}

/** When a wait ends, with the day unless it is today. */
export const endOfWait = (until: string, now: Date): string =>
  new Date(until).toDateString() === now.toDateString()
    ? t("work.waitingToday", { time: time(until) })
    : t("work.waitingLonger", { date: date(until), time: time(until) });

/** The collections that the work is about. Following leaves alone what was copied before it. */
export const collectionsOf = ({ stage, collections }: MoveStatus): CollectionStatus[] =>
  stage === "following" ? collections.filter(({ kind }) => ["follow", "tag", "list"].includes(kind)) : collections;

/**
 * How far one collection has come, in the terms of what is being done to it. Nothing, if nothing is:
 * a tick beside "Followers" would say that they had moved.
 */
export function tallyOf(status: MoveStatus, counts: Counts): { text: string; finished: boolean } | undefined {
  if (status.stage === "reading") return { text: number(counts.total), finished: false };
  if (isPulled(status)) return undefined;
  const [done, of] =
    status.stage === "cancelling"
      ? [counts.undone, counts.undone + counts.copied + counts.changed]
      : [arrived(counts), counts.total - counts.kept];
  return of > 0 ? { text: t("common.fraction", { done, total: of }), finished: done === of } : undefined;
}
