/** How the files that the person brings are laid out and put into words. */

import type { FileRow } from "../bindings/FileRow";
import type { ListKind } from "../bindings/ListKind";
import { LISTS } from "./words";

/** The last part of a path, on any system. */
export const nameOf = (path: string): string => path.split(/[/\\]/).filter(Boolean).pop() ?? path;

export const isUnanswered = (row: FileRow): boolean => row.question !== null && row.kind === null;

/** What a list may be said to be. The order is fixed, so that it hints at nothing and holds still. */
export const kindsFor = (row: FileRow): ListKind[] =>
  (Object.keys(LISTS) as ListKind[]).filter((kind) => kind === row.kind || row.options.includes(kind));

/** One path that the person gave, and what was found in it. Only the whole of it can be removed. */
export interface Given {
  path: string;
  rows: FileRow[];
  /** Whether its one row stands for it, so that it needs no heading. */
  plain: boolean;
}

export function groupByPath(paths: string[], found: FileRow[]): Given[] {
  return paths.map((path) => {
    const rows = found.filter(({ given }) => given === path);
    return { path, rows, plain: rows.length === 1 && rows[0]?.name === nameOf(path) };
  });
}
