// A policy of your own, for a known capacity. Try it:
//
//   tierfit check  --policy examples/policy.mjs --migration 1
//   tierfit attack --policy examples/policy.mjs --migration 1
//
// It keeps machine 2 between 2/3 and 4/3 of the capacity, or tries to. Once machine 2 holds 2/3, everything
// else fits on machine 1 within 4/3. Until then, a job that does not fit there is larger than 2/3, so with M of
// 1 or more it has the budget to clear the machine. docs/writing-a-policy.md explains each part.

/** @type {import("tierfit").PolicyObject} */
export default {
  name: "thirds",
  memoryless: true,

  claim({ knows, migration }) {
    return knows === "capacity" && migration.numerator >= migration.denominator ? "4/3" : undefined;
  },

  decide(schedule, job) {
    // Amounts are bigints, so compare by multiplying rather than dividing.
    const capacity = schedule.capacity;
    if (capacity === undefined) throw new Error("this policy needs a capacity.");
    let load = schedule.load(2);
    if (job.grade === 1 || 3n * load >= 2n * capacity) return { machine: 1, reason: "enough" };

    // Make room by moving the largest jobs that the budget allows.
    const fits = () => 3n * (load + job.size) <= 4n * capacity;
    const moves = [];
    let budget = schedule.budget(job);
    for (const resident of schedule.largestFirst(2)) {
      if (fits() || resident.size > budget) continue;
      moves.push(resident);
      budget -= resident.size;
      load -= resident.size;
    }
    return fits() ? { machine: 2, moves, reason: "fill" } : { machine: 1, reason: "no room" };
  },
};
