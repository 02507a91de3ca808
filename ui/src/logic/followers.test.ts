import { expect, test } from "vitest";

import { arrivalsOf } from "./followers";

const arrivals = (expected: number | null, arrived: number, total: number | null) =>
  arrivalsOf({ expected, arrived, total, waiting: 0, missing: [], announcement: "" });

test("arrivals are counted against the old account's followers, not the new one's", () => {
  expect(arrivals(530, 412, 600)).toMatchObject({ headline: "412 of 530 followers have arrived", percent: 77 });
  expect(arrivals(1, 1, 1)).toMatchObject({ headline: "1 of 1 follower has arrived", detail: "Everyone came along." });
});

test("a server that lists no followers is not reported as nobody having come", () => {
  const [oldSilent, newSilent] = [arrivals(null, 0, 12), arrivals(null, 0, null)];
  expect(oldSilent.headline).toBe("Your new account has 12 followers");
  expect(newSilent.headline).toBe("Rehome cannot count your followers");
  expect([oldSilent.percent, newSilent.percent, arrivals(0, 0, 0).percent]).toEqual([undefined, undefined, undefined]);
});
