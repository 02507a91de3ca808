/** Every word that the interface says. The language is chosen once, when the window opens. */

import type { Snippet } from "svelte";

import type { ENGLISH } from "./en";
import type { ValuesOf } from "./placeholders";
import { TRANSLATIONS } from "./translations";
import { Translator, type Key } from "./translator";

type Values<K extends Key, Plain> = ValuesOf<(typeof ENGLISH)[K], Plain>;
type Arguments<K extends Key, Plain> = unknown extends Values<K, Plain> ? [] : [values: Values<K, Plain>];

const translator = new Translator(new Intl.NumberFormat().resolvedOptions().locale, TRANSLATIONS);

export const { locale, language, direction } = translator;

/** A message as plain text. */
export function t<K extends Key>(key: K, ...[values]: Arguments<K, string>): string {
  return translator.parts(key, values as Record<string, string> | undefined).join("");
}

/** A message for `Rich`, with markup such as a link in place of some values. */
export function rich<K extends Key>(key: K, ...[values]: Arguments<K, string | Snippet>): (string | Snippet)[] {
  return translator.parts(key, values as Record<string, Snippet> | undefined);
}
