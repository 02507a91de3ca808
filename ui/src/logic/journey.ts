/** Where a move stands on the path of steps, and how to say so. */

import type { Activity } from "../bindings/Activity";
import type { MoveId } from "../bindings/MoveId";
import type { MoveStatus } from "../bindings/MoveStatus";
import type { Stage } from "../bindings/Stage";
import { t } from "../messages";
import { hasMoved, isBackup, isFromFiles, isPulled, isRead, waitsForImportPage } from "./status";
import type { Tone } from "./words";

export type Purpose = "move" | "backup" | "practice";

/** What the window shows. */
export type Place = { at: "home" } | { at: "accounts"; purpose: Purpose } | { at: "move" | "browse"; id: MoveId };

export type Step = "accounts" | "plan" | "copy" | "import" | "review" | "follow" | "move" | "done";

/** Who fills the new account: Rehome, nobody, or the new server. */
export type Path = "copy" | "backup" | "pulled";

/** A place on the path of steps. */
export interface Position {
  step: Step;
  path: Path;
  practice: boolean;
  /** The move is being undone, or was, so it has left the path. */
  cancelled: boolean;
  /** The move whose saved posts can be browsed from here. */
  browsable: MoveId | null;
}

export type MoveScreen =
  "work" | "plan" | "import" | "undo" | "review" | "backup" | "follow" | "finish" | "afterwards" | "cancelled";

const STEPS: Record<Path, Partial<Record<Step, string>>> = {
  copy: {
    accounts: t("journey.stepAccounts"),
    plan: t("journey.stepPlan"),
    copy: t("journey.stepCopy"),
    review: t("journey.stepReview"),
    follow: t("journey.stepFollow"),
    move: t("journey.stepMove"),
    done: t("journey.stepAfterwards"),
  },
  backup: {
    accounts: t("journey.stepAccount"),
    plan: t("journey.stepPlan"),
    copy: t("journey.stepSave"),
    done: t("journey.stepDone"),
  },
  pulled: {
    accounts: t("journey.stepAccounts"),
    plan: t("journey.stepPlan"),
    copy: t("journey.stepSave"),
    import: t("journey.stepImport"),
    review: t("journey.stepReview"),
    move: t("journey.stepMove"),
    done: t("journey.stepAfterwards"),
  },
};

export const stepsOf = (path: Path): { step: string; label: string }[] =>
  Object.entries(STEPS[path]).map(([step, label]) => ({ step, label }));

const SCREEN_AT_REST = { review: "review", confirmed: "follow", followed: "finish" } as const;

export function screenOf(status: MoveStatus): MoveScreen {
  // A refresh that was paused is still under way. One that halted shows its cause on the screen that it left.
  if (status.activity !== null || (status.refreshing && status.halt === null)) return "work";
  switch (status.stage) {
    case "reading":
    case "copying":
    case "following":
      return "work";
    case "importing":
      return "import";
    case "cancelling":
      return waitsForImportPage(status) ? "undo" : "work";
    case "planned":
      return "plan";
    case "review":
    case "confirmed":
    case "followed":
      if (isBackup(status)) return "backup";
      return hasMoved(status) ? "afterwards" : SCREEN_AT_REST[status.stage];
    case "cancelled":
      return "cancelled";
  }
}

/** Whether work is left that nothing but the person's own pause holds up. */
export const isPaused = (status: MoveStatus): boolean =>
  screenOf(status) === "work" && status.activity === null && status.halt === null;

export const isFinished = (status: MoveStatus): boolean => positionOf(status).step === "done";

const STEP_OF_STAGE: Record<Stage, Step> = {
  reading: "plan",
  planned: "plan",
  copying: "copy",
  importing: "import",
  review: "review",
  confirmed: "follow",
  following: "follow",
  followed: "move",
  cancelling: "copy",
  cancelled: "done",
};

function stepOf(status: MoveStatus): Step {
  const step = STEP_OF_STAGE[status.stage];
  if (step !== "review" && step !== "follow" && step !== "move") return step;
  if (isBackup(status) || screenOf(status) === "afterwards") return "done";
  return step === "follow" && isPulled(status) ? "move" : step;
}

export function positionOf(status: MoveStatus): Position {
  return {
    step: stepOf(status),
    path: isBackup(status) ? "backup" : isPulled(status) ? "pulled" : "copy",
    practice: status.practice,
    cancelled: status.stage === "cancelling" || status.stage === "cancelled",
    browsable: isRead(status) ? status.id : null,
  };
}

const ACTIVITIES: Record<Activity, string> = {
  reading: t("journey.readingOldAccount"),
  copying: t("journey.copying"),
  saving: t("journey.saving"),
  following: t("journey.following"),
  verifying: t("journey.verifying"),
  undoing: t("journey.undoing"),
};

export function activityOf(status: MoveStatus, activity: Activity): string {
  if (activity === "reading" && isFromFiles(status)) return t("journey.readingFiles");
  return activity === "reading" && isBackup(status) ? t("journey.readingAccount") : ACTIVITIES[activity];
}

/** A move's state in a few words, and the button that opens it. */
export function summaryOf(status: MoveStatus): { text: string; tone: Tone; action: string } {
  if (status.activity)
    return { text: activityOf(status, status.activity), tone: "good", action: t("journey.showProgress") };
  if (status.halt && !waitsForImportPage(status)) {
    const text = status.halt.code === "sign_in_needed" ? t("journey.needsSignIn") : t("journey.halted");
    return { text, tone: "caution", action: t("common.continue") };
  }
  switch (screenOf(status)) {
    case "work":
      return { text: t("common.paused"), tone: "caution", action: t("common.resume") };
    case "plan":
      return { text: t("journey.planned"), tone: "neutral", action: t("journey.seePlan") };
    case "import":
      return { text: t("journey.awaitsImport"), tone: "caution", action: t("common.continue") };
    case "undo":
      return { text: t("journey.awaitsUndo"), tone: "caution", action: t("common.continue") };
    case "review":
      return { text: t("journey.awaitsReview"), tone: "good", action: t("journey.review") };
    case "backup":
      return { text: t("journey.backedUp"), tone: "good", action: t("journey.open") };
    case "follow":
      return { text: t("journey.awaitsFollow"), tone: "good", action: t("common.continue") };
    case "finish":
      return { text: t("journey.awaitsMove"), tone: "neutral", action: t("common.continue") };
    case "afterwards":
      return { text: t("journey.moved"), tone: "good", action: t("journey.seeFollowers") };
    case "cancelled":
      return { text: t("journey.cancelled"), tone: "neutral", action: t("journey.open") };
  }
}
