import { defineConfig } from "vitest/config";

// These limits only end a run that hangs. No test passes or fails by how long something takes.
const MINUTES = 60_000;

export default defineConfig({
  root: import.meta.dirname,
  test: { fileParallelism: false, testTimeout: 5 * MINUTES, hookTimeout: 5 * MINUTES, reporters: "verbose" },
});
