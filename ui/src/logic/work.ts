/** The words and figures of the screen that shows work under way. */

import type { CollectionStatus } from "../bindings/CollectionStatus";
import type { Counts } from "../bindings/Counts";
import type { MoveStatus } from "../bindings/MoveStatus";
import { capitalised, counted, duration, number, percent } from "./format";
import { activityOf, arrived, hasMoved, isFromFiles, isPulled } from "./journey";

export function headingOf(status: MoveStatus): { title: string; lead: string } {
  if (status.activity === null) {
    const title = status.halt ? "Rehome needs you for a moment" : "Paused";
    const state = status.stage === "cancelling" ? "The import is not fully undone yet." : "Nothing is lost.";
    return { title, lead: `${state} Rehome will carry on exactly where it stopped.` };
  }
  const leads = {
    reading: isFromFiles(status)
      ? "Rehome is listing everything they hold, and leaves them as they are."
      : "Rehome is listing everything it holds. This changes nothing, on any server.",
    copying:
      hasMoved(status) || isFromFiles(status)
        ? "Rehome is copying from your backup."
        : "Your old account stays exactly as it is.",
    saving: "The originals are being saved on this computer.",
    following: "Each of them is told that you follow them, as with any follow.",
    verifying: `Rehome is reading your new account, and comparing it with ${isPulled(status) ? "your backup" : "what was sent"}.`,
    undoing: isPulled(status)
      ? "Rehome is looking for copies that are still on your new account."
      : "Rehome is removing what it added, and nothing else.",
  };
  return { title: activityOf(status, status.activity), lead: leads[status.activity] };
}

/** The bar's percentage, when the total is known, and the words on each side below it. */
export function gaugeOf({ progress, seconds_left, activity }: MoveStatus) {
  const { done, total } = progress;
  return {
    percent: total === null ? undefined : percent(done, total),
    done: total === null ? `${counted(done, "item")} found so far` : `${number(done)} of ${number(total)}`,
    left: activity !== null && seconds_left !== null ? `${capitalised(duration(seconds_left))} left` : "",
  };
}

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
  return of > 0 ? { text: `${number(done)} of ${number(of)}`, finished: done === of } : undefined;
}

const PAUSE_WHILE_WORKING = 500;
const PAUSE_WHILE_WAITING = 3000;

/** Milliseconds until these moves are worth another look, if any is running. A wait may last hours. */
export function pauseBeforeLooking(moves: MoveStatus[], now: number = Date.now()): number | null {
  const untilNews = moves
    .filter(({ activity }) => activity !== null)
    .map(({ wait }) => (wait ? Date.parse(wait.until) - now : 0));
  return untilNews.length === 0 ? null : Math.max(PAUSE_WHILE_WORKING, Math.min(PAUSE_WHILE_WAITING, ...untilNews));
}
