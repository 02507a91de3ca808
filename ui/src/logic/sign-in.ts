/** What a server's terms of sign-in mean for the person. */

import type { SignInFlow } from "../bindings/SignInFlow";
import type { SignInNeed } from "../bindings/SignInNeed";
import type { SignInTerms } from "../bindings/SignInTerms";
import { t } from "../messages";
import { listOf } from "./format";

export const ONE_HOUR = t("signIn.oneHour");

/** What is still missing. The terms may be older than a client document that was set up for the other account. */
export const needOf = ({ needs }: SignInTerms, clientDocument: string | null): SignInNeed | null =>
  needs === "client_document" && clientDocument !== null ? null : needs;

/** The way to try when the server's page fails in this one. */
export const otherFlow = ({ flows }: SignInTerms, failed: SignInFlow): SignInFlow | undefined =>
  flows.find((flow) => flow !== failed);

/** A server as people name it. */
export const hostOf = (server: string): string => server.replace(/^https?:\/\//, "").replace(/\/.*$/, "");

/** What to say when servers gave Rehome no way to withdraw its own access. */
export const notWithdrawn = (servers: string[]): string => t("signIn.notWithdrawn", { servers: listOf(servers) });
