import { expect, test } from "vitest";

import { choices, postItem } from "./examples";
import { isPickable, withPost } from "./picking";

test("a direct message cannot be picked", () => {
  const kept = (code: "direct" | "left_out") => postItem({}, { outcome: "kept", notes: [{ code, message: "" }] });
  expect([postItem({}), kept("left_out"), kept("direct")].map(isPickable)).toEqual([true, true, false]);
});

test.each([
  { posts: "all", first: false, list: "leave_out" },
  { posts: "none", first: true, list: "include" },
] as const)("with $posts chosen, a tick is recorded and taking it back leaves no trace", ({ posts, first, list }) => {
  const once = withPost(choices({ posts }), postItem({}), first);
  expect(once).toEqual(choices({ posts, [list]: ["post"] }));
  expect(withPost(once, postItem({}), !first)).toEqual(choices({ posts }));
});

test("one click is enough after the general choice has changed", () => {
  const leftOutEarlier = choices({ posts: "none", leave_out: ["post"] });
  expect(withPost(leftOutEarlier, postItem({}), true)).toMatchObject({ include: ["post"], leave_out: [] });
  const pickedEarlier = choices({ posts: "pinned", include: ["post"] });
  expect(withPost(pickedEarlier, postItem({ pinned: true }), false)).toMatchObject({
    include: [],
    leave_out: ["post"],
  });
});
