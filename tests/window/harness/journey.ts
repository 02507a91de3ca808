/** The steps of a move, as a person takes them. They know nothing of the servers, so they suit real ones too. */

import { until } from "./until.ts";
import type { Window } from "./window.ts";

export interface Account {
  /** What to type. */
  address: string;
  /** Plays the browser: given the sign-in page, approves it and returns the link that leads back. */
  approve: (page: string) => Promise<string>;
}

export type Panel = "Old account" | "New account" | "Your account";

/** Types an address and signs in there. Returns the link that came back. */
export async function signIn(window: Window, panel: Panel, { address, approve }: Account): Promise<string> {
  const region = window.region(panel);
  await region.enter(address);
  await region.click("Sign in with your browser");
  const link = await answerBrowser(window, approve);
  await region.sees("Signed in");
  return link;
}

/** Deals with the sign-in page that Rehome opens next. Returns the link that came back. */
export async function answerBrowser({ desktop }: Window, approve: Account["approve"]): Promise<string> {
  const link = await approve(await desktop.nextPage());
  await desktop.follow(link);
  return link;
}

export async function addFile(window: Window, path: string): Promise<void> {
  await window.click("Add files");
  await window.desktop.choose("Choose your files", path);
}

const CHART_ROW = `
  const [head, ...rows] = [...document.querySelectorAll("figure tr")].map((row) => [...row.cells].map((it) => it.textContent));
  const row = rows.find(([year]) => year === arguments[0]);
  return Object.fromEntries(head.map((name, column) => [name, Number(row[column])]).slice(1));`;

/** One year of the chart, as a screen reader is given it. */
export const chartRow = ({ session }: Window, year: number) =>
  until(`${year} in the chart`, () => session.evaluate<Record<string, number>>(CHART_ROW, String(year)));

export async function makePlan(window: Window): Promise<void> {
  await window.click("Make a plan");
  await window.sees("Time it will take");
}

/** From Home to the plan. Returns the two sign-in links. */
export async function planMove(window: Window, from: Account, to: Account): Promise<[string, string]> {
  await window.click("Start a move");
  const links: [string, string] = [await signIn(window, "Old account", from), await signIn(window, "New account", to)];
  await makePlan(window);
  return links;
}

export async function planPracticeMove(window: Window): Promise<void> {
  await window.click("Try a practice move");
  await makePlan(window);
}

export const startCopying = (window: Window) => window.click("Start copying");

/** Opens the newest move from Home, in whatever state it is. */
export const reopenMove = (window: Window) => window.region("Your moves").clickLast();

/** Waits for the copy and its check to end. Returns the result in the screen's words. */
export async function reachReview(window: Window): Promise<string> {
  await window.sees("Have a look around");
  return window.region("Result").text();
}

export async function confirmImport(window: Window): Promise<void> {
  await window.click("Confirm");
  await window.dialog.click("Keep the copies");
  await window.sees("These people will be notified");
}

/** From the Follow screen to the checklist. */
export async function follow(window: Window): Promise<void> {
  await window.click("Follow ");
  await window.sees("Bring your followers along");
}

/** The line of the checklist about something. */
export const checkOf = (window: Window, subject: string) => window.region("Checklist").row(subject);

export async function skipProblems(window: Window): Promise<void> {
  await checkOf(window, "The copy").click("Show the problems");
  await window.click("Skip");
  await checkOf(window, "The copy").sees("Ready");
}

export async function linkAccounts(window: Window): Promise<void> {
  await window.click("Link them for me");
  await checkOf(window, "The link between your accounts").sees("Ready");
}

/** Accepts the warning of an old server that erases the account. Returns the page that opens. */
export async function beginErasingMove(window: Window): Promise<string> {
  await window.click("Move my followers");
  await window.dialog.click("I understand");
  await window.dialog.click("Open the page");
  await window.sees("Confirm the Move in your browser");
  return window.desktop.nextPage();
}

export async function cancelImport(window: Window): Promise<void> {
  await window.click("Cancel import");
  await window.dialog.click("Remove the copies");
  await window.sees("The import is undone");
}

/** Waits until every follower has asked to follow a locked new account, and lets them in. */
export async function acceptEveryone(window: Window): Promise<void> {
  const followers = window.region("Followers");
  await followers.sees(/0 of (\d+) followers have arrived.* \1 followers are waiting/);
  await followers.click("Accept");
  await followers.sees("Everyone came along");
}
