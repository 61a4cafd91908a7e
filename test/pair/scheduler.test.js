import { describe, expect, test } from "vitest";
import { audit, createScheduler, InputError, PolicyError, restoreScheduler } from "../../src/index.js";
import { place, restricted } from "../support/instances.js";

const stateOf = (scheduler) => [scheduler.save(), scheduler.summary(), [...scheduler.placements()]];

test("a small job makes way for a large one, and the log says so", () => {
  const scheduler = createScheduler({ capacity: 100, migration: 0.75, policy: "paper" });
  const moves = [{ id: "logs", from: 2, to: 1 }];
  expect(scheduler.add({ id: "logs", size: 30 })).toEqual({ machine: 2, moves: [], reason: "B3" });
  expect(scheduler.add({ id: "video", size: 100 })).toEqual({ machine: 2, moves, reason: "B4" });
  expect(scheduler).toMatchObject({ loads: [30, 100], makespan: 100, moved: 30, count: 2, guarantee: 1.25 });
  expect(scheduler.exact).toMatchObject({
    loads: ["30", "100"],
    makespan: "100",
    moved: "30",
    guarantee: "1.25",
  });
  expect([scheduler.machineOf("logs"), scheduler.machineOf("absent")]).toEqual([1, undefined]);
  expect(scheduler.placementOf("logs")).toEqual({ id: "logs", size: "30", grade: 2, machine: 1 });
  expect(scheduler.save().split("\n")).toEqual([
    '{"type":"start","version":1,"machines":["capable","ordinary"],"policy":"paper","migration":"0.75","capacity":"100","guarantee":"1.25"}',
    '{"type":"job","id":"logs","size":"30","grade":2,"machine":2,"moves":[],"reason":"B3"}',
    '{"type":"job","id":"video","size":"100","grade":2,"machine":2,"moves":[{"id":"logs","from":2,"to":1}],"reason":"B4"}',
    "",
  ]);
});

test("the defaults are fit, migration 1 and no promise", () => {
  expect(createScheduler().start).toMatchObject({ policy: "fit", migration: "1", guarantee: "1.5" });
});

test("fit moves a small job that the paper's rule leaves", () => {
  expect(place([2, 8], { capacity: 8 }).scheduler.loads).toEqual([2, 8]);
  expect(place([2, 8], { capacity: 8, policy: "paper" }).scheduler.loads).toEqual([0, 10]);
});

test.each([
  ["greedy", [2, 1, 1, 2, 1]],
  ["first-fit", [2, 2, 1, 1, 2]],
])("%s places without moves or a guarantee", (policy, machines) => {
  const { scheduler, decisions } = place([5, 3, restricted(2), 4, 2], { capacity: 10, policy });
  expect(decisions.map(({ machine }) => machine)).toEqual(machines);
  expect(scheduler).toMatchObject({ moved: 0, guarantee: undefined });
});

describe.each([
  { capacity: 0 },
  { total: 0 },
  {},
  { capacity: 0, policy: "paper", migration: 4 },
  { total: 0, policy: "paper" },
])("with %j", (options) => {
  test.each([[[]], [[0]], [[0, restricted(0), 0]]])("sizes %j end at makespan 0", (sizes) => {
    const { scheduler } = place(sizes, options);
    expect(scheduler).toMatchObject({ count: sizes.length, loads: [0, 0], makespan: 0, disproof: undefined });
    expect(audit(scheduler.save())).toMatchObject({ ok: true, makespan: "0" });
  });
});

test("awkward ids stay text, through the log and back", () => {
  const ids = ["__proto__", "007", "7", "=1+1", "</script>", "a\nb", "\u001b[2J", '"\\', "é", "\ud800"];
  const scheduler = createScheduler();
  for (const id of ids) scheduler.add({ id, size: 1 });
  expect([...restoreScheduler(scheduler.save()).placements()].map(({ id }) => id)).toEqual(ids);
  expect(audit(scheduler.save())).toMatchObject({ ok: true, jobs: ids.length });
  expect(() => scheduler.add({ id: "\u001b[2J", size: 1 })).toThrow('id "\\u001b[2J" is already');
});

test.each([
  [{ capacity: 1, total: 2 }, "not both"],
  [{ policy: "paper" }, "needs a capacity or a total"],
  [{ policy: "first-fit" }, "needs a capacity or a total"],
  [{ policy: "toString" }, "is not a policy"],
  [{ policy: {} }, "is not a policy"],
  [{ capasity: 1 }, 'no option "capasity"'],
  [{ migration: -1 }, "migration -1 is negative"],
  [{ migration: 10_001 }, "too large"],
  [{ machines: ["gpu", "gpu"] }, "two different names"],
  [{ unit: "miles" }, "unit"],
  [null, "options are an object"],
])("the options %j are refused", (options, message) => {
  expect(() => createScheduler(options)).toThrow(InputError);
  expect(() => createScheduler(options)).toThrow(message);
});

test.each([
  [{ id: "0", size: "1/7" }, "already in the schedule"],
  [{ id: "", size: 1 }, "not empty"],
  [{ id: 3, size: 1 }, "must be a string"],
  [{ id: "new" }, "size is missing"],
  [{ id: "new", size: 1, grade: 3 }, "grade is 3"],
  [{ id: "new", size: 1, grade: "1" }, 'grade is "1"'],
  [null, "a job is an object"],
])("the job %j is refused, and nothing changes", (job, message) => {
  const { scheduler } = place([3, 4], { capacity: 10 });
  const before = stateOf(scheduler);
  expect(() => scheduler.add(job)).toThrow(InputError);
  expect(() => scheduler.add(job)).toThrow(message);
  expect(stateOf(scheduler)).toEqual(before);
});

