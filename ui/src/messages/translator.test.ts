import { expect, test } from "vitest";

import { t } from ".";
import { Translator } from "./translator";

const FRENCH = { fr: { "browse.posts": "{count, plural, one {# message} other {# messages}}" } };

const posts = (translator: Translator, count: number) => translator.parts("browse.posts", { count }).join("");

test("a count agrees with its noun", () => {
  expect([0, 1, 1204].map((count) => t("browse.posts", { count }))).toEqual(["0 posts", "1 post", "1,204 posts"]);
});

test("with no translation, the words and plurals are English and the digits are the person's own", () => {
  expect(posts(new Translator("de-DE", FRENCH), 1204)).toBe("1.204 posts");
  expect(posts(new Translator("fr-FR", {}), 0)).toBe("0 posts");
  expect(["de-DE", "en-GB"].map((locale) => new Translator(locale, FRENCH).language)).toEqual(["en", "en-GB"]);
});

test("a translation serves every region of its language, and English fills its gaps", () => {
  const translator = new Translator("fr-CA", FRENCH);
  expect([translator.language, posts(translator, 0)]).toEqual(["fr-CA", "0 message"]);
  expect(translator.parts("browse.items", { count: 0 }).join("")).toBe("0 items");
});

test("the layout runs the way of the words that are shown, and not of the locale", () => {
  const directionOf = (locale: string) => new Translator(locale, { ar: {}, he: {}, pa: {}, ...FRENCH }).direction;
  expect(["ar-EG", "he", "pa-PK"].map(directionOf)).toEqual(["rtl", "rtl", "rtl"]);
  expect(["fr", "pa-IN", "fa-IR"].map(directionOf)).toEqual(["ltr", "ltr", "ltr"]);
});

test("a value is never read as part of the message", () => {
  expect(t("common.savedAs", { path: "<b>{count}'" })).toBe("Saved as <b>{count}'");
});

test("a wrong key or value does not compile, and would not have worked", () => {
  // @ts-expect-error There is no such key.
  expect(() => t("home.nothing")).toThrow();
  // @ts-expect-error The values are missing.
  expect(() => t("browse.posts")).toThrow();
  // @ts-expect-error A placeholder inside a branch is missing.
  expect(() => t("exports.notInFiles", { some: false })).toThrow();
  // @ts-expect-error A plural takes a number.
  expect(t("browse.posts", { count: "many" })).toContain("NaN");
});
