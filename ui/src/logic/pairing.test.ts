import { expect, test } from "vitest";

import { pairingOf, type Origin } from "./pairing";

const ORIGINS: Origin[] = [{ software: "Emissary" }, { software: "Mastodon" }, "files", undefined];

const verdicts = (only_from: string | null) =>
  ORIGINS.map((origin) => pairingOf(origin, { only_from, message: "" }).verdict);

test("a server that imports from one software takes no other, and no files", () => {
  expect(verdicts("Emissary")).toEqual(["possible", "impossible", "impossible", "depends"]);
});

test("a server that takes nothing is refused before the old account is named", () => {
  expect(new Set(verdicts(null))).toEqual(new Set(["impossible"]));
});

test("with no restriction, anything goes", () => {
  expect(ORIGINS.every((origin) => pairingOf(origin, null).verdict === "possible")).toBe(true);
});
