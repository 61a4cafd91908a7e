// Makes the README's pictures from the built page.
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { launch } from "../test/web/browser.js";

const WIDTH = 1080;
const PLAN = "plan examples/nightly.csv --capacity 8h --machines gpu,cpu".split(" ");

const browser = await launch();
const folder = mkdtempSync(join(tmpdir(), "tierfit-"));
try {
  const report = join(folder, "nightly.html");
  execFileSync(process.execPath, ["dist/cli/main.js", ...PLAN, "--report", report]);
  mkdirSync("docs/images", { recursive: true });
  const page = await browser.newPage({ viewport: { width: WIDTH, height: 1200 }, deviceScaleFactor: 1.25 });
  await page.goto(pathToFileURL(report).href);

  // The last arrival that moves a job says more than the last arrival.
  await page.locator(".story h3").waitFor();
  await page.getByRole("button", { name: "Previous move" }).click();
  await page.getByText("→ 1").first().waitFor();
  await page.mouse.move(0, 0);
  const { y, height } = await page.locator(".schedule").boundingBox();
  await page.screenshot({
    path: "docs/images/report.png",
    clip: { x: 0, y: 0, width: WIDTH, height: y + height + 12 },
  });

  await page.getByRole("link", { name: "Guarantee" }).click();
  await page.locator(".curve svg").waitFor();
  await page
    .locator(".curve")
    .screenshot({ path: "docs/images/curve.png", style: ".card { border-radius: 0 }" });
} finally {
  await browser.close();
  rmSync(folder, { recursive: true });
}
