import { beforeEach, expect, test, vi } from "vitest";

import * as backend from "../backend";
import type { SignInRequest } from "../bindings/SignInRequest";
import { BrowserSignIn } from "./sign-in.svelte";

vi.mock("../backend");

const REQUEST: SignInRequest = {
  address: "ann@old.example",
  role: "source",
  flow: null,
  client: null,
  only_this_account: false,
};

/** Ends the wait for a sign-in's browser with the engine's refusal. */
const refusals = new Map<number, (problem: unknown) => void>();
const refuse = (id: number, message: string) => refusals.get(id)?.({ code: "sign_in_failed", message, role: null });

beforeEach(() => {
  let id = 0;
  refusals.clear();
  vi.resetAllMocks();
  vi.mocked(backend.beginSignIn).mockImplementation(() => Promise.resolve({ id: ++id, url: "", flow: "lasting" }));
  vi.mocked(backend.finishSignIn).mockImplementation((of) => new Promise((_, reject) => refusals.set(of, reject)));
  vi.mocked(backend.abandonSignIn).mockImplementation((of) => Promise.resolve(refuse(of, "Abandoned.")));
});

test("starting over gives up the first attempt without complaint", async () => {
  const signIn = new BrowserSignIn();
  const first = signIn.start(REQUEST, null);
  await vi.waitUntil(() => signIn.waiting);
  const second = signIn.start(REQUEST, "loopback");
  await first;
  await vi.waitUntil(() => signIn.waiting);
  expect([signIn.waiting?.id, signIn.error]).toEqual([2, undefined]);

  refuse(2, "You pressed Deny.");
  await second;
  expect([signIn.waiting, signIn.error]).toEqual([undefined, "You pressed Deny."]);
});

test("a sign-in that opens after the person has left is given up", async () => {
  const signIn = new BrowserSignIn();
  const attempt = signIn.start(REQUEST, null);
  signIn.stop();
  await attempt;
  expect(backend.abandonSignIn).toHaveBeenCalledWith(1);
  expect(backend.finishSignIn).not.toHaveBeenCalled();
});

test.each(["client_document", "client_id"] as const)(
  "a missing %s is asked for, not shown as a failure",
  async (code) => {
    vi.mocked(backend.beginSignIn).mockRejectedValueOnce({ code, message: "It is missing.", role: null });
    const signIn = new BrowserSignIn();
    await signIn.start(REQUEST, null);
    expect([signIn.needs, signIn.fault, signIn.error]).toEqual([code, "It is missing.", undefined]);

    void signIn.start(REQUEST, null);
    await vi.waitUntil(() => signIn.waiting);
    expect([signIn.needs, signIn.fault]).toEqual([undefined, undefined]);
  },
);
