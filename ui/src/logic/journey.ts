/** Where a move stands on the path of steps, and how to say so. */

import type { Activity } from "../bindings/Activity";
import type { Counts } from "../bindings/Counts";
import type { Kind } from "../bindings/Kind";
import type { MoveId } from "../bindings/MoveId";
import type { MoveStatus } from "../bindings/MoveStatus";
import type { Party } from "../bindings/Party";
import type { Stage } from "../bindings/Stage";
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
    accounts: "Accounts",
    plan: "Plan",
    copy: "Copy",
    review: "Review",
    follow: "Follow",
    move: "Move",
    done: "Afterwards",
  },
  backup: { accounts: "Account", plan: "Plan", copy: "Save", done: "Done" },
  pulled: {
    accounts: "Accounts",
    plan: "Plan",
    copy: "Save",
    import: "Import",
    review: "Review",
    move: "Move",
    done: "Afterwards",
  },
};

export const stepsOf = (path: Path): { step: string; label: string }[] =>
  Object.entries(STEPS[path]).map(([step, label]) => ({ step, label }));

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

const SCREEN_AT_REST = { review: "review", confirmed: "follow", followed: "finish" } as const;

export function screenOf(status: MoveStatus): MoveScreen {
  if (status.activity !== null) return "work";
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

/** Whether there is an import to undo, which there is from Start until the Move. */
export const canCancel = (status: MoveStatus): boolean =>
  !isBackup(status) &&
  !hasMoved(status) &&
  ["copying", "importing", "review", "confirmed", "following", "followed"].includes(status.stage);

const ACTIVITIES: Record<Activity, string> = {
  reading: "Reading your old account",
  copying: "Copying to your new account",
  saving: "Saving your pictures and videos",
  following: "Following people from your new account",
  verifying: "Checking every copy",
  undoing: "Putting your new account back as it was",
};

export function activityOf(status: MoveStatus, activity: Activity): string {
  if (activity === "reading" && isFromFiles(status)) return "Reading your files";
  return activity === "reading" && isBackup(status) ? "Reading your account" : ACTIVITIES[activity];
}

/** A move's state in a few words, and the button that opens it. */
export function summaryOf(status: MoveStatus): { text: string; tone: Tone; action: string } {
  if (status.activity) return { text: activityOf(status, status.activity), tone: "good", action: "Show progress" };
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
    case "follow":
      return { text: "Copied. Next, the people you follow", tone: "good", action: "Continue" };
    case "finish":
      return { text: "Copied. Your followers have not moved yet", tone: "neutral", action: "Continue" };
    case "afterwards":
      return { text: "Moved", tone: "good", action: "See your followers" };
    case "cancelled":
      return { text: "Cancelled", tone: "neutral", action: "Open" };
  }
}

/** The server of an account, as people name it. */
export const serverOf = ({ handle }: Party): string => handle?.replace(/^.*@/, "") ?? "your server";

/** Whose account it is, inside a sentence. Files do not always say. */
export const whose = ({ handle }: Party): string => (handle === null ? "your files" : `@${handle}`);

/** Items that are on the new account. */
export const arrived = (counts: Counts): number => counts.copied + counts.changed + counts.present;

export const countsOf = (status: MoveStatus, kind: Kind): Counts | undefined =>
  status.collections.find((collection) => collection.kind === kind)?.counts;
