import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { writeFleetReport, writeRebalanceReport } from "../../../src/cli/output/page.js";
import { createFleet, rebalance } from "../../../src/index.js";
import { ROOT, scratch, tierfit } from "../../support/cli.js";
import { box, columnsOf, download, eventually, inBrowser, open, press, rowsOf, textOf } from "./harness.js";

const FILES = {
  "jobs.csv":
    "id,size,machine,owner\nfilms,5000,a,x\nmusic,3000,a,y\nmail,1000,a,y\nlogs,2000,b,z\nnews,1000,,w\n",
  "disks.csv": "name,capacity\na,10000\nb,10000\nc,10000\n",
};
const MARKUP = "</script><img src=x onerror=alert(1)>";
const NAMES = [MARKUP, "__proto__", "007", "7", "=1+1", "two\nlines"];
const SHOWN = NAMES.map((name) => name.replace("\n", "\\n"));

/** Runs a command with --report, and gives the way to run it again with other flags. */
function reported(line, files = FILES) {
  const path = scratch(files);
  const run = (...more) => tierfit([...line.split(" "), ...more], { cwd: path() });
  return { ...run("--report", "report.html"), file: path("report.html"), run, path };
}

async function rebalanceReport(jobs, options) {
  const file = scratch()("report.html");
  const result = rebalance(jobs, options);
  await writeRebalanceReport(file, { jobs, options, result }, "jobs");
  return { file, result };
}

async function fleetReport(fleet, events) {
  const opening = fleet.save().trimEnd().split("\n");
  const log = [...opening, ...events.map((event) => JSON.stringify(fleet.apply(event)))];
  const file = scratch()("report.html");
  await writeFleetReport(file, log, "events");
  return { file, log: `${log.join("\n")}\n` };
}

const search = (page, name, text) => page.getByRole("searchbox", { name }).fill(text);

