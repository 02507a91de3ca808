/** How to tell of followers arriving, and how often to look. */

import type { FollowerReport } from "../bindings/FollowerReport";
import { counted, number, percent } from "./format";

const SECOND = 1000;
const MINUTE = 60 * SECOND;

/** Most followers come in the first minutes. The rest take hours, and their server's allowance is limited. */
export const pauseAfter = (movedAt: string, now: Date): number =>
  now.getTime() - new Date(movedAt).getTime() < 5 * MINUTE ? 5 * SECOND : MINUTE;

/** There is a percentage only when both servers list their followers. */
export function arrivalsOf({ expected, arrived, total }: FollowerReport): {
  headline: string;
  detail: string;
  percent?: number;
} {
  if (total === null) {
    const had = expected === null ? "" : ` Your old account had ${number(expected)}.`;
    return {
      headline: "Rehome cannot count your followers",
      detail: `Your new server does not list them for Rehome. Look at your new profile to see them arrive.${had}`,
    };
  }
  if (expected === null || expected === 0) {
    return {
      headline: `Your new account has ${counted(total, "follower")}`,
      detail:
        expected === 0
          ? "Your old account had none to bring along."
          : "Your old server did not list your followers, so Rehome cannot tell who is still to come. If you approve your followers, look for their requests on your new server.",
    };
  }
  return {
    headline: `${number(arrived)} of ${counted(expected, "follower")} ${arrived === 1 ? "has" : "have"} arrived`,
    detail:
      arrived >= expected
        ? "Everyone came along."
        : "Most come within minutes, and some take days. They keep coming while Rehome is closed.",
    percent: percent(arrived, expected),
  };
}
