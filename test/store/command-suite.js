// What the command does with either kind of store. `fresh` names a place that holds no fleet yet.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { rebalance } from "../../src/index.js";
import { converse, ROOT, recordsOf, scratch, shell, tierfit } from "../support/cli.js";
import { all, arrivals, expectAudited, newFile, open, saved } from "./support.js";

const run = (line, where, input) =>
  tierfit(
    line.split(" ").map((word) => (word === "STATE" ? where : word)),
    { input },
  );
const placed = (store) =>
  store.read((fleet) => Object.fromEntries([...fleet.placements()].map(({ id, machine }) => [id, machine])));

export function commandSuite(fresh) {
  test("plan carries on without --fleet, with the stored tiers, and a rerun with keys changes nothing", async () => {
    const where = fresh();
    run("plan --fleet gpu=1,cpu=2 --state STATE", where, "id,size\na,5\nb,4\nc,3\n");
    const events = "event,id,size,grade,key\nadd,d,9,gpu,k1\nremove,b,,,k2\nadd,a,5,,\n";
    const [first, second] = [1, 2].map(() =>
      recordsOf(run("plan --state STATE --format jsonl", where, events).stdout),
    );
    expect(first.slice(0, 4)).toMatchObject([
      { resumed: 3 },
      { machine: "gpu-1", number: 4 },
      { number: 5 },
      { reason: "known" },
    ]);
    expect(second.slice(1)).toEqual(first.slice(1));
    expect(recordsOf(run("show STATE --after 3", where).stdout)).toEqual(first.slice(1, 3));
    expect(await expectAudited(await open(where))).toHaveLength(6);
  });

  test("plan stores and prints what comes before a bad row, and refuses another unit", async () => {
    const where = fresh();
    const bad = run(
      "plan --fleet 2 --state STATE --format csv",
      where,
      "event,id,size\nadd,a,5GB\ndrain,3,\n",
    );
    expect([bad.status, bad.stderr]).toEqual([2, expect.stringMatching(/line 3: there is no machine "3"/)]);
    expect(bad.stdout).toMatch(/^a,5000000000,/m);
    expect(run("plan --state STATE", where, "id,size\nb,5\n").stderr).toMatch(/counts bytes.*--unit bytes/);
    expect(Object.keys(await placed(await open(where)))).toEqual(["a"]);
  });

  test("a plan on a pipe holds no lock between lines, and sees other writers", async () => {
    const where = fresh();
    const store = await open(where, { machines: 2, wait: 0 });
    const talk = converse(["plan", "--state", where, "--format", "jsonl"]);
    talk.say('{"id":"a","size":1}');
    await talk.next();
    expect(JSON.parse(await talk.next())).toMatchObject({ id: "a", number: 1 });
    await store.add({ id: "b", size: 1 });
    talk.say('{"event":"remove","id":"b"}');
    expect(JSON.parse(await talk.next())).toMatchObject({ type: "remove", number: 3 });
  });

  test("show, --dry-run and --trade-off change nothing, and reports hold the plan", async () => {
    const [where, path] = [fresh(), scratch()];
    const store = await open(where, { machines: 2 });
    await store.batch(arrivals(4).map((event) => ({ ...event, event: "adopt", machine: "1" })));
    const log = await all(store.log());
    expect(run(`show STATE --format jsonl --report ${path("show")}`, where).stdout).toBe(
      `${log.join("\n")}\n`,
    );
    expect(
      run(`plan --state STATE --dry-run --report ${path("plan")}`, where, "id,size\nnew,5\n").stdout,
    ).toContain("nothing was stored");
    expect(run("rebalance --state STATE --dry-run --format moves", where).stdout).toMatch(/^j\d,\d,1,2/m);
    expect(run("rebalance --state STATE --trade-off", where).stdout).toContain("Budget");
    expect(await all(store.log())).toEqual(log);
    expect(readFileSync(path("show"), "utf8")).toContain(log.join("\n"));
    expect(readFileSync(path("plan"), "utf8")).toContain(`${log.join("\n")}\n{"type":"job","id":"new"`);
  });

  test("rebalance matches a listing without moves, and then keeps to its limits", async () => {
    const where = fresh();
    const store = await open(where, { machines: 3 });
    await store.batch(arrivals(6));
    await store.pin("j4");
    const rows = ["j0,30,1", "j1,2,1", "j2,3,1", "j3,4,1", "j4,5,1", "seen,6,1", "new,8,"];
    const listing = `id,size,machine\n${rows.join("\n")}\n`;
    const result = JSON.parse(
      run("rebalance - --state STATE --max-moves 2 --format json", where, listing).stdout,
    );
    const decisions = await all(store.decisions(7));
    expect(decisions.flatMap(({ moves }) => moves)).toEqual(
      result.moves.map(({ id, from, to }) => ({ id, from, to })),
    );
    expect([result.moves.length, result.moves.every(({ from }) => from === "1")]).toEqual([2, true]);
    expect(await placed(store)).toEqual(
      Object.fromEntries(result.placements.map(({ id, machine }) => [id, machine])),
    );
    expect(await store.placementOf("j4")).toMatchObject({ machine: "1", pinned: true });
    expect([await store.placementOf("j5"), (await store.placementOf("j0")).size]).toEqual([undefined, "30"]);
    expect(decisions.find(({ id }) => id === "new").type).toBe("job");
    await expectAudited(store);
  });

  test("rebalance refuses a listing that may be cut off or misspelt, and drains a machine for good", async () => {
    const where = fresh();
    const store = await open(where, { machines: 3 });
    await store.batch(arrivals(5));
    const before = await saved(store);
    const short = "id,size,machine\nj0,1,1\nj1,2,2\n";
    expect(run("rebalance - --state STATE", where, short).stderr).toMatch(
      /lacks 3 of .* 5 jobs.*--allow-removals/,
    );
    expect(run("rebalance - --state STATE", where, `${short}j2,3,9\n`).stderr).toMatch(
      /line 4: machine "9".*addMachine/,
    );
    expect(await saved(store)).toBe(before);

    const { stdout } = run(
      "rebalance - --state STATE --allow-removals --drain 2 --format json",
      where,
      short,
    );
    const jobs = [
      { id: "j0", size: 1, machine: "1" },
      { id: "j1", size: 2, machine: "2" },
    ];
    expect(JSON.parse(stdout).moves).toEqual(rebalance(jobs, { machines: 3, drain: "2" }).moves);
    expect(await store.read((fleet) => fleet.summary())).toMatchObject({ jobs: 2, machines: ["1", "3"] });
    await expectAudited(store);
  });

  test("a listing and --fleet bring rules to a fleet that had none, and later runs keep them", async () => {
    const where = fresh();
    const store = await open(where, { machines: 4 });
    const path = scratch({ fleet: "name,zone,cpu\n1,a,8\n2,a,8\n3,b,8\n4,b,8\n" });
    const listing =
      "id,size,machine,set,cpu\nx1,5,1,x,4\nx2,5,2,x,4\ny1,5,3,y,1\ny2,5,3,y,1\nz1,1,,z,1\nz2,1,,z,1\n";
    const first = run(
      `rebalance - --state STATE --fleet ${path("fleet")} --apart set --level cpu`,
      where,
      listing,
    );
    expect(first).toMatchObject({
      status: 0,
      stderr: "",
      stdout: expect.stringMatching(/4 machines took a zone/),
    });
    const zonesOf = async (set) =>
      Object.entries(await placed(store))
        .flatMap(([id, name]) => (id[0] === set ? (name < "3" ? "a" : "b") : []))
        .sort();
    // No column says otherwise, so the rules stay.
    const later = run(
      "rebalance - --state STATE --drain 4 --format json",
      where,
      "id,size\nx1,9\nx2,9\ny1,5\ny2,5\nz1,1\nz2,1\n",
    );
    expect(JSON.parse(later.stdout).resources).toMatchObject([
      { name: "size" },
      { name: "cpu", levelled: true, limited: true },
    ]);
    for (const set of "xyz") expect(await zonesOf(set)).toEqual(["a", "b"]);
    expect(run("rebalance --state STATE --apart set", where).stderr).toMatch(/needs a listing/);
    await expectAudited(store);
  });

  test("a size that is now read in powers of 1,024 says how to go on", async () => {
    const where = fresh();
    run("plan --fleet 2 --state STATE", where, "id,size\na,5GB\n");
    expect(run("plan --state STATE --binary", where, "id,size\na,5GB\n").stderr).toMatch(
      /--no-binary.*listing/,
    );
  });

  test("a first rebalance whose --fleet lacks a machine makes no fleet, so the flag can be corrected", () => {
    const [where, listing] = [fresh(), "id,size,machine\na,1,x\nb,1,z\n"];
    expect(run("rebalance - --fleet x,y --state STATE", where, listing).stderr).toMatch(/add it to --fleet/);
    expect(run("rebalance - --fleet x,y,z --state STATE", where, listing)).toMatchObject({
      status: 0,
      stderr: "",
    });
  });

  test("rebalance says so when a listing is piped in but not named", async () => {
    const where = fresh();
    await open(where, { machines: 2 });
    expect(shell().run(`echo id,size | tierfit rebalance --state '${where}'`).stderr).toMatch(
      /add - as the file/,
    );
  });

  test("state copies a fleet and discards its history, and audit reads either", async () => {
    const [file, where] = [newFile(), fresh()];
    expect(run(`state copy STATE ${file}`, where).stderr).toMatch(/ does not exist\.\n$/);
    const source = await open(file, { machines: 2 });
    await source.batch(arrivals(5));
    expect(run(`state copy ${file} STATE`, where).stdout).toBe("Copied 5 jobs, as of decision 5.\n");
    expect(run("audit STATE", where).stdout).toMatch(/^Passed: 5 events/);
    expect(run("state discard STATE --through 5", where).status).toBe(0);
    expect(`${(await expectAudited(await open(where))).join("\n")}\n`).toBe(await saved(source));
  });

  test("two copies of the example service share one fleet", async () => {
    const where = fresh();
    const [one, two] = await Promise.all(
      [1, 2].map(async () => {
        const child = spawn(process.execPath, [join(ROOT, "examples/tenant-service.mjs"), where, "0"]);
        onTestFinished(() => child.kill("SIGKILL"));
        const base = String(await once(child.stdout, "data")).trim();
        return async (method, path, key) => {
          const response = await fetch(base + path, { method, headers: key && { "idempotency-key": key } });
          return [response.status, await response.json()];
        };
      }),
    );
    const [, acme] = await one("PUT", "/tenants/acme?size=60");
    const [, zenith] = await two("PUT", "/tenants/zenith?size=60");
    expect(zenith.machine).not.toBe(acme.machine);
    expect(await two("GET", "/tenants/acme")).toMatchObject([200, { machine: acme.machine }]);
    expect(await one("PUT", "/tenants/huge?size=101")).toMatchObject([409, {}]);
    const removed = await one("DELETE", "/tenants/acme", "k");
    expect(await two("DELETE", "/tenants/acme", "k")).toEqual(removed);
    expect([(await two("DELETE", "/tenants/acme"))[0], (await one("GET", "/tenants/acme"))[0]]).toEqual([
      400, 404,
    ]);
    expect(await two("GET", "/decisions?after=1")).toEqual([200, [zenith, removed[1]]]);
  });
}