inBrowser("the report of a rebalance", () => {
  test("shows each machine before and after, the moves and the curve", async () => {
    const { file, run } = reported("rebalance jobs.csv --fleet disks.csv --drain b --budget 3000");
    const page = await open(file);
    await textOf(page, ".lead").toBe("A rebalance of 5 jobs on 3 machines · tolerance 5% · budget 3,000");
    await textOf(page, ".answer").toMatch(
      /Before 90% .*After 60% .*Ideal 60% .*Moved 41.7% of the total: 5,000 in 2 moves/i,
    );
    await rowsOf(page, ".machines").toEqual([
      ["a", "90%", "60%", "9,000 → 6,000", "10,000", "3 → 2"],
      ["b drained", "20%", "0%", "2,000 → 0", "10,000", "1 → 0"],
      ["c", "0%", "60%", "0 → 6,000", "10,000", "0 → 3"],
    ]);
    const filled = (bars) =>
      bars.map((bar) => [bar.className, Math.round((10 * bar.offsetWidth) / bar.parentNode.offsetWidth)]);
    expect(await page.locator("tr:first-child .track > span").evaluateAll(filled)).toEqual([
      ["above", 9],
      ["within", 6],
    ]);

    await search(page, "Search the moves", "LOG");
    await rowsOf(page, ".move-table").toEqual([[expect.any(String), "logs", "2,000", "b → c required"]]);
    await textOf(page, ".placements tbody tr:first-child").toBe("news 1,000 c new job");
    await search(page, "Search the placement", "music");
    await rowsOf(page, ".placements").toEqual([["music", "3,000", "c moved from a"]]);
    expect(await download(page, "Download moves")).toBe(run("--format", "moves").stdout);
    expect(await download(page, "Download placement")).toBe(run("--format", "csv").stdout);

    const dots = page.locator("[aria-description=budgets] circle");
    await eventually(() => dots.last().textContent()).toMatch(/^5,000 \(41.7%\) in 2 moves: 60% full/);
    const centre = (dot) => [dot.cx.baseVal.value, dot.cy.baseVal.value];
    expect(await page.locator("[aria-description='this plan'] circle").evaluate(centre)).toEqual(
      await dots.last().evaluate(centre),
    );
  });

  test("downloads what the command prints, with groups and a least size", async () => {
    const { file, run } = reported("rebalance jobs.csv --fleet a,b,c --group owner --min-size 4500");
    const page = await open(file);
    await textOf(page, ".lead").toContain("every job counts as at least 4,500");
    expect(await download(page, "Download moves")).toBe(run("--format", "moves").stdout);
    expect(await download(page, "Download placement")).toBe(run("--format", "csv").stdout);
  });

  test("names what does not fit", async () => {
    const { file, status } = reported("rebalance jobs.csv --fleet a,b --capacity 4000");
    expect(status).toBe(1);
    const page = await open(file);
    await textOf(page, ".warning").toMatch(/"a" is still over its capacity, with [\d,]+ of 4,000/);
    await textOf(page, ".machines .legend").toContain("over capacity");
  });

  test("keeps the names of machines as text", async () => {
    const jobs = NAMES.map((id) => ({ id, size: 1, machine: MARKUP }));
    const page = await open(
      (await rebalanceReport(jobs, { machines: NAMES.map((name) => ({ name })) })).file,
    );
    await eventually(() => page.locator(".machines .name").allTextContents()).toEqual(SHOWN);
    await rowsOf(page, ".move-table").toHaveLength(5);
    expect(await page.locator("img").count()).toBe(0);
  });

  test.each([
    ["no jobs", []],
    ["only size 0", [{ id: "a", size: 0, machine: "1" }]],
    ["only new jobs", [{ id: "a", size: 5 }]],
  ])("shows %s", async (_, jobs) => {
    const page = await open((await rebalanceReport(jobs, { machines: 20 })).file);
    await textOf(page, ".answer").toMatch(/Moved 0/i);
    await columnsOf(page).toBe(40);
    await page.getByText("Trying other budgets").waitFor({ state: "detached" });
    expect(await page.locator("main").innerHTML()).not.toMatch(/NaN|undefined|Infinity/);
  });

  test("draws 1,000 machines, and finds each of 100,000 jobs", async () => {
    const jobs = Array.from({ length: 100_000 }, (_, at) => ({
      id: `j${at}`,
      size: 1 + (at % 7),
      machine: `${1 + (at % 900)}`,
    }));
    const { file, result } = await rebalanceReport(jobs, { machines: 1000 });
    const page = await open(file);
    await textOf(page, ".machines output").toBe("1 to 15 of 1,000 machines");
    await eventually(() => page.locator(".machines svg").count()).toBe(2);
    await search(page, "Search machines", "90");
    await textOf(page, ".machines output").toBe("1 to 15 of 20 matching machines, the 1 exact first");
    await textOf(page, ".machines tbody tr:first-child .name").toBe("90");
    await search(page, "Search machines", "1000");
    await rowsOf(page, ".machines").toEqual([
      expect.arrayContaining(["1000", `0 → ${result.machines[999].after.load}`]),
    ]);
    await search(page, "Search the placement", "j99999");
    await rowsOf(page, ".placements").toEqual([
      ["j99999", "5", expect.stringMatching(`^${result.placements.at(-1).machine}\\b`)],
    ]);
    expect(await page.locator("*").count()).toBeLessThan(4000);
  });
});

