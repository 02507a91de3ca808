/** Chooses a language for a locale, and formats ICU messages in it. */

import { IntlMessageFormat, type Formatters } from "intl-messageformat";

import { ENGLISH } from "./en";

export type Key = keyof typeof ENGLISH;

/** What a translation leaves out is shown in English. */
export type Translation = Partial<Record<Key, string>>;

/** Web views disagree on the name of `Intl.Locale`'s own answer, but all can tell a language's script. */
const RIGHT_TO_LEFT_SCRIPTS = ["Adlm", "Arab", "Hebr", "Mand", "Nkoo", "Rohg", "Samr", "Syrc", "Thaa"];

export class Translator {
  /** The person's own locale, for digits and dates. */
  readonly locale: string;
  /** The language of the words. It keeps the person's region if it is their language. */
  readonly language: string;
  /** The way in which the words run, and with them the layout. */
  readonly direction: "ltr" | "rtl";
  readonly #translation: Translation | undefined;
  readonly #formatters: Formatters;
  readonly #parsed = new Map<Key, IntlMessageFormat>();

  /** `translations` are keyed by language tag, with or without a region. */
  constructor(locale: string, translations: Partial<Record<string, Translation>>) {
    const { baseName, language } = new Intl.Locale(locale);
    this.locale = locale;
    this.#translation = translations[baseName] ?? translations[language];
    this.language = this.#translation || language === "en" ? baseName : "en";
    const { script = "" } = new Intl.Locale(this.language).maximize();
    this.direction = RIGHT_TO_LEFT_SCRIPTS.includes(script) ? "rtl" : "ltr";
    // Plural forms belong to the message's language: by French rules, English would say "0 post".
    this.#formatters = {
      getNumberFormat: (_, options) => new Intl.NumberFormat(locale, options as Intl.NumberFormatOptions),
      getDateTimeFormat: (_, options) => new Intl.DateTimeFormat(locale, options),
      getPluralRules: (language, options) => new Intl.PluralRules(language, options),
    };
  }

  /** The message as runs of text, between any values that are not text. */
  parts<Part>(key: Key, values: Record<string, string | number | boolean | Part> = {}): (string | Part)[] {
    return this.#message(key)
      .formatToParts<Part>(values)
      .map(({ value }) => value);
  }

  #message(key: Key): IntlMessageFormat {
    let message = this.#parsed.get(key);
    if (!message) {
      const translated = this.#translation?.[key];
      const options = { formatters: this.#formatters, ignoreTag: true };
      message = new IntlMessageFormat(translated ?? ENGLISH[key], translated ? this.language : "en", {}, options);
      this.#parsed.set(key, message);
    }
    return message;
  }
}
