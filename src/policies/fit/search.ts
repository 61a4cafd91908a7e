import type { ExactJob, Schedule } from "../../model/schedule.js";
import type { Choice } from "../choice.js";
import type { Guard } from "./guard.js";

export function search(_schedule: Schedule, _job: ExactJob, guard: Guard): Choice {
  return guard.fallback;
}
