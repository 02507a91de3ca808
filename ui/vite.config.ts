import { svelte } from "@sveltejs/vite-plugin-svelte";
import { defineConfig } from "vitest/config";

export default defineConfig({
  root: import.meta.dirname,
  plugins: [svelte()],
  clearScreen: false,
  server: { port: 1420, strictPort: true },
  // The oldest web view that the window may run in.
  build: { target: "safari16" },
  test: { include: ["src/**/*.test.ts"], env: { LC_ALL: "en_US.UTF-8", TZ: "UTC" } },
});
