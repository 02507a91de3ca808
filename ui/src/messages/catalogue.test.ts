import { IntlMessageFormat } from "intl-messageformat";
import { expect, test } from "vitest";

import { ENGLISH } from "./en";
import { TRANSLATIONS } from "./translations";

const SOURCES = import.meta.glob<string>(["../**/*.{svelte,ts}", "!../messages/**", "!../**/*.test.ts"], {
  query: "?raw",
  import: "default",
  eager: true,
});

type Elements = ReturnType<IntlMessageFormat["getAst"]>;

function namesIn(elements: Elements): string[] {
  return elements.flatMap((element) => {
    if ("options" in element) {
      return [element.value, ...Object.values(element.options).flatMap(({ value }) => namesIn(value))];
    }
    return "value" in element && !isText(element) ? [element.value] : [];
  });
}

const parse = (message: string): Elements => new IntlMessageFormat(message, "en", {}, { ignoreTag: true }).getAst();
const isText = ({ type }: Elements[number]): boolean => type === parse("text")[0]?.type;

/** What is wrong with a catalogue: messages that do not parse, or that need a value which English is not given. */
function faultsIn(catalogue: Partial<Record<string, string>>): string[] {
  return Object.entries(ENGLISH).flatMap(([key, english]) => {
    try {
      const given = namesIn(parse(english));
      const unknown = namesIn(parse(catalogue[key] ?? "")).filter((name) => !given.includes(name));
      return unknown.map((name) => `${key} is not given {${name}}`);
    } catch {
      return [`${key} does not parse`];
    }
  });
}

test.each(Object.entries({ en: ENGLISH, ...TRANSLATIONS }))("every message in %s can be formatted", (_, catalogue) => {
  expect(faultsIn(catalogue)).toEqual([]);
});

test("a broken translation is found out", () => {
  expect(faultsIn({ "browse.posts": "{count, plural, one {#}", "home.begun": "{datum}" })).toEqual([
    "browse.posts does not parse",
    "home.begun is not given {datum}",
  ]);
});

test("every message is used", () => {
  const code = Object.values(SOURCES).join();
  expect(Object.keys(ENGLISH).filter((key) => !code.includes(`"${key}"`))).toEqual([]);
});

test("no message has a straight apostrophe, which ICU reads as an escape", () => {
  expect(Object.values(ENGLISH).filter((message) => message.includes("'"))).toEqual([]);
});
