/** Plays the person on a practice Emissary's import page. */

import { allow } from "./sign-in-page.ts";
import { until } from "./until.ts";

const read = async (page: string) => (await fetch(page)).text();

async function press(page: string, button: string, fields: Record<string, string> = {}): Promise<string> {
  const response = await fetch(`${page}-${button}`, { method: "POST", body: new URLSearchParams(fields) });
  if (!response.ok) throw new Error(`The import page answered "${button}" with ${response.status}`);
  return response.text();
}

export async function runImport(page: string, oldHandle: string): Promise<void> {
  const html = await press(page, "authenticate", { sourceId: oldHandle });
  const approval = /id="approve" href="([^"]+)"/.exec(html)?.[1]?.replaceAll("&amp;", "&");
  if (!approval) throw new Error(`The import page leads to no approval: ${html}`);
  await read(await allow(approval));
  await press(page, "start");
  await until("the import to finish", async () => (await read(page)).includes("REVIEWING"));
}

export async function undoImport(page: string): Promise<void> {
  await press(page, "undo");
}
