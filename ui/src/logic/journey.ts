/** Where a move stands on the path of steps, and how to say so. */

import type { Activity } from "../bindings/Activity";
import type { Counts } from "../bindings/Counts";
import type { Kind } from "../bindings/Kind";
import type { MoveId } from "../bindings/MoveId";
import type { MoveStatus } from "../bindings/MoveStatus";
import type { Stage } from "../bindings/Stage";
import type { Tone } from "./words";

export type Purpose = "move" | "backup" | "practice";

/** What the window shows. */
export type Place = { at: "home" } | { at: "accounts"; purpose: Purpose } | { at: "move"; id: MoveId };

export type Step = "accounts" | "plan" | "copy" | "import" | "review" | "done";

/** Who fills the new account: Rehome, nobody, or the new server. */
export type Path = "copy" | "backup" | "pulled";

/** A place on the path of steps. */
export interface Position {
  step: Step;
  path: Path;
  practice: boolean;
  /** The move is being undone, or was, so it has left the path. */
  cancelled: boolean;
}

export type MoveScreen = "work" | "plan" | "import" | "undo" | "review" | "backup" | "confirmed" | "cancelled";

const STEPS: Record<Path, Partial<Record<Step, string>>> = {
  copy: { accounts: "Accounts", plan: "Plan", copy: "Copy", review: "Review", done: "Done" },
  backup: { accounts: "Account", plan: "Plan", copy: "Save", done: "Done" },
  pulled: { accounts: "Accounts", plan: "Plan", copy: "Save", import: "Import", review: "Review", done: "Done" },
};

export const stepsOf = (path: Path): { step: string; label: string }[] =>
  Object.entries(STEPS[path]).map(([step, label]) => ({ step, label }));

export const isBackup = (status: MoveStatus): boolean => status.destination === null;

/** Whether the new server does the importing itself, so that Rehome only backs up and checks. */
export const isPulled = (status: MoveStatus): boolean => status.import_page !== null;

/** Whether nothing is in the way but a step that the person takes on the new server's page. */
export const waitsForImportPage = ({ activity, stage, halt }: MoveStatus): boolean =>
  activity === null && (halt === null ? stage === "importing" : halt.code === "your_turn");

export function screenOf(status: MoveStatus): MoveScreen {
  if (status.activity !== null) return "work";
  switch (status.stage) {
    case "reading":
    case "copying":
      return "work";
    case "importing":
      return "import";
    case "cancelling":
      return waitsForImportPage(status) ? "undo" : "work";
    case "planned":
      return "plan";
    case "review":
    case "confirmed":
      return isBackup(status) ? "backup" : status.stage;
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
  confirmed: "done",
  cancelling: "copy",
  cancelled: "done",
};

export function positionOf(status: MoveStatus): Position {
  const backup = isBackup(status);
  const step = STEP_OF_STAGE[status.stage];
  return {
    step: backup && step === "review" ? "done" : step,
    path: backup ? "backup" : isPulled(status) ? "pulled" : "copy",
    practice: status.practice,
    cancelled: status.stage === "cancelling" || status.stage === "cancelled",
  };
}

/** Whether there is an import to undo, which there is from Start onwards. */
export const canCancel = (status: MoveStatus): boolean =>
  !isBackup(status) && ["copying", "importing", "review", "confirmed"].includes(status.stage);

export const ACTIVITIES: Record<Activity, string> = {
  reading: "Reading your old account",
  copying: "Copying to your new account",
  saving: "Saving your pictures and videos",
  verifying: "Checking every copy",
  undoing: "Putting your new account back as it was",
};

/** A move's state in a few words, and the button that opens it. */
export function summaryOf(status: MoveStatus): { text: string; tone: Tone; action: string } {
  if (status.activity) return { text: ACTIVITIES[status.activity], tone: "good", action: "Show progress" };
  if (status.halt && !waitsForImportPage(status)) {
    const text = status.halt.code === "sign_in_needed" ? "Waiting for you to sign in" : "Stopped, and needs you";
    return { text, tone: "caution", action: "Continue" };
  }
  switch (screenOf(status)) {
    case "work":
      return { text: "Paused", tone: "caution", action: "Resume" };
    case "plan":
      return { text: "The plan is ready", tone: "neutral", action: "See the plan" };
    case "import":
      return { text: "Backed up. Your turn to import", tone: "caution", action: "Continue" };
    case "undo":
      return { text: "Your turn to undo the import", tone: "caution", action: "Continue" };
    case "review":
      return { text: "Ready for you to review", tone: "good", action: "Review" };
    case "backup":
      return { text: "Backed up", tone: "good", action: "Open" };
    case "confirmed":
      return { text: "Copied and confirmed", tone: "good", action: "Open" };
    case "cancelled":
      return { text: "Cancelled", tone: "neutral", action: "Open" };
  }
}

/** Items that are on the new account. */
export const arrived = (counts: Counts): number => counts.copied + counts.changed + counts.present;

export const countsOf = (status: MoveStatus, kind: Kind): Counts | undefined =>
  status.collections.find((collection) => collection.kind === kind)?.counts;
