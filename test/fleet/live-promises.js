// What a live fleet promises, each as a check of one random life. The quick and slow tests differ only in their seeds.
import assert from "node:assert/strict";
import {
  audit,
  createFleet,
  InputError,
  NoRoomError,
  optimum,
  rebalance,
  restoreFleet,
} from "../../src/index.js";
import { between } from "../support/instances.js";
import {
  assertPasses,
  attempt,
  bestMakespan,
  drawLife,
  drawLimits,
  drawSetting,
  highestLevel,
  live,
  logOf,
  mayUse,
  pick,
  recordsFor,
} from "./lives.js";
import { drawRuledLife } from "./ruled-lives.js";

/** A job is listed under the first rule that it breaks, so mending that one may show the next. */
const WEIGHTS = { needs: 3, apart: 2, zone: 1 };

/** Calls that are wrong whatever the fleet holds. Their sizes are fine, so that one let through would change its scale. */
function badEvents(fleet) {
  const [job] = fleet.placements();
  const [machine] = fleet.machines;
  const size = "1/11";
  return [
    { event: "add", id: "bad", size: -1 },
    { event: "add", id: "bad", size, grade: 0 },
    { event: "add", id: "bad", size, pinned: "yes" },
    { event: "add", id: "bad", size, key: "" },
    { event: "add", id: job?.id, size },
    { event: "adopt", id: job?.id ?? "bad", size, machine: "nowhere" },
    { event: "adopt", id: job?.id, size: "much", machine: job?.machine },
    { event: "resize", id: "bad", size },
    { event: "resize", id: job?.id, size: "1/0" },
    { event: "remove", id: "bad" },
    { event: "pin", id: "bad" },
    { event: "addMachine", name: machine?.name, tier: 1, [machine?.capacity ? "capacity" : "weight"]: size },
    { event: "addMachine", name: "bad", tier: 9, weight: size },
    { event: "drain", name: "nowhere" },
    { event: "rebalance", budget: size, maxMoves: -1 },
    { event: "add", id: "bad", size, apart: {} },
    { event: "add", id: "bad", size, apart: "set1", uses: { cpu: -1 } },
    {
      event: "addAll",
      jobs: [
        { id: "fine", size, apart: "set1" },
        { id: "bad", size, needs: "ssd" },
      ],
    },
    {
      event: "addAll",
      jobs: [
        { id: "twice", size },
        { id: "twice", size },
      ],
    },
    { event: "addAll", jobs: [] },
    { event: "updateJob", id: job?.id, size, uses: { count: 1 } },
    {
      event: "updateMachine",
      name: machine?.name,
      [machine?.capacity ? "capacity" : "weight"]: size,
      labels: 1,
    },
    { event: "updateMachine", name: machine?.name, [machine?.capacity ? "weight" : "capacity"]: size },
    { event: "explode" },
  ];
}

/** A life with whole sizes that stays small enough for brute force. It yields each event with its outcome. */
function* smallLife(random, setting, isWanted = () => true) {
  const { tiers, machines, job, machine } = drawSetting(random, { mostMachines: 3, ...setting });
  const fleet = createFleet({ machines, tiers, tolerance: pick(random, [0, 0.05, 0.5]) });
  for (let count = 0; count < 25; count++) {
    const known = pick(random, [...fleet.placements()]);
    const events = [
      ...Array(4).fill(fleet.count < 7 && { event: "add", ...job() }),
      known && { event: "remove", id: known.id },
      known && { event: "resize", id: known.id, size: job().size },
      known && { event: pick(random, ["pin", "unpin"]), id: known.id },
      fleet.machines.length < 4 && { event: "addMachine", ...machine() },
      fleet.machines.length > 2 && { event: "drain", name: pick(random, fleet.machines).name },
    ];
    const event = pick(
      random,
      events.filter((event) => event && isWanted(event)),
    );
    yield { fleet, event, outcome: attempt(fleet, event) };
  }
}

