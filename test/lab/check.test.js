import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import example from "../../examples/policy.mjs";
import { createScheduler, InputError, optimum, PolicyError } from "../../src/index.js";
import { attack, check } from "../../src/lab/index.js";
import { parseSum } from "../../src/model/amount.js";
import { toNumber } from "../../src/model/fraction.js";
import { BUILT_IN } from "../../src/pair/policies/built-in.js";
import { recordsOf, scratch, tierfit } from "../support/cli.js";

const { paper, greedy } = Object.fromEntries(
  Object.entries(BUILT_IN).map(([name, { decide }]) => [name, decide]),
);
const nearest = (text) => toNumber(parseSum(text, "ratio"));
const sizesOf = ({ input }) => input.map(({ size }) => Number(size));

/** One factor for each of the rules H, C, D, B and A. */
const FACTORS = ["1/4", "3/5", "7/10", "1", "3"];

function promiseOf({ knows, grid }) {
  return { capacity: { capacity: grid }, total: { total: 2 * grid }, nothing: {} }[knows];
}

function run(jobs, setting) {
  const { policy, migration } = setting;
  const scheduler = createScheduler({ ...promiseOf(setting), policy, migration });
  for (const job of jobs) scheduler.add(job);
  return scheduler;
}

/** Every input of a grid, found with `optimum` and so with none of the checker's code. */
function* inputsOf(setting, jobs = [], room = 2 * setting.grid) {
  for (let size = 1; size <= room; size++) {
    for (const grade of [1, 2]) {
      const input = [...jobs, { id: `j${jobs.length}`, size, grade }];
      const best = optimum(input).makespan;
      if (setting.knows === "capacity" && best > setting.grid) continue;
      yield { input, reference: setting.knows === "nothing" ? best : Math.max(best, setting.grid) };
      yield* inputsOf(setting, input, room - size);
    }
  }
}

describe.each(["capacity", "total", "nothing"])("with %s known", (knows) => {
  const guaranteed = knows === "nothing" ? ["fit"] : ["fit", "paper"];

  test.each(FACTORS)("the built-in policies keep their guarantee at migration %s", (migration) => {
    for (const policy of guaranteed) {
      const result = check({ policy, knows, migration, grid: 8 });
      expect(result).toMatchObject({ status: "passed", limit: expect.any(String) });
      expect(nearest(result.migrationUsed)).toBeLessThanOrEqual(nearest(migration));
    }
  });

  test("the results are those of running every input", () => {
    const inputs = [...inputsOf({ knows, grid: 3 })];
    for (const name of [...guaranteed, "greedy"]) {
      const setting = { knows, grid: 3, migration: "0.9", policy: name };
      const runs = inputs.map(({ input, reference }) => {
        const scheduler = run(input, setting);
        const used = (scheduler.moved - run(input.slice(0, -1), setting).moved) / input.at(-1).size;
        return { ratio: scheduler.makespan / reference, length: input.length, used };
      });
      const [worst] = runs.sort((a, b) => b.ratio - a.ratio || a.length - b.length);
      for (const policy of [name, BUILT_IN[name].decide]) {
        const result = check({ ...setting, policy });
        expect(result.mergedOn === null).toBe(policy !== name);
        expect(result.inputs).toBe(String(inputs.length));
        expect(nearest(result.ratio)).toBe(worst.ratio);
        expect(result.input).toHaveLength(worst.length);
        expect(nearest(result.migrationUsed)).toBe(Math.max(...runs.map(({ used }) => used)));
      }
    }
  });

  test("the built-in policies are as memoryless as merging takes them to be", () => {
    const inputs = [...inputsOf({ knows, grid: 4 })];
    for (const policy of guaranteed) {
      const setting = { knows, grid: 4, migration: 3, policy };
      const stateAfter = (jobs) => {
        const placed = [...run(jobs, setting).placements()];
        const movable = placed
          .filter(({ grade }) => grade === 2)
          .map(({ size, machine }) => `${size}@${machine}`);
        const sizes = jobs.map(({ size }) => size);
        return `${movable.sort()} ${sizes.reduce((a, b) => a + b, 0)} ${Math.max(...sizes)} ${jobs.length}`;
      };
      const outcomes = new Map();
      const conflicts = inputs.filter(({ input }) => {
        const key = `${stateAfter(input.slice(0, -1))} + ${input.at(-1).size}/${input.at(-1).grade}`;
        const after = stateAfter(input);
        if (!outcomes.has(key)) outcomes.set(key, after);
        return outcomes.get(key) !== after;
      });
      expect(conflicts).toEqual([]);
      expect(outcomes.size).toBeLessThan(inputs.length / 2);
    }
  });
});

