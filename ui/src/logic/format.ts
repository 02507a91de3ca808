/**
 * Numbers, sizes, dates, lists and lengths of time. Digits and dates follow the person's locale.
 * Words that stand inside a sentence, such as "and" or "minutes", follow the sentence's language.
 */

import { language, locale, t } from "../messages";

const MINUTE = 60;
const HOUR = 60 * MINUTE;
const DAY = 24 * HOUR;

export const number = (value: number): string => value.toLocaleString(locale);

/** A whole percentage, with its sign. */
export const percentage = (value: number): string => (value / 100).toLocaleString(locale, { style: "percent" });

/** "a, b, and c". */
export const listOf = (items: string[]): string => new Intl.ListFormat(language).format(items);

/** "a, b, c", for a list that may go on. */
export const seriesOf = (items: string[]): string =>
  new Intl.ListFormat(language, { type: "unit", style: "short" }).format(items);

/** "bo@a.example, cy@b.example and 12 more". */
export function firstFew(names: string[], count = names.length): string {
  const more = count - names.length;
  return names.length > 0 && more > 0 ? t("common.andMore", { names: seriesOf(names), more }) : seriesOf(names);
}

/** In decimal units, as file managers show them. */
export function size(bytes: number): string {
  let value = Math.max(bytes / 1000, bytes > 0 ? 1 : 0);
  let unit = "kilobyte";
  for (const larger of ["megabyte", "gigabyte", "terabyte"]) {
    if (value < 999.5) break;
    value /= 1000;
    unit = larger;
  }
  const maximumFractionDigits = unit !== "kilobyte" && value < 10 ? 1 : 0;
  return value.toLocaleString(locale, { style: "unit", unit, maximumFractionDigits });
}

const inUnits = (count: number, unit: "day" | "hour" | "minute"): string =>
  count.toLocaleString(language, { style: "unit", unit, unitDisplay: "long" });

/** Rounded more coarsely as it grows, so that it does not promise a precision it lacks. */
function roughly(seconds: number): string {
  if (seconds >= 2 * DAY) return inUnits(Math.round(seconds / DAY), "day");
  if (seconds >= 5 * HOUR) return inUnits(Math.round(seconds / HOUR), "hour");
  const step = seconds < 20 * MINUTE ? 1 : 5;
  const total = Math.round(seconds / MINUTE / step) * step;
  const [hours, minutes] = [Math.floor(total / 60), total % 60];
  const parts = [hours > 0 && inUnits(hours, "hour"), minutes > 0 && inUnits(minutes, "minute")];
  return new Intl.ListFormat(language, { type: "unit", style: "narrow" }).format(parts.filter((it) => it !== false));
}

/** An estimate: "About 25 minutes". */
export const duration = (seconds: number): string =>
  seconds < MINUTE ? t("format.underMinute") : t("format.about", { duration: roughly(seconds) });

export const timeLeft = (seconds: number): string =>
  seconds < MINUTE ? t("format.underMinuteLeft") : t("format.aboutLeft", { duration: roughly(seconds) });

export const year = (value: number): string => value.toLocaleString(locale, { useGrouping: false });

export const date = (timestamp: string): string =>
  new Date(timestamp).toLocaleDateString(locale, { dateStyle: "medium" });

export const time = (timestamp: string): string =>
  new Date(timestamp).toLocaleTimeString(locale, { timeStyle: "short" });

export const dateAndTime = (timestamp: string): string =>
  new Date(timestamp).toLocaleString(locale, { dateStyle: "medium", timeStyle: "short" });

/** Rounds down, so that 100 means finished. */
export const percent = (done: number, total: number): number =>
  total > 0 ? Math.min(100, Math.floor((done / total) * 100)) : 0;
