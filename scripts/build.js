import { execSync } from "node:child_process";
import { chmodSync } from "node:fs";

execSync("tsc", { stdio: "inherit" });
chmodSync("dist/cli/main.js", 0o755);
await import("./build-page.js");
