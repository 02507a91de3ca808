/** What browsing a vault works out for itself. */

import type { ItemPage } from "../bindings/ItemPage";
import type { ItemQuery } from "../bindings/ItemQuery";
import type { ItemView } from "../bindings/ItemView";
import type { Kind } from "../bindings/Kind";
import type { MoveStatus } from "../bindings/MoveStatus";
import type { Note } from "../bindings/Note";
import { t } from "../messages";
import { countsOf } from "./status";

type Filter = Pick<ItemQuery, "kind" | "visibility" | "search">;

/** Posts, unless there are none: files may be only lists. */
export const firstKind = (status: MoveStatus): Kind | null => (countsOf(status, "post")?.total ? "post" : null);

/** Only posts have an audience, so one that was chosen would hide every other collection. */
export const withKind = (kind: Kind | null): Partial<Filter> =>
  kind === "post" ? { kind } : { kind, visibility: null };

export function foundOf({ kind, search }: Filter, { total, or_more }: Omit<ItemPage, "items">): string {
  const values = { count: total, orMore: or_more };
  if (search === null) return kind === "post" ? t("browse.posts", values) : t("browse.items", values);
  return kind === "post" ? t("browse.postsFound", values) : t("browse.itemsFound", values);
}

export function whyEmpty({ kind, visibility, search }: Filter): string {
  if (search === null) return visibility === null ? t("browse.empty") : t("browse.emptyAudience");
  if (visibility !== null) return t("browse.noMatchForAudience", { search });
  if (kind !== null) return t("browse.noMatchInKind", { search });
  return t("browse.noMatch", { search });
}

/** The notes about reading an item. Those about copying it belong to the review. */
export const readingNotes = ({ notes }: ItemView): Note[] =>
  notes.filter(({ code }) => code === "unreadable" || code === "not_read");
