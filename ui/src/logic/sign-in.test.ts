import { expect, test } from "vitest";

import type { SignInTerms } from "../bindings/SignInTerms";
import { hostOf, needOf, otherFlow } from "./sign-in";

const terms = (some: Partial<SignInTerms>): SignInTerms => ({
  ...{ needs: null, flows: ["lasting"], redirect_uris: [] },
  ...some,
});

test("a client document that was set up since meets that need, and no other", () => {
  const address = "https://ann.example/rehome.json";
  expect(needOf(terms({ needs: "client_document" }), null)).toBe("client_document");
  expect(needOf(terms({ needs: "client_document" }), address)).toBeNull();
  expect(needOf(terms({ needs: "client_id" }), address)).toBe("client_id");
});

test("another way to sign in is offered only where there is one", () => {
  const both = terms({ flows: ["one_hour", "lasting"] });
  expect([otherFlow(both, "one_hour"), otherFlow(both, "lasting")]).toEqual(["lasting", "one_hour"]);
  expect(otherFlow(terms({}), "lasting")).toBeUndefined();
});

test("a server is named by its host", () => {
  expect(["https://old.example/", "old.example", "http://127.0.0.1:80"].map(hostOf)).toEqual([
    "old.example",
    "old.example",
    "127.0.0.1:80",
  ]);
});
