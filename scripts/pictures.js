// Makes the pictures in docs/images from the built page and the files in examples.
// Given a folder with containers-with-cpu.csv and machines-with-cpu.csv, it also makes that of the real cluster.
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { launch } from "../test/slow/page/browser.js";

const WIDTH = 1080;
const MARGIN = 10;
const [clusterFolder] = process.argv.slice(2);

const browser = await launch();
const folder = mkdtempSync(join(tmpdir(), "tierfit-"));
const page = await browser.newPage({ viewport: { width: WIDTH, height: 1400 }, deviceScaleFactor: 1.25 });

async function openReport(command, cwd) {
  const report = join(folder, `${command.replace(/\W/g, "")}.html`);
  execFileSync(process.execPath, [resolve("dist/cli/main.js"), ...command.split(" "), "--report", report], {
    cwd,
  });
  await page.goto(pathToFileURL(report).href);
}

/** The last step that moves a job says more than the last step. */
async function showLastMove() {
  await page.locator(".story h3").waitFor();
  await page.getByRole("button", { name: "Previous move" }).click();
  await page.locator(".moves .name").first().waitFor();
}

/** From the top of one element to the foot of another. */
async function capture(name, first, last) {
  await page.mouse.move(0, 0);
  await page.locator(`${last} :is(tbody tr, svg):visible`).first().waitFor();
  const [top, bottom] = await Promise.all(
    [first, last].map((part) => page.locator(`${part}:visible`).last().boundingBox()),
  );
  const y = top.y - MARGIN;
  const clip = { x: 0, y, width: WIDTH, height: bottom.y + bottom.height + MARGIN - y };
  await page.screenshot({ path: `docs/images/${name}.png`, clip });
}

try {
  mkdirSync("docs/images", { recursive: true });
  if (clusterFolder) {
    const files = "containers-with-cpu.csv --fleet machines-with-cpu.csv";
    await openReport(`rebalance ${files} --level cpu --spread service --at-once 2`, clusterFolder);
    // A picture cannot be searched, and the sentences between the figures and the charts are for an approver.
    await page.addStyleTag({ content: ".facts, .machines :is(.scroll, footer, .buttons) { display: none }" });
    // The file's column "size" is each container's memory.
    await page.locator(".machines h4").first().waitFor();
    await page.locator("dt, h4").evaluateAll((headings) => {
      for (const heading of headings) heading.textContent = heading.textContent.replace(/^size/, "memory");
    });
    await capture("cluster", ".answer", ".machines");
  } else console.error("No folder was given, so docs/images/cluster.png stays as it is.");

  await openReport(
    "rebalance examples/replicas.csv --fleet examples/nodes.csv --apart shard --level cpu --at-once 2",
  );
  await capture("rebalance", ".answer", ".machines");

  await openReport("rebalance examples/tenants.csv --fleet examples/servers.csv");
  await page.getByRole("link", { name: "Playground" }).click();
  await page.getByRole("textbox", { name: "Budget" }).fill("10%");
  await page.getByText("Click to set the budget").waitFor();
  await page.locator(".results[aria-busy=false]").waitFor();
  await capture("playground", "h1", ".trade-off");

  await openReport("plan examples/events.csv --fleet gpu=1,cpu=3");
  await showLastMove();
  await capture("fleet", ".levels", ".machines");

  await openReport("plan examples/nightly.csv --capacity 8h --machines gpu,cpu");
  await showLastMove();
  await capture("report", "h1", ".schedule");

  await page.getByRole("link", { name: "Guarantee" }).click();
  await capture("curve", ".curve", ".curve");
} finally {
  await browser.close();
  rmSync(folder, { recursive: true });
}