inBrowser("the report of a rebalance with rules", () => {
  const REPLICAS = Object.fromEntries(
    ["replicas.csv", "nodes.csv"].map((name) => [name, readFileSync(join(ROOT, "examples", name), "utf8")]),
  );
  const LINE = "rebalance replicas.csv --fleet nodes.csv --apart shard --level cpu=10% --at-once 1";

  test("shows each resource, the zones and the waves", async () => {
    const { file, run } = reported(LINE, REPLICAS);
    const { moves, waves } = JSON.parse(run("--format", "json").stdout);
    const page = await open(file);
    await textOf(page, ".answer").toMatch(/size: fullest machine 95% → .* cpu: fullest machine 100% → /i);
    await textOf(page, ".machines tbody tr:first-child").toMatch(/^a1 a size cpu 80% 75% /);
    await rowsOf(page, ".zones").toHaveLength(3);
    await eventually(() => page.locator("[aria-description=waves] rect").count()).toBe(waves);
    await page.getByRole("combobox", { name: "Wave" }).selectOption("2");
    const second = moves.filter(({ wave }) => wave === 2).map(({ id }) => id);
    await eventually(() => page.locator(".move-table .link").allTextContents()).toEqual(second);
    expect(await download(page, "Download moves")).toBe(run("--format", "moves").stdout);
    expect(await download(page, "Download placement")).toBe(run("--format", "csv").stdout);
    expect(await page.locator("nav a").allTextContents()).toEqual(["Report", "Playground"]);
  });

  test("shows a chosen job's copies and verdicts, before and after", async () => {
    const page = await open(reported(LINE, REPLICAS).file);
    await page.locator(".placements").getByRole("button", { name: "carts/2" }).click();
    await textOf(page, ".copies").toMatch(/carts\/2 b2, zone b carts\/1 a2, zone a carts\/3 b2, zone b/);
    await textOf(page, ".verdicts tbody tr:first-child").toMatch(/^b2 b must leave holds another copy/);
    await search(page, "Search the verdicts", "a2");
    await rowsOf(page, ".verdicts").toEqual([["a2", "a", "forbidden", expect.stringContaining("(apart)")]]);
    await search(page, "Search the verdicts", "");
    await page.getByLabel("after the moves").check();
    await textOf(page, ".verdicts tbody tr:first-child").toContain("is here");
    await page.keyboard.press("Escape");
    await page.locator("dialog").waitFor({ state: "detached" });
  });

  test("opens the playground on its own data, with the same plan", async () => {
    const { file, run } = reported(`${LINE} --level count --drain a2 --budget 900GB`, REPLICAS);
    const page = await open(file, "#fleet");
    await eventually(() => box(page, "Placement").inputValue()).toContain("orders/1,300GB,,a1,,orders,3");
    expect(await download(page, "Download moves")).toBe(run("--format", "moves").stdout);
    expect(await page.locator(".notices").count()).toBe(0);
  });

  test("draws every one of many resources, and tabulates the chosen one", async () => {
    const uses = (at) => ({ cpu: 1, gpu: 0, net: at, iops: 2 });
    const jobs = [0, 1, 2, 3].map((at) => ({ id: `j${at}`, size: 1, machine: "a", uses: uses(at) }));
    const machines = ["a", "b"].map((name) => ({ name, has: { gpu: 0, net: 6 } }));
    const page = await open((await rebalanceReport(jobs, { machines, level: ["cpu"] })).file);
    await columnsOf(page).toBe(20);
    await page.getByLabel("Resource of each machine").selectOption("cpu");
    await textOf(page, ".machines tbody tr:first-child").toMatch(/^a cpu 200% 100% 4 → 2/);
    await page.getByText("Trying other budgets").waitFor({ state: "detached" });
    expect(await page.locator("main").innerHTML()).not.toMatch(/NaN|undefined|Infinity/);
  });
});