describe("planted faults", () => {
  /** Algorithm B with one of its decisions replaced. */
  function plant(fault) {
    const decide = (schedule, job) => {
      const choice = paper(schedule, job);
      return fault(choice, schedule, job) ?? choice;
    };
    return check({ policy: { decide, memoryless: true, claim: () => "5/4" }, migration: "3/4", grid: 12 });
  }

  test("with none, B passes at exactly 5/4", () => {
    expect(plant(() => undefined)).toMatchObject({ status: "passed", ratio: "5/4", migrationUsed: "8/11" });
  });

  test("step 5 without its condition", () => {
    const result = plant(({ reason, machine }, schedule) => {
      if (reason !== "B5" || machine !== 1) return undefined;
      const [largest, ...others] = schedule.largestFirst(2);
      return { machine: 2, moves: 2n * largest.size >= schedule.load(2) ? others : [largest] };
    });
    expect(result).toMatchObject({ status: "exceeded", ratio: "4/3" });
    expect(sizesOf(result)).toEqual([8, 8]);
  });

  test("step 2 stopping one unit early", () => {
    const result = plant((_, schedule) => (schedule.load(2) >= 8n ? { machine: 1 } : undefined));
    expect(result).toMatchObject({ status: "exceeded", ratio: "4/3" });
  });

  test("step 3 admitting one unit too many", () => {
    const result = plant(({ reason }, schedule, job) =>
      reason !== "B2" && schedule.load(2) + job.size <= 16n ? { machine: 2 } : undefined,
    );
    expect(result).toMatchObject({ status: "exceeded", ratio: "4/3", makespan: "16" });
  });

  test("a budget one unit too large", () => {
    const result = plant(({ reason }, schedule, job) => {
      const largest = reason === "B4" && schedule.largest(2);
      return largest?.size === schedule.budget(job) + 1n ? { machine: 2, moves: [largest] } : undefined;
    });
    expect(result.status).toBe("illegal");
    expect(result.fault).toContain("over its budget");
    expect(sizesOf(result)).toEqual([7, 9]);
  });
});

describe("merging", () => {
  const ones = (jobs) => jobs.filter(({ size }) => size === 1n).length;
  const failsWhen = (isRare) => (schedule, job) =>
    schedule.load(1) + schedule.load(2) === 9n && isRare(schedule, job)
      ? { machine: 3 }
      : greedy(schedule, job);

  // Each of these holds only on long inputs, which a key without the detail would merge into shorter ones.
  test.each([
    ["index", (_, job) => job.index === 9],
    ["largestSize", (schedule) => schedule.largestSize === 1n],
    ["restrictedLoad", (schedule) => schedule.restrictedLoad === 1n && schedule.load(2) === 4n],
    ["sizes1", (schedule) => ones(schedule.largestFirst(1)) === 4],
    ["sizes2", (schedule) => ones(schedule.largestFirst(2)) === 5],
  ])("keeps apart what differs in %s once the policy reads it", (detail, isRare) => {
    const failing = { decide: failsWhen(isRare), memoryless: true };
    expect(check({ policy: failing, grid: 5 }).status).toBe("illegal");
    const reading = { decide: failsWhen((...given) => isRare(...given) && false), memoryless: true };
    expect(check({ policy: reading, grid: 5 }).mergedOn).toEqual([detail]);
  });

  function remembering() {
    let sizes;
    return (schedule, job) => {
      sizes = job.index === 0 ? [job.size] : [...sizes, job.size];
      if (sizes.join() === "2,1,3") throw new Error("unlucky");
      return greedy(schedule, job);
    };
  }

  test("is not done to a policy that may remember", () => {
    const result = check({ policy: remembering(), grid: 4 });
    expect(result).toMatchObject({ status: "illegal", fault: "unlucky" });
    expect(sizesOf(result)).toEqual([2, 1, 3]);
  });

  test("never reports a finding that a scheduler does not repeat", () => {
    let calls = 0;
    const decide = (schedule, job) => (++calls === 100 ? { machine: 3 } : greedy(schedule, job));
    const lying = () => check({ policy: { decide, memoryless: true }, grid: 4 });
    expect(lying).toThrow(PolicyError);
  });
});

test("with a total, sand exposes a policy that counts on the budget of later jobs", () => {
  // It waits for a restricted job before it uses machine 2, and then has the budget to put everything right.
  const lazy = (schedule, job) => {
    const moves = schedule.largestFirst(1).filter(({ size }) => size <= schedule.budget(job));
    return job.grade === 1 || schedule.load(1) + job.size > 3n
      ? { machine: schedule.load(2) === 0n && moves.length === 0 ? job.grade : 1, moves }
      : { machine: 1 };
  };
  const setting = { policy: lazy, knows: "total", migration: 6, grid: 3 };
  const result = check(setting);
  expect(result.input.at(-1).id).toMatch(/^sand/);
  const reference = Math.max(3, optimum(result.input).makespan);
  expect(run(result.input, setting).makespan / reference).toBe(nearest(result.ratio));
});