/** Changes one field of one record to a value that another record has. */
function tampered(random, records) {
  const at = between(random, 1, records.length - 1);
  const name = pick(random, Object.keys(records[at]).slice(1));
  const donor = pick(
    random,
    records.filter((record) => name in record),
  );
  return records.with(at, { ...records[at], [name]: donor[name] });
}

const promisesOfLives = (draw) => ({
  "its log passes the audit, and restores the same fleet"(random) {
    const { fleet, records } = live(random, 50, draw);
    const log = logOf(records);
    const { jobs, makespan, guarantee } = assertPasses(log);
    assert.deepEqual([jobs, makespan], [fleet.count, fleet.exact.makespan]);
    // The audit speaks of the whole life, and the fleet of the present.
    assert(guarantee === "held" ? fleet.guaranteed : fleet.usesRules || !fleet.guaranteed);
    assert.equal(restoreFleet(log).save(), fleet.save());
    assertPasses([...fleet.save().split("\n"), log.at(-1)]);
  },

  "a tampered log that passes the audit is still a log that a fleet could have written"(random) {
    const { records } = live(random, 15, draw);
    for (let count = 0; count < 10; count++) {
      const forged = tampered(random, records);
      const log = logOf(forged);
      if (audit(log).ok) assert.deepEqual(restoreFleet(log).summary(), forged.at(-1));
    }
    const events = [...records.keys()].filter((at) => at > 1 && records[at].moves);
    if (events.length > 0) assert(!audit(logOf(records.toSpliced(pick(random, events), 1))).ok);
  },

  "saving and restoring changes no later decision"(random) {
    const { options, next } = draw(random);
    const fleet = createFleet(options);
    let twin = createFleet(options);
    for (let count = 0; count < 40; count++) {
      if (random() < 0.3) twin = restoreFleet(twin.save(), { onWarning() {} });
      const event = next(fleet);
      assert.deepEqual(attempt(twin, event), attempt(fleet, event));
    }
    assert.equal(twin.save(), fleet.save());
  },

  "a call that throws changes nothing, now or later"(random) {
    const { options, next } = draw(random);
    const [fleet, undisturbed] = [createFleet(options), createFleet(options)];
    for (let count = 0; count < 30; count++) {
      assert.throws(() => fleet.apply(pick(random, badEvents(fleet))), InputError);
      const event = next(fleet);
      const outcome = attempt(fleet, event);
      if (!(outcome instanceof NoRoomError)) assert.deepEqual(outcome, undisturbed.apply(event));
      assert.equal(fleet.save(), undisturbed.save());
    }
  },
});

export const RULED_PROMISES = {
  ...promisesOfLives(drawRuledLife),

  "a plan from a snapshot is taken whole if nothing has happened, and is safe whatever has"(random) {
    const { options, next } = drawRuledLife(random);
    const fleet = createFleet(options);
    const records = [fleet.start];
    const happen = (count) => {
      for (let event = next(fleet); count-- > 0; event = next(fleet))
        if (event.event !== "rebalance") records.push(...recordsFor(fleet, event));
    };
    happen(30);
    if (fleet.machines.length < 2) return;
    const limits = { ...drawLimits(random), atOnce: pick(random, [undefined, 1, 2]) };
    const snapshot = fleet.snapshot(limits);
    const drain = random() < 0.3 ? pick(random, fleet.machines).name : undefined;
    const plan = rebalance(snapshot.jobs, { ...snapshot.options, drain });
    happen(pick(random, [0, 3, 12]));
    const isFresh = fleet.number === snapshot.number;
    records.push(fleet.applyPlan(plan, limits));
    if (isFresh) assert.equal(records.at(-1).moves.length, plan.moves.length);
    assertPasses(logOf([...records, fleet.summary()]));
    assert.equal(restoreFleet(logOf(records)).save(), fleet.save());
  },

  "only a fact makes a job break a rule, and a repair leaves fewer that do"(random) {
    const { options, next } = drawRuledLife(random);
    const fleet = createFleet(options);
    for (let count = 0; count < 40; count++) {
      const [before, event] = [fleet.violations, next(fleet)];
      const { reason } = attempt(fleet, event);
      const isNew = ({ id, rule }) => rule !== "zone" && !before.some((old) => old.id === id);
      if (!/^(adopt|updateMachine)$/.test(event.event)) assert.deepEqual(fleet.violations.filter(isNew), []);
      if (reason === "repair" && /^(resize|unpin)$/.test(event.event)) {
        const weigh = (violations) => violations.reduce((sum, { rule }) => sum + WEIGHTS[rule], 0);
        assert(weigh(fleet.violations) < weigh(before));
      }
    }
  },
};

