/** What the archive and the website will hold, and what they lack. */

import type { Choices } from "../bindings/Choices";
import type { Exported } from "../bindings/Exported";
import type { FileCounts } from "../bindings/FileCounts";
import type { ItemView } from "../bindings/ItemView";
import type { MoveStatus } from "../bindings/MoveStatus";
import { t } from "../messages";
import { isBackup, isFromFiles, isPulled } from "./status";

/** Files that are not in the vault, but may yet come. */
export const unsaved = ({ total, saved, gone }: FileCounts): number => total - saved - gone;

export const contentsOf = ({ posts, files }: Exported): string =>
  files > 0 ? t("exports.postsWithFiles", { posts, files }) : t("exports.postsOnly", { posts });

/** Why some pictures are not on this computer yet, and what brings them. Nothing, if none is awaited. */
export function whyUnsaved(status: MoveStatus): string | undefined {
  if (unsaved(status.files) <= 0) return undefined;
  if (status.stage === "planned") {
    return isBackup(status) || isPulled(status) ? t("exports.savedWithBackup") : t("exports.savedWithCopy");
  }
  if (status.stage === "cancelled" || status.stage === "cancelling") {
    return t("exports.unsavedCancelled");
  }
  if (status.activity !== null || status.stage === "copying") return t("exports.unsavedUnfinished");
  return t("exports.unsavedFailed");
}

/** What a finished export lacks, and why. The files that it withholds have warnings of their own. */
export function whatIsMissing(status: MoveStatus, exported: Exported): string | undefined {
  const { files } = exported;
  const missing = exported.files_missing - exported.files_withheld;
  if (missing === 0) return undefined;
  // An export takes pictures straight from the files, so those that are unsaved need not be missing.
  const waiting = isFromFiles(status) && missing <= status.files.gone ? undefined : whyUnsaved(status);
  const values = { count: missing, some: waiting !== undefined };
  const lost = isFromFiles(status) ? t("exports.notInFiles", values) : t("exports.notOnServer", values);
  const causes = [status.files.gone > 0 && lost, waiting, waiting && t("exports.saveAgain")].filter(Boolean);
  const why = causes.join(" ") || t("exports.damaged");
  const lack = files > 0 ? t("exports.moreNotIncluded", values) : t("exports.notIncluded", values);
  return `${lack} ${why}`;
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
