import { expect, test } from "vitest";

import { fileRow } from "./examples";
import { groupByPath, kindsFor, nameOf } from "./files";

test("a path is named by its last part, on any system", () => {
  const paths = ["/home/ann/follows.csv", "C:\\Users\\Ann\\follows.csv", "/home/ann/export/", "/"];
  expect(paths.map(nameOf)).toEqual(["follows.csv", "follows.csv", "export", "/"]);
});

test("the answers on offer stay in place when one is chosen", () => {
  const asked = fileRow("/a.csv", { options: ["ignore", "blocks", "follows"] });
  const answered = fileRow("/a.csv", { kind: "blocks", options: ["follows", "ignore"] });
  expect(kindsFor(asked)).toEqual(["follows", "blocks", "ignore"]);
  expect(kindsFor(answered)).toEqual(kindsFor(asked));
});

test("a folder heads what was found in it, and can be removed even if that is nothing", () => {
  const rows = [fileRow("/a.zip"), fileRow("/old/follows.csv", { given: "/old" })];
  const groups = groupByPath(["/a.zip", "/old", "/empty"], rows);
  expect(groups.map(({ rows, plain }) => [rows.length, plain])).toEqual([
    [1, true],
    [1, false],
    [0, false],
  ]);
});
