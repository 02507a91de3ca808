/** The picking of single posts, as exceptions to the plan's general choices. */

import type { Choices } from "../bindings/Choices";
import type { ItemView } from "../bindings/ItemView";
import type { PostView } from "../bindings/PostView";

/** Whether the person decides if this post is copied. A direct message, for one, never is. */
export const isPickable = (item: ItemView): boolean =>
  item.outcome === "pending" || item.notes.some(({ code }) => code === "left_out" || code === "no_backdating");

function isCovered(choices: Choices, post: PostView | null): boolean {
  if (post?.visibility === "followers" && !choices.followers_only) return false;
  return choices.posts === "all" || (choices.posts === "pinned" && post?.pinned === true);
}

/**
 * The choices after ticking or unticking one post. Taking back an earlier tick leaves no trace,
 * so that the post follows the general choices again.
 */
export function withPost(choices: Choices, item: ItemView, copy: boolean): Choices {
  const id = item.source_id;
  const include = choices.include.filter((other) => other !== id);
  const leaveOut = choices.leave_out.filter((other) => other !== id);
  const covered = isCovered(choices, item.old);
  if (copy && !(covered && choices.leave_out.includes(id))) include.push(id);
  if (!copy && (covered || !choices.include.includes(id))) leaveOut.push(id);
  return { ...choices, include, leave_out: leaveOut };
}
