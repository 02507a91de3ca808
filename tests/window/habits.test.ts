/**
 * What Rehome does outside its window. The desktop's services are stand-ins that accept any call,
 * so these tests show what Rehome asks for, and not what a desktop makes of it.
 */

import { expect, test } from "vitest";

import type { Desktop } from "./harness/desktop.ts";
import * as journey from "./harness/journey.ts";
import { startPlayground } from "./harness/practice.ts";
import { accountOn, freshDesktop, launch } from "./harness/stage.ts";
import { until } from "./harness/until.ts";

const [NOTIFICATIONS, LOGIN] = ["org.freedesktop.Notifications", "org.freedesktop.login1"];

/** Starts the stand-ins, and returns a way to read the calls and signals so far, one to a line. */
async function overhear(desktop: Desktop): Promise<() => string> {
  for (const name of [NOTIFICATIONS, LOGIN]) {
    desktop.spawn("dbus-test-tool", ["echo", `--name=${name}`]);
    await until(name, () => desktop.ownerOf(name));
  }
  let heard = "";
  const rules = ["member=Notify", "member=Inhibit", "interface=com.canonical.Unity.LauncherEntry"];
  desktop.spawn("dbus-monitor", ["--session", ...rules]).stdout?.on("data", (text: Buffer) => {
    heard += text.toString();
  });
  await until("the monitor", () => heard.includes("NameLost"));
  return () => heard.replace(/\n +/g, " ").replace(/ +/g, " ");
}

test("a move keeps the computer awake, fills the taskbar's bar, and says when it is done", async () => {
  const desktop = await freshDesktop({ tray: true });
  const heard = await overhear(desktop);
  const servers = await startPlayground(desktop);
  const to = servers.new.gotosocial;
  const window = await launch(desktop);
  await journey.planMove(window, accountOn(servers.old.mastodon), accountOn(to));
  await to.slowWrites(500);
  await journey.startCopying(window);
  await window.sees("Rehome keeps going in the tray");
  await window.close();

  await until("a bar part way", () => /Rehome\.desktop.*"progress" variant double 0\.\d/.test(heard()));
  expect(heard()).toMatch(/Inhibit string "idle" string "Rehome" string "Moving your account"/);
  expect(heard()).not.toContain("Copying is done");

  await to.slowWrites(0);
  await until("the notification", () => /Notify .*"Copying is done"/.test(heard()));
  const bars = () => heard().match(/"progress-visible" variant boolean \w+/g);
  await until("the bar to go", () => bars()?.at(-1)?.endsWith("false"));
  expect(heard().match(/Copying is done/g)).toHaveLength(1);
});

test("the window opens at the size that it was left", async () => {
  const desktop = await freshDesktop();
  const first = await launch(desktop);
  const size = "return `${String(innerWidth)}x${String(innerHeight)}`";
  await first.sees("Try a practice move");
  await desktop.resize("^Rehome$", 812, 634);
  await until("the new size", async () => (await first.session.evaluate(size)) === "812x634");
  await first.close();
  await first.ended();

  const again = await launch(desktop);
  await until("the remembered size", async () => (await again.session.evaluate(size)) === "812x634");
});
