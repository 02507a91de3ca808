/** How to tell of followers arriving. */

import type { FollowerReport } from "../bindings/FollowerReport";
import { t } from "../messages";
import { percent } from "./format";

/** There is a percentage only when both servers list their followers. */
export function arrivalsOf({ expected, arrived, total }: FollowerReport): {
  headline: string;
  detail: string;
  percent?: number;
} {
  if (total === null) return { headline: t("afterwards.cannotCount"), detail: t("afterwards.newServerSilent") };
  if (expected === null || expected === 0) {
    return {
      headline: t("afterwards.newCount", { count: total }),
      detail: expected === 0 ? t("afterwards.noneToBring") : t("afterwards.oldServerSilent"),
    };
  }
  return {
    headline: t("afterwards.arrived", { arrived, expected }),
    detail: arrived >= expected ? t("afterwards.everyoneCame") : t("afterwards.stillComing"),
    percent: percent(arrived, expected),
  };
}
