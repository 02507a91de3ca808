/** The programs under test, and what Linux knows about their processes. */

import type { ChildProcess } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";

import { TARGET } from "../../../scripts/lib/project.js";

export const APP = join(TARGET, "debug", "rehome-desktop");
export const CLI = join(TARGET, "debug", "rehome");

export async function firstLine(child: ChildProcess): Promise<string> {
  if (child.stdout) for await (const line of createInterface(child.stdout)) return line;
  throw new Error(`${child.spawnfile} printed nothing`);
}

/** A process's state and parent, or nothing once it is gone. */
function stat(pid: number): { state: string | undefined; parent: number } | undefined {
  try {
    const text = readFileSync(`/proc/${pid}/stat`, "utf8");
    // The fields follow the program's name, which is in brackets and may hold spaces.
    const [state, parent] = text.slice(text.lastIndexOf(")") + 2).split(" ");
    return { state, parent: Number(parent) };
  } catch {
    return undefined;
  }
}

export const isRunning = (pid: number): boolean => (stat(pid)?.state ?? "Z") !== "Z";

/** The running children of a process that were started with this argument. */
export function childrenWith(parent: number, argument: string): number[] {
  return readdirSync("/proc")
    .map(Number)
    .filter((pid) => stat(pid)?.parent === parent && isRunning(pid))
    .filter((pid) => readFileSync(`/proc/${pid}/cmdline`, "utf8").split("\0").includes(argument));
}
