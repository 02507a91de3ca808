/** Numbers, sizes, dates and lengths of time, in the person's locale. */

const MINUTE = 60;
const HOUR = 60 * MINUTE;
const DAY = 24 * HOUR;

export const number = (value: number): string => value.toLocaleString();

/** "1 post", "1,204 posts". */
export const counted = (count: number, one: string, many = `${one}s`): string =>
  `${number(count)} ${count === 1 ? one : many}`;

/** In decimal units, as file managers show them. */
export function size(bytes: number): string {
  let value = Math.max(bytes / 1000, bytes > 0 ? 1 : 0);
  let unit = "kB";
  for (const larger of ["MB", "GB", "TB"]) {
    if (value < 999.5) break;
    value /= 1000;
    unit = larger;
  }
  const maximumFractionDigits = unit !== "kB" && value < 10 ? 1 : 0;
  return `${value.toLocaleString(undefined, { maximumFractionDigits })} ${unit}`;
}

/** An estimate, rounded more coarsely as it grows so that it does not promise a precision it lacks. */
export function duration(seconds: number): string {
  if (seconds < MINUTE) return "less than a minute";
  if (seconds >= 2 * DAY) return `about ${counted(Math.round(seconds / DAY), "day")}`;
  if (seconds >= 5 * HOUR) return `about ${counted(Math.round(seconds / HOUR), "hour")}`;
  const step = seconds < 20 * MINUTE ? 1 : 5;
  const total = Math.round(seconds / MINUTE / step) * step;
  const [hours, minutes] = [Math.floor(total / 60), total % 60];
  const parts = [hours > 0 && counted(hours, "hour"), minutes > 0 && counted(minutes, "minute")];
  return `about ${parts.filter(Boolean).join(" ")}`;
}

export const date = (timestamp: string): string =>
  new Date(timestamp).toLocaleDateString(undefined, { dateStyle: "medium" });

export const dateAndTime = (timestamp: string): string =>
  new Date(timestamp).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });

/** When something will happen: "at 2:05 PM", with the day unless it is today. */
export function upcoming(timestamp: string, now: Date): string {
  const then = new Date(timestamp);
  const time = then.toLocaleTimeString(undefined, { timeStyle: "short" });
  return then.toDateString() === now.toDateString() ? `at ${time}` : `on ${date(timestamp)} at ${time}`;
}

/** Rounds down, so that 100 means finished. */
export const percent = (done: number, total: number): number =>
  total > 0 ? Math.min(100, Math.floor((done / total) * 100)) : 0;

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);
