import { execSync } from "node:child_process";
import { chmodSync, rmSync } from "node:fs";
import { buildSync } from "esbuild";

rmSync("dist", { recursive: true, force: true });
execSync("tsc", { stdio: "inherit" });

// Loading some seventy modules one by one would take a short run longer than its work, so the command is bundled.
rmSync("dist/cli", { recursive: true });
buildSync({
  entryPoints: ["src/cli/main.ts"],
  outdir: "dist/cli",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  packages: "external",
});
chmodSync("dist/cli/main.js", 0o755);

await import("./build-page.js");
