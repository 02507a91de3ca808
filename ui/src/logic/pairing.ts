/** Whether the old account can go to the new one at all, which is known before any sign-in. */

import type { Restriction } from "../bindings/Restriction";

/** The old side: an account on some software, only files, or nothing so far. */
export type Origin = { software: string } | "files" | undefined;

export type Pairing =
  { verdict: "possible" } | { verdict: "depends"; onlyFrom: string } | { verdict: "impossible"; why: string };

export function pairingOf(origin: Origin, restriction: Restriction | null | undefined): Pairing {
  if (!restriction) return { verdict: "possible" };
  const { only_from: onlyFrom, message } = restriction;
  if (onlyFrom !== null && origin === undefined) return { verdict: "depends", onlyFrom };
  const accepted = typeof origin === "object" && origin.software === onlyFrom;
  return accepted ? { verdict: "possible" } : { verdict: "impossible", why: message };
}