describe("a user's policy", () => {
  /** Jobs 0 and 1, of sizes 4 and 6, are on machine 2, and job 2 is restricted. `decide` takes job "new". */
  function facing(decide) {
    const policy = (schedule, job) => (job.id === "new" ? decide(schedule, job) : { machine: job.grade });
    return place([4, 6, restricted(1)], { capacity: 15, migration: 0.5, policy }).scheduler;
  }
  const moving = (...ids) => ({ machine: 2, moves: ids.map((id) => ({ id })) });

  test("may spend its budget to the last digit", () => {
    const scheduler = facing(() => moving("0"));
    expect(() => scheduler.add({ id: "new", size: "7.999999999999999999999" })).toThrow("over its budget");
    expect(scheduler.add({ id: "new", size: 8 }).moves).toEqual([{ id: "0", from: 2, to: 1 }]);
    expect(scheduler).toMatchObject({ loads: [5, 14], guarantee: undefined });
  });

  test.each([
    [undefined, "not an object"],
    [{ machine: 3 }, "names machine 3"],
    [{ machine: 2 }, "puts a restricted job on machine 2", 1],
    [{ machine: 1, reason: 5 }, "reason"],
    [{ machine: 1, moves: "0" }, "not a list"],
    [{ machine: 1, moves: ["0"] }, "has no id"],
    [{ machine: 1, moves: [{ id: "0", to: 2 }] }, "from machine 2 to 2"],
    [moving("0", "1"), "moves 10, over its budget of 25/3"],
    [moving("0", "0"), "twice"],
    [moving("0", "2"), "which is restricted"],
    [moving("new"), "not in the schedule"],
  ])("may not propose %j, and nothing changes", (proposal, message, grade = 2) => {
    const scheduler = facing(() => proposal);
    const before = stateOf(scheduler);
    // This size would both refine the scale and disprove the capacity.
    const add = () => scheduler.add({ id: "new", size: "50/3", grade });
    expect(add).toThrow(PolicyError);
    expect(add).toThrow(message);
    expect(stateOf(scheduler)).toEqual(before);
    expect(scheduler.add({ id: "next", size: 16 }).disproof).toMatchObject({ id: "next" });
  });

  test("may throw, and the same job can then be added again", () => {
    const scheduler = facing((schedule, job) => {
      if (job.size % schedule.scale !== 0n) throw new RangeError("whole sizes only");
      return { machine: 2, moves: [schedule.smallest(2)] };
    });
    expect(() => scheduler.add({ id: "new", size: "25/3" })).toThrow(RangeError);
    scheduler.add({ id: "new", size: 8 });
    expect(scheduler.exact.loads).toEqual(["5", "14"]);
  });

  test("may not add a job while it decides", () => {
    const scheduler = facing(() => scheduler.add({ id: "inner", size: 1 }));
    expect(() => scheduler.add({ id: "new", size: 1 })).toThrow(PolicyError);
    expect(scheduler.count).toBe(3);
  });

  test("may be an object, and is never restored as the built-in policy of its name", () => {
    const policy = {
      name: "fit",
      favourite: 1,
      decide() {
        return { machine: this.favourite };
      },
    };
    const log = place([1, 1], { policy }).scheduler.save();
    expect(() => restoreScheduler(log)).toThrow("Give that policy again");
    expect(restoreScheduler(log, { policy }).add({ id: "next", size: 1 }).machine).toBe(1);
  });
});

describe("restoring", () => {
  const log = place([30, 100], { capacity: 100, policy: "paper" }).scheduler.save();

  test("replays the recorded decisions, though the policy would now choose others", () => {
    const other = place([30, 100], { capacity: 100, policy: "greedy" }).scheduler.save();
    expect(restoreScheduler(other.replace("greedy", "paper")).loads).toEqual([100, 30]);
  });

  test.each([
    ["an empty log", "", "empty"],
    ["a second start", log + log, "line 4"],
    ["a newer version", log.replace('"version":1', '"version":2'), "line 1: the log is version 2"],
    ["an unknown record", `${log}{"type":"remove"}`, "line 4"],
    ["a move over the budget", log.replace('"size":"100"', '"size":"29"'), "line 3"],
    ["a move from the wrong machine", log.replace('"from":2,"to":1', '"from":1,"to":2'), "line 3"],
    ["a move to the same machine", log.replace('"from":2', '"from":1'), "line 3"],
  ])("refuses %s", (_, text, message) => {
    expect(() => restoreScheduler(text)).toThrow(InputError);
    expect(() => restoreScheduler(text)).toThrow(message);
  });
});

test.each([
  [async () => Promise.reject(new Error("late")), /must decide at once/],
  [() => ({ machine: 1, move: [] }), /"move", not "moves"/],
])("a slip in a policy is named", (policy, message) => {
  expect(() => createScheduler({ policy }).add({ id: "a", size: 1 })).toThrow(message);
});

test("fit does not sweep tiny jobs that can make no difference", () => {
  const scheduler = createScheduler();
  for (let at = 0; at < 2000; at++) scheduler.add({ id: `tiny ${at}`, size: 1 });
  const moves = Array.from({ length: 60 }, (_, at) => {
    const job = { id: `large ${at}`, size: Math.round(2000 * 1.5 ** at), grade: 1 + (at % 2) };
    return scheduler.add(job).moves.length;
  });
  expect(Math.max(...moves.slice(30))).toBeLessThan(60);
});
