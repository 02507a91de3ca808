/** The words and figures of the plan. */

import type { Notice } from "../bindings/Notice";
import type { Plan } from "../bindings/Plan";
import type { PlanRow } from "../bindings/PlanRow";
import { t } from "../messages";
import { duration, number, size } from "./format";

/** A row's items that will reach the new account. */
export const moving = (row: PlanRow): number => row.copied + row.changed;

/** Whether all that could go of a row is on the new account already. */
export const isPresent = (row: PlanRow): boolean => moving(row) === 0 && row.present > 0;

/** Whether the source gave none of this collection, so that its count of zero means nothing. */
export const isUnread = (row: PlanRow): boolean => row.unavailable !== null && row.count === 0;

/** How many items a row has, as far as that is known. */
export function countOf(row: PlanRow): string {
  if (isUnread(row)) return t("plan.notRead");
  return row.unavailable === null ? number(row.count) : t("plan.atLeast", row);
}

export function sizeOf({ files, bytes, bytes_estimated }: PlanRow): string {
  const amount = bytes_estimated ? t("plan.rowEstimate", { size: size(bytes) }) : size(bytes);
  return files > 0 ? t("common.filesAndSize", { count: files, size: amount }) : amount;
}

/** The headline figure for posts. */
export function postsFigure(plan: Plan): { label: string; value: string } {
  const labels = {
    backdated: t("plan.postsBackdated"),
    as_new: t("plan.postsAsNew"),
    pulled: t("plan.postsPulled"),
  };
  const label = plan.posting ? labels[plan.posting] : t("plan.postsToSave");
  const row = plan.rows.find(({ kind }) => kind === "post");
  if (!row) return { label, value: number(0) };
  if (!plan.posting || isUnread(row)) return { label, value: countOf(row) };
  const values = { done: moving(row), total: row.count };
  return { label, value: row.unavailable === null ? t("common.fraction", values) : t("plan.ofAtLeast", values) };
}

/** Whether a choice decides anything about this row, or the new server could not take it anyway. */
export const isChoosable = (row: PlanRow): boolean =>
  moving(row) > 0 || row.reasons.some(({ code }) => code === "left_out");

export function postsMoving(plan: Plan): number {
  const posts = plan.rows.find((row) => row.kind === "post");
  return posts ? moving(posts) : 0;
}

/** How many posts followers will see as new ones. */
export const postsRepublished = (plan: Plan): number => (plan.posting === "as_new" ? postsMoving(plan) : 0);

export const needsAnswer = (plan: Plan): boolean => plan.cut_follows.length > 0 && plan.choices.cut_follows === null;

/** The notices, less those that a choice beside them says already. `gone` counts all the media that is lost. */
export function plainNotices({ notices, choices, missing_files, only_in_files }: Plan, gone: number): Notice[] {
  const allOnOffer = missing_files !== null && !choices.fetch_missing && gone <= missing_files.count;
  return notices.filter(
    ({ code }) =>
      code !== "eye_posts" &&
      !(code === "files_missing" && allOnOffer) &&
      !(code === "only_in_files" && only_in_files > 0),
  );
}

/** Whether the pace is worth a choice: it changes the time that the plan shows, or has been changed. */
export const offersPace = ({ pace, seconds, seconds_at_full_pace }: Plan): boolean =>
  pace === "full" || duration(seconds_at_full_pace) !== duration(seconds);

/** Whether there are posts that only a website would keep online with their dates. */
export const suitsSite = ({ posting, rows }: Plan): boolean =>
  (posting === null || posting === "as_new") && rows.some(({ kind, count }) => kind === "post" && count > 0);

/** "Copied", or "12 copied · 3 saved on this computer" when a row's items part ways. */
export function fateOf(row: PlanRow): string {
  const kept = row.kept - row.present;
  const fates = [
    { count: row.copied, all: t("plan.allCopied"), some: t("plan.someCopied", row) },
    { count: row.changed, all: t("plan.allChanged"), some: t("plan.someChanged", row) },
    { count: row.present, all: t("plan.rowsPresent"), some: t("plan.somePresent", row) },
    { count: kept, all: t("terms.kept"), some: t("plan.someKept", { kept }) },
    { count: row.failed, all: t("plan.unreadable"), some: t("plan.someFailed", row) },
  ].filter((fate) => fate.count > 0);
  const [first] = fates;
  if (!first) return t("plan.nothingRead");
  return fates.length === 1 ? first.all : fates.map((fate) => fate.some).join(" · ");
}
