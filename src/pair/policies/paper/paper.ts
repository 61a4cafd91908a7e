// Akaria and Epstein, "Bin stretching with migration on two hierarchical machines".
// Every rule starts with the same steps; step 1 is the arrival itself.
import type { ExactJob, Schedule } from "../../schedule.js";
import { type Choice, placeOn } from "../choice.js";
import type { RuleName } from "../curve.js";
import { greedy } from "../greedy.js";
import { algorithmA } from "./a.js";
import { algorithmB } from "./b.js";
import { algorithmC } from "./c.js";
import { algorithmD } from "./d.js";
import { limitsFor } from "./limits.js";
import type { MakeRoom } from "./steps.js";

interface Rule {
  readonly step2: Choice;
  readonly step3: Choice;
  readonly makeRoom?: MakeRoom;
}

function rule(name: RuleName, makeRoom?: MakeRoom): Rule {
  return { step2: placeOn(1, `${name}2`), step3: placeOn(2, `${name}3`), makeRoom };
}

const RULES: Record<RuleName, Rule> = {
  // Below 1/2, machine 2 takes jobs while it is less than half full. Any job then fits within 3/2.
  H: rule("H"),
  C: rule("C", algorithmC),
  D: rule("D", algorithmD),
  B: rule("B", algorithmB),
  A: rule("A", algorithmA),
};

export function paper(schedule: Schedule, job: ExactJob): Choice {
  if (schedule.disproved) return greedy(schedule, job);
  const limits = limitsFor(schedule, job);
  const { step2, step3, makeRoom } = RULES[limits.rule];
  if (job.grade === 1 || schedule.load(2) >= limits.floor) return step2;
  if (!makeRoom || schedule.load(2) + job.size <= limits.ceiling) return step3;
  return makeRoom(schedule, job, limits);
}
