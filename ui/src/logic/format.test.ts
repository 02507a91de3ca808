import { expect, test } from "vitest";

import { duration, firstFew, listOf, percent, percentage, seriesOf, size, timeLeft } from "./format";

test("a whole list ends in a conjunction, and one that may go on does not", () => {
  expect([listOf(["a", "b"]), seriesOf(["a", "b", "c"])]).toEqual(["a and b", "a, b, c"]);
});

test("names that are not shown are counted", () => {
  expect(firstFew(["bo", "cy"], 1202)).toBe("bo, cy and 1,200 more");
  expect(firstFew(["bo", "cy"], 2)).toBe("bo, cy");
  expect(firstFew([], 5)).toBe("");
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
  [59, "Less than a minute"],
  [60, "About 1 minute"],
  [23 * 60, "About 25 minutes"],
  [3590, "About 1 hour"],
  [4500, "About 1 hour 15 minutes"],
  [30 * 3600, "About 30 hours"],
  [80 * 3600, "About 3 days"],
])("%d seconds is %s", (seconds, text) => {
  expect(duration(seconds)).toBe(text);
});

test("the time left is a phrase of its own", () => {
  expect([timeLeft(5), timeLeft(120)]).toEqual(["Less than a minute left", "About 2 minutes left"]);
});

test("100% means finished", () => {
  expect([percent(999, 1000), percent(1000, 1000), percent(5, 4), percent(0, 0)]).toEqual([99, 100, 100, 0]);
  expect(percentage(29)).toBe("29%");
});
