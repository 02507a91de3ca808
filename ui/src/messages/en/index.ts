/** The English catalogue, in ICU MessageFormat. It is the source of every key and placeholder. */

import { accounts } from "./accounts";
import { afterwards } from "./afterwards";
import { browse } from "./browse";
import { cancel } from "./cancel";
import { common } from "./common";
import { deletion } from "./deletion";
import { diagnostics } from "./diagnostics";
import { end } from "./end";
import { exports } from "./exports";
import { finish } from "./finish";
import { follow } from "./follow";
import { format } from "./format";
import { forwarding } from "./forwarding";
import { home } from "./home";
import { journey } from "./journey";
import { plan } from "./plan";
import { post } from "./post";
import { report } from "./report";
import { review } from "./review";
import { serverImport } from "./server-import";
import { signIn } from "./sign-in";
import { terms } from "./terms";
import { work } from "./work";
import { years } from "./years";

export const ENGLISH = {
  ...accounts,
  ...afterwards,
  ...browse,
  ...cancel,
  ...common,
  ...deletion,
  ...diagnostics,
  ...end,
  ...exports,
  ...finish,
  ...follow,
  ...format,
  ...forwarding,
  ...home,
  ...journey,
  ...plan,
  ...post,
  ...report,
  ...review,
  ...serverImport,
  ...signIn,
  ...terms,
  ...work,
  ...years,
};
