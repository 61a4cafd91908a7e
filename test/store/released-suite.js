// Sharing a store with the last release that had no rules, which is built here from the repository's history.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { ROOT } from "../support/cli.js";
import { copies, MACHINES } from "./ruled.js";
import { all, arrivals, expectAudited, open, saved } from "./support.js";

const RELEASE = "ed2022d";
const hasHistory = spawnSync("git", ["cat-file", "-e", RELEASE], { cwd: ROOT }).status === 0;

export function releasedSuite(fresh) {
  describe.skipIf(!hasHistory)(`beside ${RELEASE}`, () => {
    let [folder, released] = [];
    beforeAll(async () => {
      folder = mkdtempSync(join(tmpdir(), "tierfit-"));
      const input = execFileSync("git", ["archive", RELEASE, "src"], { cwd: ROOT, maxBuffer: Infinity });
      execFileSync("tar", ["-x"], { cwd: folder, input });
      symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"));
      const contents = 'export { audit } from "./src/index"; export { openFleet } from "./src/store/index";';
      const outfile = join(folder, "dist/index.mjs");
      const options = { bundle: true, format: "esm", platform: "node", packages: "external" };
      buildSync({ stdin: { contents, resolveDir: folder }, outfile, ...options });
      released = await import(outfile);
    });
    afterAll(() => rmSync(folder, { recursive: true }));

    async function openOld(where) {
      const store = await released.openFleet(where);
      onTestFinished(() => store.close());
      return store;
    }

    test("both write to a fleet without rules, whose machines keep their zones for later", async () => {
      const where = fresh();
      const store = await open(where, { machines: MACHINES });
      const old = await openOld(where);
      await old.batch(arrivals(6));
      await store.addMachine({ name: "6", zone: "a", has: { cpu: 1 } });
      await store.match(arrivals(7).map(({ id }) => ({ id, size: 2, machine: "1" })));
      await store.rebalance({ atOnce: 1 });
      await store.checkpoint();
      await old.remove("j0");
      await old.checkpoint();
      const placements = (each) => each.read((fleet) => [...fleet.placements()]);
      expect(await placements(await openOld(where))).toEqual(await placements(store));
      expect(released.audit(await expectAudited(store)).ok).toBe(true);

      const later = await open(where);
      const set = [..."xyz"].map((id) => ({ id, size: 1, apart: "set" }));
      // Its checkpoint has no zones, so only those in the start record are left.
      await expect(later.addAll(set)).rejects.toThrow(/"6" has none/);
      await later.updateMachine({ name: "6", zone: "a" });
      const { jobs } = await later.addAll(set);
      expect(jobs.map(({ machine }) => "aabbca"[machine - 1]).sort()).toEqual([..."abc"]);
      expect(await saved(store)).toBe(await saved(later));
    });

    test.each([
      { event: "add", id: "x", size: 1, apart: "x" },
      { event: "add", id: "x", size: 1, uses: { cpu: 1 }, pinned: true },
      { event: "adopt", id: "j0", machine: "1", needs: ["ssd"] },
      { event: "addAll", jobs: copies("x", 1) },
      { event: "updateJob", id: "j0", uses: { cpu: 1 } },
      { event: "updateMachine", name: "1", weight: 2 },
    ])("it refuses a fleet from its first rule on, running or not: $event", async (event) => {
      const where = fresh();
      const store = await open(where, { machines: MACHINES });
      await store.batch(arrivals(2));
      const running = [await openOld(where), await openOld(where), await openOld(where)];
      const steps = [
        () => store.apply(event).then(() => store.remove("j1")),
        () => store.checkpoint(),
        () => store.discard(4),
      ];
      for (const [at, step] of steps.entries()) {
        await step();
        const log = await all(store.log());
        // Twice, since a store that has failed starts again from the last checkpoint.
        for (const id of "ab")
          await expect(running[at].add({ id, size: 1 })).rejects.toMatchObject({ name: "InputError" });
        await expect(running[at].machineOf("j0")).rejects.toMatchObject({ name: "InputError" });
        await expect(openOld(where)).rejects.toMatchObject({ name: "InputError" });
        expect([await all(store.log()), released.audit(log).ok]).toEqual([log, false]);
      }
    });
  });
}
