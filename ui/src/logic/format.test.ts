import { expect, test } from "vitest";

import { counted, duration, percent, size, upcoming } from "./format";

test("a count agrees with its noun", () => {
  expect([0, 1, 1204].map((count) => counted(count, "post"))).toEqual(["0 posts", "1 post", "1,204 posts"]);
  expect(counted(2, "copy", "copies")).toBe("2 copies");
});

test.each([
  [0, "0 kB"],
  [12, "1 kB"],
  [999_499, "999 kB"],
  [999_500, "1 MB"],
  [1_450_000, "1.5 MB"],
  [48_200_000_000, "48 GB"],
])("%d bytes is %s", (bytes, text) => {
  expect(size(bytes)).toBe(text);
});

test.each([
  [59, "less than a minute"],
  [60, "about 1 minute"],
  [23 * 60, "about 25 minutes"],
  [3590, "about 1 hour"],
  [4500, "about 1 hour 15 minutes"],
  [30 * 3600, "about 30 hours"],
  [80 * 3600, "about 3 days"],
])("%d seconds is %s", (seconds, text) => {
  expect(duration(seconds)).toBe(text);
});

test("a wait names its day only when that is not today", () => {
  const now = new Date("2026-03-04T23:50:00Z");
  expect(upcoming("2026-03-04T23:55:00Z", now)).toMatch(/^at 11:55\sPM$/);
  expect(upcoming("2026-03-05T00:05:00Z", now)).toMatch(/^on Mar 5, 2026 at 12:05\sAM$/);
});

test("100% means finished", () => {
  expect([percent(999, 1000), percent(1000, 1000), percent(5, 4), percent(0, 0)]).toEqual([99, 100, 100, 0]);
});
