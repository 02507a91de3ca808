/** The audit that the other journeys rely on, and the desktop's own preferences. */

import { expect, test } from "vitest";

import { faultsOf } from "./harness/audit.ts";
import { freshDesktop, launch } from "./harness/stage.ts";

/** A button with no name, text that is readable only in the light, and a box too wide for a zoomed window. */
const PLANT = `
  document.querySelector("header").insertAdjacentHTML("beforeend", "<button></button><p id=dim>Dim</p><p id=wide>Wide</p>");
  Object.assign(document.getElementById("dim").style, { color: "#333", background: "var(--page)" });
  document.getElementById("wide").style.minWidth = "600px";
  document.querySelector("main").style.background = "none";`;

test("the window follows a dark desktop, and the audit finds faults that are planted in it", async () => {
  const window = await launch(await freshDesktop({ env: { GTK_THEME: "Adwaita:dark" } }));
  await window.sees("Take your posts with you");
  expect(await window.session.evaluate("return getComputedStyle(document.body).backgroundColor")).toBe(
    "rgb(28, 26, 24)",
  );
  expect(await faultsOf(window)).toEqual([]);

  await window.session.evaluate(PLANT);
  const faults = (await faultsOf(window)).join("\n");
  expect(faults).toMatch(/^button-name \(light\)/m);
  expect(faults).toMatch(/^color-contrast \(dark\): <p id="dim"/m);
  expect(faults).toMatch(/^off the side \(200%\): <p id="wide"/m);
  expect(faults).not.toMatch(/color-contrast \(light\)|\(100%\)/);
});
