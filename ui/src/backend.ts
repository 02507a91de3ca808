/**
 * The only way from the interface to the shell. Each function is one command in
 * `src-tauri/src/commands/`, and rejects with a `Problem`.
 */

import { convertFileSrc, invoke } from "@tauri-apps/api/core";
import { listen, type UnlistenFn } from "@tauri-apps/api/event";
import { getCurrentWebview } from "@tauri-apps/api/webview";

import type { AccountCard } from "./bindings/AccountCard";
import type { Checklist } from "./bindings/Checklist";
import type { Choices } from "./bindings/Choices";
import type { Deletion } from "./bindings/Deletion";
import type { Exported } from "./bindings/Exported";
import type { FileAnswers } from "./bindings/FileAnswers";
import type { FilesCard } from "./bindings/FilesCard";
import type { FollowerReport } from "./bindings/FollowerReport";
import type { FollowPlan } from "./bindings/FollowPlan";
import type { Forwarding } from "./bindings/Forwarding";
import type { ItemPage } from "./bindings/ItemPage";
import type { ItemQuery } from "./bindings/ItemQuery";
import type { MoveId } from "./bindings/MoveId";
import type { MoveStatus } from "./bindings/MoveStatus";
import type { NewMove } from "./bindings/NewMove";
import type { Pace } from "./bindings/Pace";
import type { Plan } from "./bindings/Plan";
import type { Problem } from "./bindings/Problem";
import type { ProblemGroup } from "./bindings/ProblemGroup";
import type { ReturnPath } from "./bindings/ReturnPath";
import type { Role } from "./bindings/Role";
import type { Selection } from "./bindings/Selection";
import type { SignIn } from "./bindings/SignIn";
import type { SignInId } from "./bindings/SignInId";
import type { SignInRequest } from "./bindings/SignInRequest";
import type { SignOut } from "./bindings/SignOut";
import type { SitePlan } from "./bindings/SitePlan";
import type { Task } from "./bindings/Task";
import type { UnopenedMove } from "./bindings/UnopenedMove";
import type { YearCounts } from "./bindings/YearCounts";

type Done = Promise<void>;

// Accounts.

export const inspect = (address: string, role: Role): Promise<AccountCard> => invoke("inspect", { address, role });
/** Fails as a whole if any of the files is bad. A huge one may take a minute. */
export const inspectFiles = (paths: string[], answers: FileAnswers): Promise<FilesCard> =>
  invoke("inspect_files", { paths, answers });
/** Shows the system's file chooser. Empty if the person picks nothing. */
export const pickFiles = (folders: boolean): Promise<string[]> => invoke("pick_files", { folders });
/** Opens the browser. With no `returnPath`, the shell picks the best one for this desktop. */
export const beginSignIn = (request: SignInRequest, returnPath: ReturnPath | null): Promise<SignIn> =>
  invoke("begin_sign_in", { request, returnPath });
export const finishSignIn = (id: SignInId): Promise<AccountCard> => invoke("finish_sign_in", { id });
export const abandonSignIn = (id: SignInId): Done => invoke("abandon_sign_in", { id });
export const signOut = (address: string, role: Role): Promise<SignOut> => invoke("sign_out", { address, role });
/** Starts fresh practice servers, and signs in to their old and new account. */
export const beginPractice = (): Promise<[AccountCard, AccountCard]> => invoke("begin_practice");

// The client document.

/** The address in use, if there is one. */
export const clientDocument = (): Promise<string | null> => invoke("client_document");
/** Asks where to save the file for this future address. Gives the path, or null if the person picks none. */
export const saveClientDocument = (address: string): Promise<string | null> =>
  invoke("save_client_document", { address });
/** Checks the document at this address, then keeps the address. Null forgets it. */
export const useClientDocument = (address: string | null): Done => invoke("use_client_document", { address });

// Reading a move.

export const listMoves = (): Promise<MoveStatus[]> => invoke("list_moves");
export const unopenedMoves = (): Promise<UnopenedMove[]> => invoke("unopened_moves");
export const status = (id: MoveId): Promise<MoveStatus> => invoke("status", { id });
export const plan = (id: MoveId): Promise<Plan> => invoke("plan", { id });
export const items = (id: MoveId, query: ItemQuery): Promise<ItemPage> => invoke("items", { id, query });
export const problems = (id: MoveId): Promise<ProblemGroup[]> => invoke("problems", { id });
/** Oldest first, with no year left out. */
export const postYears = (id: MoveId): Promise<YearCounts[]> => invoke("post_years", { id });
/** Where an `<img>` finds the picture with this media key. */
export const pictureUrl = (id: MoveId, key: string): string =>
  `${convertFileSrc("", "picture")}?${new URLSearchParams({ move: id, key }).toString()}`;

// Changing a move.

