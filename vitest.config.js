import { defineConfig } from "vitest/config";

const project = (name, include, exclude, testTimeout) => ({ test: { name, include, exclude, testTimeout } });

export default defineConfig({
  test: {
    // Many tests wait on a child process, so even a small machine gains from a worker for every core.
    maxWorkers: "100%",
    projects: [
      project("quick", ["test/**/*.test.js"], ["test/slow/**"], 60_000),
      project("slow", ["test/slow/**/*.test.js"], [], 300_000),
    ],
  },
});
