/** What the screens of one move share. */

import { createContext } from "svelte";

import type { MoveId } from "../bindings/MoveId";
import type { Task } from "../bindings/Task";

export interface OpenMove {
  readonly id: MoveId;
  /** Whether a command is under way. */
  readonly busy: boolean;
  /** Sends a command for this move, then shows the move as it stands afterwards. */
  act: (command: (id: MoveId) => Promise<unknown>) => void;
  /** Shows the move as it stands now. */
  reload: () => Promise<void>;
  start: (task: Task) => void;
}

export const [openMove, setOpenMove] = createContext<OpenMove>();
