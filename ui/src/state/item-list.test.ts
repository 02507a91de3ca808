import { expect, test, vi } from "vitest";

import * as backend from "../backend";
import { ItemList } from "./item-list.svelte";

vi.mock("../backend");
const items = vi.mocked(backend.items);

test("a new search starts from the first page, and keeps the other filters", async () => {
  items.mockResolvedValue({ total: 100, or_more: false, items: [] });
  const list = new ItemList("move", { kind: "post" });
  await list.turnTo(3);
  await list.narrow({ search: "boat" });
  expect(items.mock.lastCall?.[1]).toMatchObject({ kind: "post", search: "boat", offset: 0 });
});

test("a list that shrinks falls back to its new last page", async () => {
  const list = new ItemList("move", {});
  items.mockResolvedValue({ total: list.pageSize + 1, or_more: false, items: [] });
  await list.turnTo(4);
  expect([list.page, items.mock.lastCall?.[1].offset]).toEqual([1, list.pageSize]);
});
