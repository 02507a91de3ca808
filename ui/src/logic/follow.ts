/** The words and figures of following. */

import type { Counts } from "../bindings/Counts";
import type { FollowPlan } from "../bindings/FollowPlan";
import { capitalised, counted, duration, number } from "./format";

export const hasWork = ({ follows, tags, lists, endorsements }: FollowPlan): boolean =>
  follows + tags + lists + endorsements > 0;

/** What is still to do, leaving out what there is none of. */
export function figuresOf(plan: FollowPlan): { label: string; value: string }[] {
  const amounts = Object.entries({
    "People to follow": plan.follows,
    Hashtags: plan.tags,
    Lists: plan.lists,
    "Featured people": plan.endorsements,
  });
  return [
    ...amounts.filter(([, count]) => count > 0).map(([label, count]) => ({ label, value: number(count) })),
    { label: "Time it will take", value: capitalised(duration(plan.seconds)) },
  ];
}

/** The main action, which says how many people will hear of it. */
export const actionOf = ({ follows }: FollowPlan): string =>
  follows > 0 ? `Follow ${counted(follows, "person", "people")}` : "Add them";

/** How following went. A request that awaits approval was sent, but is not yet a follow. */
export function resultOf(follows: Counts, plan: FollowPlan): string {
  const parts: [number, string][] = [
    [follows.copied + follows.changed - plan.awaiting_approval, "followed"],
    [follows.present, "already there"],
    [plan.awaiting_approval, "waiting for their approval"],
    [follows.failed, "could not be followed"],
    [plan.follows, "not followed yet"],
  ];
  const told = parts.filter(([count]) => count > 0).map(([count, words]) => `${number(count)} ${words}`);
  return told.length > 0 ? `${told.join(", ")}.` : "Nobody was followed. The list is in your backup.";
}
