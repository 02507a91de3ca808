/** Plays the person on a practice server's sign-in page. */

async function decide(page: string, decision: "allow" | "deny"): Promise<string> {
  // A server fetches the client document when it shows the page.
  await (await fetch(page, { redirect: "manual" })).text();
  const response = await fetch(page, { method: "POST", body: new URLSearchParams({ decision }), redirect: "manual" });
  const link = response.headers.get("location");
  if (!link) throw new Error(`The sign-in page answered ${response.status}, with no link back`);
  return link;
}

/** Presses Allow, and returns the link that leads back. */
export const allow = (page: string) => decide(page, "allow");
export const deny = (page: string) => decide(page, "deny");
