/** Keeps a screen up to date with the moves that it shows. */

import { onMovesChanged } from "../backend";
import { Resource } from "./resource.svelte";

const POLL_MILLISECONDS = 500;

/**
 * Reads now, whenever a job starts or ends, and twice a second while `isBusy`. It belongs to the
 * component that calls it, and stops with it.
 */
export function live<T>(read: () => Promise<T>, isBusy: (value: T) => boolean) {
  const resource = new Resource<T>();
  const reload = () => resource.load(read());

  $effect(() => {
    void reload();
    return onMovesChanged(() => void reload());
  });

  $effect(() => {
    if (resource.loading || resource.value === undefined || !isBusy(resource.value)) return;
    const timer = setTimeout(() => void reload(), POLL_MILLISECONDS);
    return () => {
      clearTimeout(timer);
    };
  });

  return { resource, reload };
}
