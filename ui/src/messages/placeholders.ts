/** Reads a message's placeholders at compile time, so that a missing or misspelt value does not compile. */

/** Each brace crosses between a message's text and a placeholder's syntax, whose branches are text again. */
type AfterClosing<Text, InText> = Text extends `${string}}${infer Rest}`
  ? AfterClosing<Rest, InText extends true ? false : true>
  : InText;

type Placeholder<Text, Plain> = Text extends `${infer Inside}}${string}`
  ? Inside extends `${infer Name}, ${infer Format}`
    ? Record<Name, Format extends `select,${string}` ? string | boolean : number>
    : Record<Inside, Plain>
  : never;

/** The values that a message needs, or `unknown` if it needs none. `Plain` is what a bare `{name}` takes. */
export type ValuesOf<Text, Plain, InText = true> = Text extends `${infer Before}{${infer After}`
  ? AfterClosing<Before, InText> extends true
    ? Placeholder<After, Plain> & ValuesOf<After, Plain, false>
    : ValuesOf<After, Plain>
  : unknown;