export const LIVE_PROMISES = {
  ...promisesOfLives(drawLife),

  "its bound is below the optimum, and no room exists when it says so"(random) {
    for (const { fleet, event, outcome } of smallLife(random)) {
      const { machines } = fleet;
      const jobs = [...fleet.placements()];
      assert(fleet.lowerBound <= bestMakespan(jobs, machines));
      assert(outcome.proven !== false || machines[0].capacity);
      if (!outcome.proven) continue;
      const best =
        event.event === "add"
          ? bestMakespan([...jobs, event], machines)
          : bestMakespan(
              jobs,
              machines.filter(({ name }) => name !== event.name),
            );
      assert(machines[0].capacity ? best > 1 : best === Infinity, outcome.message);
    }
  },

  "on equal machines, the makespan is at most twice the highest optimum so far"(random) {
    let highest = 0;
    for (const { fleet } of smallLife(random, { kinds: ["equal"] }, ({ event }) =>
      /^(add|remove)$/.test(event),
    )) {
      highest = Math.max(highest, bestMakespan([...fleet.placements()], fleet.machines));
      assert(fleet.makespan <= 2 * highest);
    }
  },

  "optional moves are made only beyond the tolerance, and never raise the makespan"(random) {
    for (const { fleet, outcome } of smallLife(random)) {
      if (outcome.reason !== "improve") continue;
      const { machines } = fleet;
      const unmoved = [...fleet.placements()].map((job) => ({
        ...job,
        machine: outcome.moves.find(({ id }) => id === job.id)?.from ?? job.machine,
      }));
      // Without the moves, an arrival would have gone where it leaves the lowest level.
      const arrival = outcome.type === "job" && unmoved.pop();
      const choices = arrival
        ? machines
            .filter((machine) => mayUse(arrival, machine))
            .map(({ name }) => [...unmoved, { ...arrival, machine: name }])
        : [unmoved];
      const without = Math.min(...choices.map((jobs) => highestLevel(jobs, machines)));
      const content = Math.min(
        fleet.lowerBound * (1 + Number(fleet.start.tolerance)),
        machines[0].capacity ? 1 : Infinity,
      );
      assert(fleet.makespan <= without, `${fleet.makespan} against ${without}`);
      assert(without > content || (arrival && without > fleet.makespan), `${without} against ${content}`);
    }
  },

  "`optimum` agrees with brute force"(random) {
    const { tiers, machines, job } = drawSetting(random, { mostMachines: 4 });
    const jobs = Array.from({ length: between(random, 0, 8) }, job).flatMap((job) => {
      const machine = pick(
        random,
        machines.filter((machine) => mayUse(job, machine)),
      )?.name;
      return machine ? { ...job, machine, pinned: random() < 0.15 } : [];
    });
    const best = bestMakespan(jobs, machines);
    const { placement, makespan, lowerBound, proven } = optimum(jobs, {
      machines,
      tiers,
      timeLimit: Infinity,
    });
    const placed = jobs.map((job, at) => ({ ...job, machine: placement[at] }));
    assert.deepEqual(
      [makespan, lowerBound, proven, highestLevel(placed, machines)],
      [best, best, true, best],
    );
    for (const [at, job] of jobs.entries()) {
      assert(
        job.pinned
          ? job.machine === placement[at]
          : mayUse(
              job,
              machines.find(({ name }) => name === placement[at]),
            ),
      );
    }
  },
};
