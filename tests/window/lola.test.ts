/** Moving from a server that offers the standard LOLA collections. */

import { expect, test } from "vitest";

import * as journey from "./harness/journey.ts";
import { startPlayground, type Snapshot } from "./harness/practice.ts";
import { accountOn, freshDesktop, launch } from "./harness/stage.ts";

const datesOf = ({ posts }: Snapshot, visibility: string) =>
  new Set(posts.filter((post) => post.visibility === visibility).map((post) => post.created_at.slice(0, 19)));

test("a move from a LOLA handle reaches Review across a token expiry, with nobody asked again", async () => {
  const desktop = await freshDesktop();
  const servers = await startPlayground(desktop);
  const [from, to] = [servers.lola, servers.new.gotosocial];
  const window = await launch(desktop);
  await window.click("Start a move");
  await journey.signIn(window, "Old account", accountOn(from));
  await journey.signIn(window, "New account", accountOn(to));

  await from.expireTokens(5);
  await journey.makePlan(window);
  expect(await from.grants()).toMatchObject([{ refreshes: 1, refresh_reuses: 0, revoked: false }]);
  expect((await from.records()).migrations_started).toEqual([]);

  await journey.startCopying(window);
  expect(await journey.reachReview(window)).toMatch(/All \d+ copies arrived as sent.*Problems None/);
  expect(desktop.pagesOpened).toHaveLength(2);

  // Only a working token is shown the followers-only posts.
  const [old, copied] = [await from.snapshot(), await to.snapshot()];
  expect(datesOf(old, "private").size).toBeGreaterThan(0);
  expect([...datesOf(copied, "private")]).toEqual(expect.arrayContaining([...datesOf(old, "private")]));
  expect(datesOf(copied, "direct").size).toBe(0);

  const { migrations_started, writes } = await from.records();
  expect(migrations_started.map(({ actor }) => new URL(actor).origin)).toEqual([to.url]);
  expect(writes).toEqual([]);
});
