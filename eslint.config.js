import js from "@eslint/js";
import svelte from "eslint-plugin-svelte";
import { defineConfig, globalIgnores } from "eslint/config";
import ts from "typescript-eslint";

import svelteConfig from "./ui/svelte.config.js";

/** Attributes and properties whose values people read or hear. */
const SPOKEN =
  "/^(alt|aria-(label|description|valuetext)|detail|empty|hint|label|lead|placeholder|summary|title|unnamed)$/";
/** A capitalised word, or two words in a row. Keys, codes and selectors have neither. */
const PROSE = "/^[A-Z][a-z]|[a-z] [a-z]/";
const LETTER = "/[A-Za-z]/";
/** What is compared, or names a style, is not shown. */
const UNSHOWN = "BinaryExpression[operator=/==/] > *, SvelteAttribute[key.name='class'] *";

const LITERAL_TEXT = [
  `:not(SvelteStyleElement) > SvelteText[value=${LETTER}]`,
  `SvelteAttribute[key.name=${SPOKEN}] > SvelteLiteral[value=${LETTER}]`,
  `SvelteAttribute > SvelteLiteral[value=${PROSE}]:not(${UNSHOWN})`,
  `SvelteMustacheTag > ConditionalExpression > Literal[value=${LETTER}]:not(SvelteAttribute *)`,
  `Literal[value=${PROSE}]:not(${UNSHOWN})`,
  `TemplateElement[value.raw=/[A-Za-z] | [A-Za-z]/]`,
];

export default defineConfig(
  globalIgnores(["target", "gen", "ui/dist", "ui/src/bindings"]),
  js.configs.recommended,
  ts.configs.strictTypeChecked,
  ts.configs.stylisticTypeChecked,
  svelte.configs.recommended,
  {
    languageOptions: {
      parserOptions: { projectService: true, extraFileExtensions: [".svelte"], tsconfigRootDir: import.meta.dirname },
    },
    rules: {
      // The type checker finds undefined names in every file, with the right globals for each.
      "no-undef": "off",
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
    },
  },
  {
    files: ["**/*.svelte", "**/*.svelte.ts"],
    languageOptions: { parserOptions: { parser: ts.parser, svelteConfig } },
  },
  {
    files: ["ui/src/**"],
    ignores: ["ui/src/backend.ts"],
    rules: {
      "no-restricted-imports": [
        "error",
        { patterns: [{ group: ["@tauri-apps/*"], message: "Reach the shell through backend.ts." }] },
      ],
    },
  },
  {
    files: ["ui/src/**"],
    ignores: ["ui/src/messages/**", "ui/src/components/icons.ts", "**/*.test.ts"],
    rules: {
      "no-restricted-syntax": [
        "error",
        ...LITERAL_TEXT.map((selector) => ({ selector, message: "Put this text in ui/src/messages/en." })),
      ],
    },
  },
  {
    // Exported pages use classic scripts, since a browser loads no modules from a folder.
    files: ["crates/files/src/**/*.js"],
    languageOptions: { sourceType: "script" },
    // This rule is for components, and throws on a classic script.
    rules: { "svelte/no-inner-declarations": "off" },
  },
  {
    // These configure tools, so they belong to the root project and not to the interface beside them.
    files: ["ui/*.config.{js,ts}"],
    languageOptions: { parserOptions: { projectService: false, project: "tsconfig.json" } },
  },
);
