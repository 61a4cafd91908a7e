import { counted } from "../../../model/count.js";
import { rebalance } from "../../../rebalance/rebalance.js";
import { findJob } from "../../../show/explanation.js";
import { checkDifferentFiles } from "../../input/files.js";
import { checkFreeSpace } from "../../input/fleet.js";
import { outliveReader, showProgress } from "../../output/terminal.js";
import { present } from "./output.js";
import { type Flags, readTask } from "./task.js";

export async function runRebalance(file: string, flags: Flags): Promise<void> {
  checkDifferentFiles(file, flags);
  if (flags.report !== undefined) outliveReader();
  const task = await readTask(file, flags);
  // A mistyped id should not have to wait for the plan.
  if (flags.explain !== undefined) findJob(task, flags.explain);
  const result = rebalance(task.jobs, { ...task.options, onProgress: progressOf(task.jobs.length) });
  checkFreeSpace(result, task.options.machines);
  await present(task, result, flags);
}

/** Says at once that the search has begun, and then, as often as it reports, how far it is. */
export function progressOf(jobs: number): () => void {
  const started = Date.now();
  const heading = `Rebalancing ${counted(jobs, "job")}`;
  let steps = 0;
  showProgress(heading);
  return () =>
    showProgress(`${heading}: step ${++steps}, after ${Math.round((Date.now() - started) / 1000)}s`);
}
