/** Keeps a screen up to date with the moves that it shows. */

import { onMovesChanged } from "../backend";
import { Resource } from "./resource.svelte";

/**
 * Reads now, whenever a job starts or ends, and again after each pause that `pauseFor` gives. It
 * belongs to the component that calls it, and stops with it.
 */
export function live<T>(read: () => Promise<T>, pauseFor: (value: T) => number | null) {
  const resource = new Resource<T>();
  const reload = () => resource.load(read());

  $effect(() => {
    void reload();
    return onMovesChanged(() => void reload());
  });

  $effect(() => {
    const pause = resource.loading || resource.value === undefined ? null : pauseFor(resource.value);
    if (pause === null) return;
    const timer = setTimeout(() => void reload(), pause);
    return () => {
      clearTimeout(timer);
    };
  });

  return { resource, reload };
}
