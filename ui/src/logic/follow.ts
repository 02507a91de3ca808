/** The words and figures of following. */

import type { Counts } from "../bindings/Counts";
import type { FollowPlan } from "../bindings/FollowPlan";
import { t } from "../messages";
import { duration, number, seriesOf } from "./format";

export const hasWork = ({ follows, tags, lists, endorsements }: FollowPlan): boolean =>
  follows + tags + lists + endorsements > 0;

/** What is still to do, leaving out what there is none of. */
export function figuresOf(plan: FollowPlan): { label: string; value: string }[] {
  const amounts = [
    { label: t("follow.people"), count: plan.follows },
    { label: t("terms.hashtags"), count: plan.tags },
    { label: t("terms.lists"), count: plan.lists },
    { label: t("follow.featured"), count: plan.endorsements },
  ];
  return [
    ...amounts.filter(({ count }) => count > 0).map(({ label, count }) => ({ label, value: number(count) })),
    { label: t("common.timeItTakes"), value: duration(plan.seconds) },
  ];
}

/** The main action, which says how many people will hear of it. */
export const actionOf = ({ follows }: FollowPlan): string =>
  follows > 0 ? t("follow.followPeople", { count: follows }) : t("follow.addThem");

/** How following went. A request that awaits approval was sent, but is not yet a follow. */
export function resultOf(follows: Counts, plan: FollowPlan): string {
  const parts = [
    ["follow.followed", follows.copied + follows.changed - plan.awaiting_approval],
    ["follow.present", follows.present],
    ["follow.awaiting", plan.awaiting_approval],
    ["follow.failed", follows.failed],
    ["follow.notYet", plan.follows],
  ] as const;
  const told = parts.filter(([, count]) => count > 0).map(([key, count]) => t(key, { count }));
  return told.length > 0 ? t("follow.results", { results: seriesOf(told) }) : t("follow.nobodyFollowed");
}