export const createMove = (request: NewMove): Promise<MoveId> => invoke("create_move", { request });
export const setChoices = (id: MoveId, choices: Choices): Promise<Plan> => invoke("set_choices", { id, choices });
export const setPace = (id: MoveId, pace: Pace): Promise<Plan> => invoke("set_pace", { id, pace });
export const start = (id: MoveId, task: Task): Done => invoke("start", { id, task });
export const pause = (id: MoveId): Done => invoke("pause", { id });
export const retry = (id: MoveId, selection: Selection): Done => invoke("retry", { id, selection });
export const skip = (id: MoveId, selection: Selection): Done => invoke("skip", { id, selection });
/** Does not read the new account back first, as the task `confirm` does. */
export const confirm = (id: MoveId): Done => invoke("confirm", { id });
/** Stops the move, signs out of accounts that no other move uses, and removes its folder. */
export const deleteMove = (id: MoveId): Promise<Deletion> => invoke("delete_move", { id });

// Following.

export const followPlan = (id: MoveId): Promise<FollowPlan> => invoke("follow_plan", { id });
export const skipFollowing = (id: MoveId): Done => invoke("skip_following", { id });
/** Asks where to save the list of follows. Gives the path, or null if the person picks none. */
export const saveFollows = (id: MoveId): Promise<string | null> => invoke("save_follows", { id });

// The Move, and afterwards.

/** Asks both servers, so it may take seconds. */
export const checklist = (id: MoveId): Promise<Checklist> => invoke("checklist", { id });
export const setAlias = (id: MoveId): Done => invoke("set_alias", { id });
/** Checks everything again, and gives the old server's page on which the person makes the Move. */
export const beginMove = (id: MoveId, despiteUnknown: boolean): Promise<string> =>
  invoke("begin_move", { id, despiteUnknown });
/** Does on a practice server's page what the person would. */
export const confirmPracticeMove = (id: MoveId, page: string): Done => invoke("confirm_practice_move", { id, page });
export const lookForMove = (id: MoveId): Promise<boolean> => invoke("look_for_move", { id });
export const followers = (id: MoveId): Promise<FollowerReport> => invoke("followers", { id });
/** Gives how many requests were accepted. */
export const acceptFollowers = (id: MoveId): Promise<number> => invoke("accept_followers", { id });

// Old links.

export const forwarding = (id: MoveId): Promise<Forwarding> => invoke("forwarding", { id });
/** Asks where to save the files. Gives the folder that holds them, or null if the person picks none. */
export const saveForwarding = (id: MoveId): Promise<string | null> => invoke("save_forwarding", { id });
/** Puts the forwarding page on a practice server, and gives its address. */
export const hostPracticeForwarding = (id: MoveId): Promise<string> => invoke("host_practice_forwarding", { id });
/** Checks what is hosted at this address, then tells the old server. Null withdraws it. */
export const setOracle = (id: MoveId, address: string | null): Done => invoke("set_oracle", { id, address });

// Exports. Saving asks for a place and makes a folder there, or gives null if the person picks none.

export const saveArchive = (id: MoveId): Promise<Exported | null> => invoke("save_archive", { id });
export const sitePlan = (id: MoveId): Promise<SitePlan> => invoke("site_plan", { id });
export const saveSite = (id: MoveId, unlisted: boolean): Promise<Exported | null> =>
  invoke("save_site", { id, unlisted });
/** Checks that the address answers, then adds it to the new profile. */
export const linkSite = (id: MoveId, address: string): Done => invoke("link_site", { id, address });
export const saveReport = (id: MoveId): Promise<string | null> => invoke("save_report", { id });
/** Shows the folder that was last saved. */
export const showExport = (id: MoveId, kind: "archive" | "site" | "report"): Done =>
  invoke("show_export", { id, export: kind });
/** Opens the website that was last saved in the system browser. */
export const openSite = (id: MoveId): Done => invoke("open_site", { id });

// The desktop.

/** Opens a web address in the system browser. */
export const openLink = (url: string): Done => invoke("open_link", { url });
export const showFolder = (id: MoveId): Done => invoke("show_folder", { id });
/** Asks where to save the logs. Gives the path, or null if the person picks none. */
export const saveDiagnostics = (): Promise<string | null> => invoke("save_diagnostics");
export const closeWindow = (): Done => invoke("close_window");
/** Whether a running move carries on when the window closes. */
export const hasTray = (): Promise<boolean> => invoke("has_tray");

// Events. Each returns the function that stops listening.

export const onMovesChanged = (handler: () => void) => stoppable(listen("moves-changed", handler));

/** Hands over what the shell has to tell the person, including anything from before the window loaded. */
export function onNotice(handler: (notice: Problem) => void): () => void {
  const collect = () =>
    void invoke<Problem[]>("take_notices").then((notices) => {
      notices.forEach(handler);
    });
  const listening = listen("notice", collect);
  void listening.then(collect);
  return stoppable(listening);
}

/** Follows files that are dragged over the window, and dropped on it. */
export function onFileDrag(handlers: { hover: (over: boolean) => void; drop: (paths: string[]) => void }): () => void {
  return stoppable(
    getCurrentWebview().onDragDropEvent(({ payload }) => {
      handlers.hover(payload.type === "enter" || payload.type === "over");
      if (payload.type === "drop") handlers.drop(payload.paths);
    }),
  );
}

function stoppable(listening: Promise<UnlistenFn>): () => void {
  return () =>
    void listening.then((stop) => {
      stop();
    });
}
