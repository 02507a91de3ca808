import { beforeEach, expect, test, vi } from "vitest";

import * as backend from "../backend";
import { SignInFlow } from "./sign-in.svelte";

vi.mock("../backend");

/** Ends the wait for a sign-in's browser with the engine's refusal. */
const refusals = new Map<number, (problem: unknown) => void>();
const refuse = (id: number, message: string) => refusals.get(id)?.({ code: "sign_in_failed", message, role: null });

beforeEach(() => {
  let id = 0;
  refusals.clear();
  vi.resetAllMocks();
  vi.mocked(backend.beginSignIn).mockImplementation(() => Promise.resolve({ id: ++id, url: "" }));
  vi.mocked(backend.finishSignIn).mockImplementation((of) => new Promise((_, reject) => refusals.set(of, reject)));
  vi.mocked(backend.abandonSignIn).mockImplementation((of) => Promise.resolve(refuse(of, "Abandoned.")));
});

test("starting over gives up the first attempt without complaint", async () => {
  const flow = new SignInFlow();
  const first = flow.start("ann@old.example", "source", null);
  await vi.waitUntil(() => flow.waiting);
  const second = flow.start("ann@old.example", "source", "loopback");
  await first;
  await vi.waitUntil(() => flow.waiting);
  expect([flow.waiting?.id, flow.error]).toEqual([2, undefined]);

  refuse(2, "You pressed Deny.");
  await second;
  expect([flow.waiting, flow.error]).toEqual([undefined, "You pressed Deny."]);
});

test("a sign-in that opens after the person has left is given up", async () => {
  const flow = new SignInFlow();
  const attempt = flow.start("ann@old.example", "source", null);
  flow.stop();
  await attempt;
  expect(backend.abandonSignIn).toHaveBeenCalledWith(1);
  expect(backend.finishSignIn).not.toHaveBeenCalled();
});
