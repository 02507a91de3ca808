import js from "@eslint/js";
import svelte from "eslint-plugin-svelte";
import { defineConfig, globalIgnores } from "eslint/config";
import ts from "typescript-eslint";

import svelteConfig from "./ui/svelte.config.js";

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
