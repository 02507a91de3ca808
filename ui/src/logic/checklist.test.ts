import { expect, test } from "vitest";

import type { CheckCode } from "../bindings/CheckCode";
import type { Checklist } from "../bindings/Checklist";
import type { CheckState } from "../bindings/CheckState";
import { isReady, mayOpenPage, readinessOf } from "./checklist";

const list = (...lines: [CheckCode, CheckState][]): Checklist => ({
  prospect: "possible",
  checks: lines.map(([code, state]) => ({ code, state, message: "", remedy: null })),
  consequences: [],
  erases_account: false,
  instructions: "",
  target: "",
  announcement: "",
});

test("a warning stops nothing, and no tick gets past an unmet line", () => {
  expect(mayOpenPage(list(["alias", "met"], ["unlocked", "warning"]), { unchecked: [], erasure: false })).toBe(true);
  expect(mayOpenPage(list(["alias", "unmet"]), { unchecked: ["alias"], erasure: true })).toBe(false);
});

test("a Move that is impossible has no unmet lines, and is still not ready", () => {
  expect(isReady({ ...list(), prospect: "impossible" })).toBe(false);
});

test("each unknown line needs a tick of its own, and so does erasing", () => {
  const doubtful = { ...list(["alias", "unknown"], ["no_new_posts", "unknown"]), erases_account: true };
  expect(mayOpenPage(doubtful, { unchecked: ["alias"], erasure: true })).toBe(false);
  expect(mayOpenPage(doubtful, { unchecked: ["alias", "no_new_posts"], erasure: false })).toBe(false);
  expect(mayOpenPage(doubtful, { unchecked: ["alias", "no_new_posts"], erasure: true })).toBe(true);
});

test("the summary names what stands in the way first", () => {
  expect(readinessOf(list(["alias", "unmet"], ["no_new_posts", "unknown"]))).toBe("1 thing to do first");
  expect(readinessOf(list(["no_new_posts", "unknown"]))).toBe("1 thing could not be checked");
  expect(readinessOf(list(["unlocked", "warning"]))).toBe("Ready when you are");
});