inBrowser("the report of a live fleet", () => {
  const EVENTS =
    "event,id,size\nadd,logs,40\nadd,mail,30\nadd,huge,500\nresize,mail,60\ndrain,b,\nremove,logs,\n";

  test("steps through the events", async () => {
    const { file, run } = reported("plan events.csv --fleet a,b --capacity 100", { "events.csv": EVENTS });
    const page = await open(file);
    await textOf(page, ".story").toMatch(/Event 5 of 5 logs Leaves a \(size 40\)/i);
    await rowsOf(page, ".refusals").toEqual([["huge", "500", "No placement has room for the job."]]);
    await press(page, "Previous move");
    await textOf(page, ".story").toMatch(/Event 4 of 5 b Is drained.* mail 60, b → a/i);
    await rowsOf(page, ".machines").toEqual([["a this event", "100%", "100", "100", "2"]]);
    await page.keyboard.press("ArrowLeft");
    await textOf(page, ".story").toContain("Changes in size from 30 to 60, on b");
    await textOf(page, ".levels .legend").toBe("fullest machine 60% fair level 50% ceiling 110%");
    await rowsOf(page, ".machines").toEqual([
      ["a", "40%", "40", "100", "1"],
      ["b this event", "60%", "60", "100", "1"],
    ]);
    expect(await page.locator(".levels :is([aria-label=line], [aria-label=area]) path").count()).toBe(3);

    await search(page, "Search the events", "logs");
    await textOf(page, ".events output").toBe("2 matching events");
    await page.getByRole("button", { name: "logs" }).first().click();
    await textOf(page, ".story").toMatch(/Event 1 of 5 logs Arrives and goes to a/i);
    await page.getByRole("slider").fill("0");
    await textOf(page, ".story").toContain("The machines are empty");
    expect(await download(page, "Download placement")).toBe(run("--format", "csv").stdout);
    expect(await page.locator("main").innerHTML()).not.toMatch(/NaN|undefined|Infinity/);
  });

  test("explains the credit, gives the ceiling alike in text and chart, and opens its own jobs", async () => {
    const page = await open(
      reported("plan e.csv --fleet a,b", { "e.csv": "id,size\nlogs,40\nmail,10\n" }).file,
    );
    await textOf(page, ".answer").toMatch(/each job that arrives earns its size.*ceiling is now at 260%/);
    await textOf(page, ".levels .legend").toContain("ceiling 65 (260%)");
    await page.locator(".placements").getByRole("button", { name: "mail" }).click();
    await rowsOf(page, ".verdicts").toEqual([
      expect.arrayContaining(["b", "is here"]),
      expect.arrayContaining(["a", "allowed"]),
    ]);
    await press(page, "Close");
    await page.getByRole("link", { name: "Playground" }).click();
    await eventually(() => box(page, "Placement").inputValue()).toContain("logs,40,,a,\nmail,10,,b,");
  });

  test("shows the zones and limits of a fleet with rules, at each event", async () => {
    const machines = ["a", "b"].map((name) => ({ name, zone: `z${name}`, has: { cpu: 8 } }));
    const jobs = ["x/1", "x/2"].map((id) => ({ id, size: 5, apart: "x", uses: { cpu: 2 } }));
    const events = [
      { event: "addAll", jobs },
      { event: "updateMachine", name: "a", has: { cpu: 4 } },
    ];
    const page = await open((await fleetReport(createFleet({ machines }), events)).file);
    await textOf(page, ".machines tbody tr:first-child").toMatch(/^a this event za size cpu 100% 50% /);
    await press(page, "Previous event");
    await textOf(page, ".machines tbody tr:first-child").toMatch(/ size cpu 100% 25% /);
    await page.locator(".placements").getByRole("button", { name: "x/1" }).click();
    await textOf(page, ".verdicts tbody tr:last-child").toContain("forbidden holds another copy");
    await press(page, "Close");
    await page.getByRole("link", { name: "Playground" }).click();
    await textOf(page, ".answer").toMatch(/cpu: fullest machine 50% → 50%/i);
  });

  test("keeps the unit on machines of different weights, and the last tick whole", async () => {
    const fleet = createFleet({ machines: [{ name: "a" }, { name: "b", weight: 2 }], unit: "bytes" });
    const events = Array.from({ length: 3000 }, (_, at) => ({ event: "add", id: `j${at}`, size: 1e9 }));
    const page = await open((await fleetReport(fleet, events)).file);
    await textOf(page, ".levels .legend").toContain("fair level 1 TB");
    const [chart, tick] = await Promise.all(
      [".levels svg", ".levels svg >> text=3,000"].map((part) => page.locator(part).boundingBox()),
    );
    expect(tick.x + tick.width).toBeLessThan(chart.x + chart.width);
  });

  test("writes a tick of 1,500 GB with one prefix", async () => {
    const fleet = createFleet({ machines: 3, unit: "bytes" });
    const page = await open((await fleetReport(fleet, [{ event: "add", id: "a", size: 12e11 }])).file);
    await eventually(() => page.locator(".levels svg").textContent()).toContain("1,500 GB");
  });

  test("show --report tells of every run that a state has seen", async () => {
    const { path } = reported("plan one.csv --fleet 2 --state state.jsonl", {
      "one.csv": "id,size\na,1\nb,2\n",
      "two.csv": "id,size\nc,1\n",
    });
    for (const line of [
      "plan two.csv --fleet 2 --state state.jsonl",
      "show state.jsonl --report shown.html",
    ]) {
      expect(tierfit(line.split(" "), { cwd: path() }).status).toBe(0);
    }
    const page = await open(path("shown.html"));
    await textOf(page, ".lead").toBe("3 jobs on 2 machines after 3 events");
    await rowsOf(page, ".events").toHaveLength(3);
  });

  test("starts from a checkpoint, and keeps names as text", async () => {
    const fleet = createFleet({ machines: NAMES.map((name) => ({ name })) });
    for (const id of NAMES) fleet.add({ id, size: 10 });
    const still = await open((await fleetReport(fleet, [])).file);
    await textOf(still, ".lead").toBe("6 jobs on 6 machines after 6 events, which this log no longer holds");
    await eventually(() => still.locator(".machines .name").allTextContents()).toEqual(SHOWN);

    const { file, log } = await fleetReport(fleet, [{ event: "drain", name: MARKUP }]);
    const page = await open(file);
    await textOf(page, ".story").toMatch(/Event 7 of 7/i);
    expect(await page.locator(".story h3").textContent()).toBe(MARKUP);
    await press(page, "Previous event");
    await textOf(page, ".story").toMatch(/Event 6 of 7 The log starts from a checkpoint/i);
    await rowsOf(page, ".machines").toHaveLength(6);
    expect(await page.locator("img").count()).toBe(0);
    expect(await download(page, "Download log")).toBe(log);
  });

  test("says so when the log inside has been damaged", async () => {
    const { file } = await fleetReport(createFleet({ machines: 2 }), [{ event: "add", id: "a", size: 1 }]);
    writeFileSync(file, readFileSync(file, "utf8").replace('"machine":"1","moves"', '"machine":"9","moves"'));
    await textOf(await open(file), ".warning").toMatch(/line 3: there is no machine "9"/);
  });

  test("visits any of 100,000 events on 1,000 machines", async () => {
    const events = Array.from({ length: 100_000 }, (_, at) => ({ event: "add", id: `j${at}`, size: 1 }));
    const page = await open((await fleetReport(createFleet({ machines: 1000 }), events)).file);
    await page.getByRole("slider").fill("50001");
    await textOf(page, ".story").toMatch(/Event 50,001 of 100,000 j50000/i);
    await textOf(page, ".machines tbody tr:first-child").toMatch(/this event 102% 51 51$/);
    await columnsOf(page).toBe(1000);
  });
});