test("the example policy keeps its claim, and needs migration to do so", () => {
  expect(check({ policy: example, grid: 9 })).toMatchObject({ status: "passed", ratio: "4/3", limit: "4/3" });
  expect(attack({ policy: example }).status).toBe("passed");
  expect(check({ policy: example, migration: 0.5, ratio: "4/3", grid: 9 }).status).toBe("exceeded");
});

test("progress is reported", () => {
  const reports = [];
  check({ policy: "greedy", grid: 12, onProgress: (progress) => reports.push(progress) });
  expect(reports[0]).toEqual({ stage: expect.any(Number), stages: 24, decisions: expect.any(Number) });
});

test("a limit on the jobs covers the same inputs with and without merging", () => {
  const [merged, plain] = ["greedy", greedy].map((policy) => check({ policy, grid: 30, maxJobs: 2 }));
  // Two jobs always fit, unless both are restricted and add up to more than 30.
  const inputs = 2 * 30 + 3 * 30 * 30 + (30 * 29) / 2;
  expect(plain).toMatchObject({ maxJobs: 2, inputs: String(inputs), decisions: inputs });
  expect(merged).toMatchObject({ maxJobs: 2, inputs: String(inputs), ratio: plain.ratio });
});

test("a grid that is too large to cover gets a limit on the jobs, and a small one gets none", () => {
  const lastFails = { memoryless: true, decide: (_, job) => ({ machine: job.index === 1 ? 3 : 1 }) };
  expect(check({ policy: lastFails, grid: 40 })).toMatchObject({ status: "illegal", maxJobs: 4 });
  expect(check({ policy: lastFails, grid: 6 })).toMatchObject({ status: "illegal", maxJobs: null });
});

test.each([
  [{ grid: 0 }, "whole number"],
  [{ grid: 2.5 }, "whole number"],
  [{ grid: 1e9 }, "out of reach"],
  [{ grid: 40, maxJobs: 6 }, "Use 4 or fewer"],
  [{ grid: 12, maxJobs: 24, policy: greedy }, "out of reach"],
  [{ maxJobs: 0 }, "whole number"],
  [{ knows: "nothing", policy: "paper" }, "needs a capacity or a total"],
])("%o is refused", (options, message) => {
  expect(() => check(options)).toThrow(InputError);
  expect(() => check(options)).toThrow(message);
});

describe("the command", () => {
  test("writes a worst input that its plan command replays", () => {
    const cwd = scratch()();
    const flags = ["--policy", "greedy", "--grid", "6", "--ratio", "3/2", "--output", "worst.csv"];
    const { status, stdout } = tierfit(["check", ...flags, "--format", "json"], { cwd });
    const { ratio, makespan, replay, input } = JSON.parse(stdout);
    expect([status, ratio]).toEqual([1, "11/6"]);
    expect(readFileSync(`${cwd}/worst.csv`, "utf8").trim().split("\n")).toHaveLength(input.length + 1);
    const plan = tierfit([...replay.split(" ").slice(1), "--format", "jsonl"], { cwd });
    expect(recordsOf(plan.stdout).at(-1).makespan).toBe(makespan);
  });

  test("says what it covered, and prints the input", () => {
    const { status, stdout } = tierfit(["check", "--policy", "paper", "--knows", "total", "--grid", "4"]);
    expect(status).toBe(0);
    expect(stdout).toContain(`all ${(3 ** 8 - 1).toLocaleString("en-US")} inputs`);
    expect(stdout).toContain("tierfit plan - --total 8 --migration 1 --policy paper <<EOF\nid,size,grade\n");
  });

  test("prints the input when it cannot be written", () => {
    const { status, stdout, stderr } = tierfit([
      "check",
      "--grid",
      "2",
      "--output",
      scratch()("no/worst.csv"),
    ]);
    expect([status, stdout.includes("id,size,grade"), stderr.includes("cannot write")]).toEqual([
      2,
      true,
      true,
    ]);
  });

  test("exits 1 on an illegal proposal, and will not overwrite the policy", () => {
    const policy = scratch({ "mine.mjs": "export default () => ({ machine: 2 });" })("mine.mjs");
    const { status, stdout } = tierfit(["check", "--policy", policy]);
    expect(status).toBe(1);
    expect(stdout).toMatch(/restricted job on machine 2[\s\S]*J1,1,1/);
    expect(tierfit(["check", "--policy", policy, "--output", policy]).status).toBe(2);
  });
});

test("a policy that carries state from one input to the next is stopped, not judged", () => {
  let load = 0n;
  function forgetsToReset(schedule, job) {
    if (job.grade === 1 || 2n * load >= schedule.capacity) return { machine: 1 };
    load += job.size;
    return { machine: 2 };
  }
  expect(() => check({ policy: forgetsToReset, grid: 4 })).toThrow(/job.index is 0/);
});
