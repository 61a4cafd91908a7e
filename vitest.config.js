import { resolve } from "node:path";
import { defineConfig } from "vitest/config";

/** Vitest's own loader makes every call between modules slow, so tests get the built library, which Node loads itself. */
const built = {
  name: "built",
  enforce: "pre",
  resolveId(source, importer) {
    if (!importer || !source.startsWith(".")) return undefined;
    const [root, rest] = resolve(importer, "..", source).split(/[\\/]src[\\/](?!.*[\\/]src[\\/])/);
    // The command and the page are built as bundles, so their modules come from the source.
    return root === import.meta.dirname && !/^(cli|web)\b/.test(rest)
      ? resolve(root, "dist", rest)
      : undefined;
  },
};

// Node reads any extra certificates at every start, which the tests do a thousand times, and none of them needs any.
delete process.env.NODE_EXTRA_CA_CERTS;

const SLOW = ["test/slow/**/*.test.js", "test/{project/docs,lab/check,lab/solve,cli/state}.test.js"];
/** These run by themselves, since the cluster's nodes want every core. */
const OPENSEARCH = ["test/opensearch/*.test.js"];
const project = (name, include, exclude, testTimeout) => ({
  plugins: [built],
  test: {
    name,
    include,
    exclude,
    testTimeout,
    isolate: false,
    restoreMocks: true,
    server: { deps: { external: [/\/dist\//] } },
  },
});

export default defineConfig({
  test: {
    // Many tests wait on a child process, so even a small machine gains from a worker for every core.
    maxWorkers: "100%",
    projects: [
      project("quick", ["test/**/*.test.js"], [...SLOW, ...OPENSEARCH], 60_000),
      project("slow", SLOW, [], 300_000),
      project("opensearch", OPENSEARCH, [], 600_000),
    ],
  },
});
