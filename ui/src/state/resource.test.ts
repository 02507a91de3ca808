import { expect, test } from "vitest";

import { Resource } from "./resource.svelte";

test("a slow answer does not replace a later one", async () => {
  const resource = new Resource<string>();
  let answerSlowly: (value: string) => void = () => undefined;
  const slow = resource.load(new Promise((resolve) => (answerSlowly = resolve)));
  await resource.load(Promise.resolve("later"));
  answerSlowly("earlier");
  await slow;
  expect([resource.value, resource.loading]).toEqual(["later", false]);
});

test("a failure is explained, and the last answer stays", async () => {
  const resource = new Resource<string>();
  await resource.load(Promise.resolve("known"));
  await resource.load(Promise.reject(new Error("disk")));
  expect(resource.value).toBe("known");
  expect(resource.error).toMatch(/^Something unexpected.*\(disk\)$/);
});
