/** Plays the person on a practice server's page for the irreversible step. */

export async function confirmMove(page: string, newHandle: string): Promise<void> {
  const html = await (await fetch(page)).text();
  const action = /<form method="post" action="([^"]*)"/.exec(html)?.[1];
  if (action === undefined) throw new Error(`The page offers no Move: ${html}`);
  const body = new URLSearchParams({ acct: newHandle });
  const response = await fetch(new URL(action, page), { method: "POST", body });
  if (!response.ok) throw new Error(`The page refused the Move: ${await response.text()}`);
}
