/** The bars of the chart of posts over the years. */

import type { YearCounts } from "../bindings/YearCounts";
import { arrived } from "./status";

/** From the foot of a bar upwards, so that it fills as posts arrive. */
export const SHARES = ["arrived", "failed", "pending", "kept"] as const;

export type Share = (typeof SHARES)[number];

export interface Bar {
  year: number;
  total: number;
  shares: Record<Share, number>;
}

/** More empty years than this in a row are drawn as one break. One post dated 1970 must not flatten the rest. */
const LONGEST_LULL = 3;

const barOf = ({ year, counts }: YearCounts): Bar => ({
  year,
  total: counts.total,
  shares: {
    arrived: arrived(counts),
    failed: counts.failed,
    pending: counts.pending,
    kept: counts.kept + counts.undone,
  },
});

/** Runs of years, with a long silence between each and the next. */
export function runsOf(years: YearCounts[]): Bar[][] {
  const runs: Bar[][] = [];
  let lull: Bar[] = [];
  for (const bar of years.map(barOf)) {
    if (bar.total === 0) {
      lull.push(bar);
      continue;
    }
    const run = runs.at(-1);
    if (run && lull.length <= LONGEST_LULL) run.push(...lull, bar);
    else runs.push([bar]);
    lull = [];
  }
  return runs;
}

/** The shares that some bar has, which are all that the legend needs to explain. */
export const sharesIn = (bars: Bar[]): Share[] =>
  SHARES.filter((share) => bars.some(({ shares }) => shares[share] > 0));
