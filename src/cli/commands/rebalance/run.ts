import { rebalance } from "../../../fleet/rebalance/rebalance.js";
import { counted } from "../../../model/count.js";
import { percent } from "../../../show/words.js";
import { checkDifferentFiles } from "../../files.js";
import { outliveReader, showProgress } from "../../terminal.js";
import { present } from "./output.js";
import { type Flags, readTask } from "./task.js";

export async function runRebalance(file: string, flags: Flags): Promise<void> {
  checkDifferentFiles(file, flags);
  if (flags.report !== undefined) outliveReader();
  const task = await readTask(file, flags);
  const result = rebalance(task.jobs, { ...task.options, onProgress: progressOf(task.jobs.length) });
  await present(task, result, flags);
}

/** It speaks only once a run has taken long enough for someone to wonder. */
export function progressOf(jobs: number): (makespan: number) => void {
  const started = Date.now();
  let first: number | undefined;
  return (makespan) => {
    first ??= makespan;
    const seconds = Math.floor((Date.now() - started) / 1000);
    const gain =
      makespan < first ? `, the fullest machine is down by ${percent(first - makespan, first)}` : "";
    if (seconds > 0) showProgress(`Rebalancing ${counted(jobs, "job")}: ${seconds}s${gain}`);
  };
}
