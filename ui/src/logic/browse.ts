/** What browsing a vault works out for itself. */

import type { ItemPage } from "../bindings/ItemPage";
import type { ItemQuery } from "../bindings/ItemQuery";
import type { ItemView } from "../bindings/ItemView";
import type { Kind } from "../bindings/Kind";
import type { MoveStatus } from "../bindings/MoveStatus";
import type { Note } from "../bindings/Note";
import { counted } from "./format";
import { countsOf } from "./journey";

type Filter = Pick<ItemQuery, "kind" | "visibility" | "search">;

/** Posts, unless there are none: files may be only lists. */
export const firstKind = (status: MoveStatus): Kind | null => (countsOf(status, "post")?.total ? "post" : null);

/** Only posts have an audience, so one that was chosen would hide every other collection. */
export const withKind = (kind: Kind | null): Partial<Filter> =>
  kind === "post" ? { kind } : { kind, visibility: null };

export const foundOf = ({ kind, search }: Filter, { total, or_more }: Omit<ItemPage, "items">): string =>
  `${or_more ? "At least " : ""}${counted(total, kind === "post" ? "post" : "item")}${search === null ? "" : " found"}`;

export function whyEmpty({ kind, visibility, search }: Filter): string {
  if (search === null) return visibility === null ? "Nothing is saved here." : "You have no posts with that audience.";
  const wider = visibility !== null ? ", or any audience" : kind !== null ? ", or look in “Everything”" : "";
  return `Nothing matches “${search}”. Try fewer words${wider}.`;
}

/** The notes about reading an item. Those about copying it belong to the review. */
export const readingNotes = ({ notes }: ItemView): Note[] =>
  notes.filter(({ code }) => code === "unreadable" || code === "not_read");
