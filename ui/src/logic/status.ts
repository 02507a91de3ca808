/** What a move's status says about it. */

import type { Counts } from "../bindings/Counts";
import type { Kind } from "../bindings/Kind";
import type { MoveStatus } from "../bindings/MoveStatus";
import type { Party } from "../bindings/Party";
import { t } from "../messages";

export const isBackup = (status: MoveStatus): boolean => status.destination === null;

/** Whether the new server does the importing itself, so that Rehome only backs up and checks. */
export const isPulled = (status: MoveStatus): boolean => status.import_page !== null;

/** Whether the vault has the account, so that it can be browsed and exported. */
export const isRead = (status: MoveStatus): boolean => status.stage !== "reading";

/** Whether there is no old account to ask, only files. */
export const isFromFiles = (status: MoveStatus): boolean => status.source.address === null;

/** Whether the Move has been made, after which nothing can be undone or read again. */
export const hasMoved = (status: MoveStatus): boolean => status.moved_at !== null;

/** Whether nothing is in the way but a step that the person takes on the new server's page. */
export const waitsForImportPage = ({ activity, stage, halt }: MoveStatus): boolean =>
  activity === null && (halt === null ? stage === "importing" : halt.code === "your_turn");

/** Whether there is an import to undo, which there is from Start until the Move. */
export const canCancel = (status: MoveStatus): boolean =>
  !isBackup(status) &&
  !hasMoved(status) &&
  ["copying", "importing", "review", "confirmed", "following", "followed"].includes(status.stage);

/** The server of an account, as people name it. */
export const serverOf = ({ handle }: Party): string => handle?.replace(/^.*@/, "") ?? t("journey.unnamedServer");

/** Items that are on the new account. */
export const arrived = (counts: Counts): number => counts.copied + counts.changed + counts.present;

export const countsOf = (status: MoveStatus, kind: Kind): Counts | undefined =>
  status.collections.find((collection) => collection.kind === kind)?.counts;

export function postsArrived(status: MoveStatus): number {
  const posts = countsOf(status, "post");
  return posts ? arrived(posts) : 0;
}
