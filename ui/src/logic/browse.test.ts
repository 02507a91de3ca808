import { expect, test } from "vitest";

import { firstKind, foundOf, whyEmpty, withKind } from "./browse";
import { counts, status } from "./examples";

test("a vault of lists does not open on an empty page of posts", () => {
  const holding = (kind: "post" | "follow") => status({ collections: [{ kind, counts: counts({ kept: 2 }) }] });
  expect([firstKind(holding("post")), firstKind(holding("follow"))]).toEqual(["post", null]);
});

test("an audience is dropped on leaving the posts", () => {
  const audienceAfter = (kind: "post" | "block" | null) => ({ visibility: "direct", ...withKind(kind) }).visibility;
  expect([audienceAfter("post"), audienceAfter("block"), audienceAfter(null)]).toEqual(["direct", null, null]);
});

test("an empty page names the filter that may be in the way", () => {
  expect(whyEmpty({ kind: null, visibility: null, search: null })).toBe("Nothing is saved here.");
  expect(whyEmpty({ kind: "post", visibility: "direct", search: null })).toContain("that audience");
  expect(whyEmpty({ kind: "post", visibility: "direct", search: "猫" })).toMatch(/“猫”.*any audience/);
  expect(whyEmpty({ kind: "post", visibility: null, search: "猫" })).toContain("Everything");
  expect(whyEmpty({ kind: null, visibility: null, search: "猫" })).toMatch(/words\.$/);
});

test("a search that stopped counting does not give its count as exact", () => {
  const found = (or_more: boolean) =>
    foundOf({ kind: "post", visibility: null, search: "a" }, { total: 1020, or_more });
  expect([found(false), found(true)]).toEqual(["1,020 posts found", "At least 1,020 posts found"]);
});
