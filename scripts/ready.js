// Lets `npm start` and `npm test` work in a fresh clone. Installing also builds, through `prepare`.
import { execSync } from "node:child_process";
import { existsSync } from "node:fs";

const installed = existsSync("node_modules/typescript");
execSync(installed ? "npm run --silent build" : "npm ci --include=dev --no-audit --no-fund", {
  stdio: ["ignore", process.stderr, process.stderr],
});