inBrowser("every report", () => {
  test.each(["rebalance jobs.csv --fleet a,b", "plan jobs.csv --fleet a,b", "plan jobs.csv"])(
    "has the run's warnings as text, and its own jobs in the playground: %s",
    async (line) => {
      const jobs = 'id,size,machine\nfine,1,a\nbad,"<img src=x> ""$&",a\n';
      const { file } = reported(`${line} --skip-invalid`, { "jobs.csv": jobs });
      const page = await open(file);
      await textOf(page, ".cautions").toContain('<img src=x> "$&');
      await page.getByRole("link", { name: "Playground" }).click();
      await rowsOf(page, ".fleet-view .placements").toEqual([expect.arrayContaining(["fine"])]);
    },
  );

  const long = (text) => text.replaceAll(/\b(fast|gpu|search|alder)\b/g, `${"very-long-".repeat(20)}$1`);
  const example = (name) => [name, long(readFileSync(join(ROOT, "examples", name), "utf8"))];
  test.each(["rebalance tenants.csv --fleet servers.csv", `plan events.csv --fleet ${long("gpu")}=2,cpu=30`])(
    "fit a phone, with long names (%#)",
    async (line) => {
      const { file } = reported(
        line,
        Object.fromEntries(["tenants.csv", "servers.csv", "events.csv"].map(example)),
      );
      const page = await open(file, "", { viewport: { width: 360, height: 700 } });
      await page.locator(".machines tbody tr").first().waitFor();
      const spill = (boxes) => boxes.map((box) => box.scrollWidth - box.clientWidth);
      await eventually(() => page.locator(".scroll:not(:has(tbody tr))").count()).toBe(0);
      expect(await page.locator("html, .scroll").evaluateAll(spill)).toEqual([0, 0, 0, 0]);
    },
  );
});
