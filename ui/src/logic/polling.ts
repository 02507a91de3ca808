/** How often to look again, and a way to do so that cannot pile up on a slow server. */

import type { MoveStatus } from "../bindings/MoveStatus";

/** Asks now, and again a pause after each answer. `ask` must not reject. Returns the function that stops it. */
export function keepAsking(ask: () => Promise<void>, pauseMilliseconds: () => number): () => void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let stopped = false;

  async function turn() {
    await ask();
    if (!stopped) timer = setTimeout(() => void turn(), pauseMilliseconds());
  }

  void turn();
  return () => {
    stopped = true;
    clearTimeout(timer);
  };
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

const SECOND = 1000;
const MINUTE = 60 * SECOND;

/** Most followers come in the first minutes. The rest take hours, and their server's allowance is limited. */
export const pauseAfterMove = (movedAt: string, now: Date): number =>
  now.getTime() - new Date(movedAt).getTime() < 5 * MINUTE ? 5 * SECOND : MINUTE;
