// opensearch --apply: its progress and its outcome. They go to standard error, after the plan.
import { constants } from "node:os";
import { counted, numeral } from "../../../model/count.js";
import type { RebalanceMove } from "../../../rebalance/result.js";
import { someOf } from "../../../show/level-words.js";
import { showAmount } from "../../../show/words.js";
import {
  type Applied,
  type ApplyProgress,
  applyOpenSearch,
  settle,
} from "../../../systems/opensearch/apply.js";
import type { OpenSearchConnection } from "../../../systems/opensearch/client.js";
import type { OpenSearchPlan } from "../../../systems/opensearch/plan.js";
import { FINDING, showProgress, warn } from "../../output/terminal.js";

/** A plan made while shards move would have to pin them. */
export function waitForEarlierMoves(
  connection: OpenSearchConnection,
  wait: number | undefined,
): Promise<void> {
  const tell = teller();
  return settle(connection, wait, (shards) =>
    tell("earlier", `waiting for ${counted(shards, "shard")} already on the move`),
  );
}

export async function apply(
  connection: OpenSearchConnection,
  plan: OpenSearchPlan,
  { wait, drain }: { readonly wait?: number; readonly drain?: readonly string[] },
): Promise<void> {
  if (plan.waves.length === 0) return warn("there is nothing to move.");
  const stop = new AbortController();
  const signals = ["SIGINT", "SIGTERM"] as const;
  const interrupt = (name: NodeJS.Signals) => stop.abort(128 + constants.signals[name]);
  for (const name of signals) process.once(name, interrupt);
  const tell = teller();
  const onProgress = (progress: ApplyProgress) => tell(progress.wave, inWords(progress));
  const applied = await applyOpenSearch(connection, plan, { wait, signal: stop.signal, onProgress });
  for (const name of signals) process.off(name, interrupt);

  for (const line of outcome(applied, plan.result.moves)) warn(line);
  if (applied.stopped !== undefined) process.exitCode = stop.signal.reason ?? FINDING;
  else if (drain)
    warn(
      "to keep shards off a drained node, stop it, or name it in cluster.routing.allocation.exclude._name.",
    );
}

const bytesOf = (moves: readonly RebalanceMove[]): string =>
  showAmount(`${moves.reduce((sum, { size }) => sum + Math.round(Number(size)), 0)}`, "bytes");

function inWords({ wave, waves, moves, done }: ApplyProgress): string {
  const all = `${counted(moves.length, "move")}, ${bytesOf(moves)}`;
  return `wave ${numeral(wave)} of ${numeral(waves)}: ${all}${done.length > 0 ? `; ${numeral(done.length)} done` : ""}`;
}

/** A line as each stage begins. Then a terminal sees the time pass, and a log gets a line a minute. */
function teller(): (stage: unknown, message: string) => void {
  let [current, began, said]: [unknown, number, number] = [undefined, 0, 0];
  return (stage, message) => {
    const now = Date.now();
    const timed = `${message}, after ${showAmount(`${Math.round((now - began) / 1000)}`, "seconds")}`;
    if (stage !== current) {
      [current, began, said] = [stage, now, now];
      warn(message);
    } else if (process.stderr.isTTY) showProgress(timed);
    else if (now - said >= 60_000) {
      said = now;
      warn(timed);
    }
  };
}

function outcome({ done, running, stopped, disturbed }: Applied, moves: readonly RebalanceMove[]): string[] {
  const made = `${numeral(done.length)} of ${counted(moves.length, "move")} made (${bytesOf(done)})`;
  const since = `something else has since moved ${counted(disturbed.length, "shard")} of these: ${someOf(disturbed)}.`;
  const named = (some: readonly RebalanceMove[]) =>
    someOf(
      some.map(({ id, to }) => `${id} to ${to}`),
      10,
    );
  return [
    ...(stopped === undefined
      ? [`done: ${made}.`]
      : [
          `stopped: ${stopped}`,
          `${made}${done.length > 0 ? `: ${named(done)}` : ""}.`,
          ...(running.length > 0
            ? [`${numeral(running.length)} may still be under way: ${named(running)}.`]
            : []),
          "it is safe to run this again: it waits for moves under way, and plans afresh.",
        ]),
    ...(disturbed.length > 0 ? [since] : []),
  ];
}
