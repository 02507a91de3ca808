/** What the archive and the website will hold, and what they lack. */

import type { Choices } from "../bindings/Choices";
import type { Exported } from "../bindings/Exported";
import type { FileCounts } from "../bindings/FileCounts";
import type { ItemView } from "../bindings/ItemView";
import type { MoveStatus } from "../bindings/MoveStatus";
import { counted } from "./format";
import { isBackup, isFromFiles, isPulled } from "./journey";

export const mediaFiles = (count: number, more = ""): string =>
  counted(count, `${more}picture or video`, `${more}pictures and videos`);

/** Files that are not in the vault, but may yet come. */
export const unsaved = ({ total, saved, gone }: FileCounts): number => total - saved - gone;

export const contentsOf = ({ posts, files }: Exported): string =>
  `${counted(posts, "post")}${files > 0 ? `, with ${mediaFiles(files)}` : ""}`;

/** Why some pictures are not on this computer yet, and what brings them. Nothing, if none is awaited. */
export function whyUnsaved(status: MoveStatus): string | undefined {
  if (unsaved(status.files) <= 0) return undefined;
  if (status.stage === "planned") {
    return `Rehome saves pictures and videos when you start the ${isBackup(status) || isPulled(status) ? "backup" : "copy"}.`;
  }
  if (status.stage === "cancelled" || status.stage === "cancelling") {
    return "The move was cancelled before Rehome had saved them all. A backup from Home would save them.";
  }
  if (status.activity !== null || status.stage === "copying")
    return "Rehome has not finished saving your pictures and videos.";
  return "Some could not be downloaded. You can retry them in the move, under “Needs a look”.";
}

/** What a finished export lacks, and why. */
export function whatIsMissing(status: MoveStatus, { files, files_missing: missing }: Exported): string | undefined {
  if (missing === 0) return undefined;
  // An export takes pictures straight from the files, so those that are unsaved need not be missing.
  const waiting = isFromFiles(status) && missing <= status.files.gone ? undefined : whyUnsaved(status);
  const lost = isFromFiles(status) ? "The files that you gave do not hold" : "Your old server no longer has";
  const causes = [
    status.files.gone > 0 && `${lost} ${waiting ? "all of yours" : missing === 1 ? "it" : "them"}.`,
    waiting && `${waiting} Afterwards, save this again.`,
  ].filter(Boolean);
  const why = causes.join(" ") || "What Rehome has is damaged, or of a type that is not safe to include.";
  return `${mediaFiles(missing, files > 0 ? "more " : "")} could not be included. ${why}`;
}

/** Whether the posts that are left out can be changed now. */
export const canLeaveOut = (status: MoveStatus): boolean =>
  status.activity === null && !isPulled(status) && status.stage !== "cancelling" && status.stage !== "cancelled";

/** Whether a website could ever show this post. */
export const isForSite = ({ old }: ItemView): boolean => old?.visibility === "public" || old?.visibility === "unlisted";

export const isOnSite = (choices: Choices, item: ItemView): boolean =>
  isForSite(item) && !choices.leave_out.includes(item.source_id);

/** Unlike a tick in the plan, this never picks a post for copying. */
export function withSitePost(choices: Choices, { source_id: id }: ItemView, show: boolean): Choices {
  const others = choices.leave_out.filter((other) => other !== id);
  return { ...choices, leave_out: show ? others : [...others, id] };
}
