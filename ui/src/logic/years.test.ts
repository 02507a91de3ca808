import { expect, test } from "vitest";

import { counts } from "./examples";
import { runsOf, SHARES, sharesIn } from "./years";

const from2000 = (totals: number[]) =>
  totals.map((pending, index) => ({ year: 2000 + index, counts: counts({ pending }) }));
const yearsIn = (totals: number[]) => runsOf(from2000(totals)).map((run) => run.map(({ year }) => year - 2000));

test("a quiet year keeps its place, and a long silence becomes a break", () => {
  expect(yearsIn([5, 0, 0, 0, 2])).toEqual([[0, 1, 2, 3, 4]]);
  expect(yearsIn([1, 0, 0, 0, 0, 2, 3])).toEqual([[0], [5, 6]]);
  expect(yearsIn([])).toEqual([]);
});

test("every outcome is in exactly one share of its bar", () => {
  const all = counts({ pending: 1, copied: 2, changed: 4, present: 8, kept: 16, failed: 32, undone: 64 });
  const [bar] = runsOf([{ year: 2020, counts: all }]).flat();
  expect(SHARES.map((share) => bar?.shares[share])).toEqual([14, 32, 1, 80]);
});

test("the legend leaves out what no year has", () => {
  expect(sharesIn(runsOf(from2000([1, 2])).flat())).toEqual(["pending"]);
});
