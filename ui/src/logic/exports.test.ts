import { expect, test } from "vitest";

import type { MoveStatus } from "../bindings/MoveStatus";
import { choices, postItem, status } from "./examples";
import { isOnSite, whatIsMissing, withSitePost } from "./exports";

const exported = { folder: "", posts: 9, files: 1, file_warnings: [] };
const missing = (count: number, some: Partial<MoveStatus>, withheld = 0) =>
  whatIsMissing(status({ stage: "review", ...some }), { ...exported, files_missing: count, files_withheld: withheld });

test("a file that is withheld is not blamed on the old server", () => {
  const files = { total: 5, saved: 4, gone: 1 };
  expect(missing(2, { files }, 2)).toBeUndefined();
  expect(missing(3, { files }, 2)).toMatch(/^1 more picture/);
});

test("an export that lacks nothing says nothing, whatever else the vault lacks", () => {
  expect(missing(0, { files: { total: 5, saved: 1, gone: 2 } })).toBeUndefined();
});

test("files that are lost are told apart from those still to come", () => {
  const lost = missing(2, { files: { total: 3, saved: 1, gone: 2 } });
  expect(lost).toBe("2 more pictures and videos could not be included. Your old server no longer has them.");

  const early = missing(2, { stage: "planned", destination: null, files: { total: 3, saved: 1, gone: 0 } });
  expect(early).toContain("when you start the backup");
  expect(early).not.toContain("no longer");

  expect(missing(2, { stage: "copying", files: { total: 3, saved: 1, gone: 1 } })).toMatch(/no longer.*not finished/);
});

test("with no old account, no server is blamed", () => {
  const source = { ...status({}).source, address: null };
  expect(missing(1, { source, stage: "planned", files: { total: 3, saved: 1, gone: 1 } })).toMatch(
    /The files that you gave do not hold it\.$/,
  );
});

test("a missing file has a cause even when the vault counts it as saved", () => {
  expect(missing(1, { files: { total: 2, saved: 2, gone: 0 } })).toContain("damaged");
});

test("only public and unlisted posts can be on a website", () => {
  const audiences = ["public", "unlisted", "followers", "direct", "restricted"] as const;
  const shown = audiences.filter((visibility) => isOnSite(choices({}), postItem({ visibility })));
  expect(shown).toEqual(["public", "unlisted"]);
});

test("ticking a post for the website never has it published again", () => {
  const before = choices({ posts: "none" });
  const leftOut = withSitePost(before, postItem({}), false);
  expect(isOnSite(leftOut, postItem({}))).toBe(false);
  expect(withSitePost(leftOut, postItem({}), true)).toEqual(before);
});
