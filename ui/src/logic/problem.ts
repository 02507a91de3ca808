/** Turns whatever was thrown into words for the person. */

import type { Problem } from "../bindings/Problem";
import { t } from "../messages";

export function isProblem(error: unknown): error is Problem {
  return typeof error === "object" && error !== null && "code" in error && "message" in error && "role" in error;
}

/** The engine words its own errors. Anything else is a fault in Rehome, and is quoted for a bug report. */
export function explain(error: unknown): string {
  if (isProblem(error)) return error.message;
  const detail = error instanceof Error ? error.message : String(error);
  return t("common.unexpected", { detail });
}
