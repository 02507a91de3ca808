/** Polling that cannot pile up on a slow server. */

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
