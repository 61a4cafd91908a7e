// Carries a plan out, wave by wave. It keeps no state and changes no setting, so it may be stopped at any point.
import { setTimeout as sleep } from "node:timers/promises";
import { counted } from "../../model/count.js";
import { InputError, quote } from "../../model/errors.js";
import { checkOptionNames } from "../../model/options.js";
import type { RebalanceMove } from "../../rebalance/result.js";
import { ClusterError } from "../errors.js";
import { dig, listOf } from "../json.js";
import { wavesOf } from "../plan.js";
import { Client, type OpenSearchConnection } from "./client.js";
import { REQUESTS } from "./listings.js";
import type { OpenSearchPlan, Reroute } from "./plan.js";
import { isMoving, type Routing, readRouting, type Shard, shardName } from "./routing.js";

export interface ApplyProgress {
  /** From 1. */
  readonly wave: number;
  readonly waves: number;
  /** The moves of this wave, and those of them that have ended. */
  readonly moves: readonly RebalanceMove[];
  readonly done: readonly RebalanceMove[];
}

export interface ApplyOptions {
  /** The most seconds to wait for one wave. Default: no limit. */
  readonly wait?: number | undefined;
  /** Stops the waiting and the later waves. Moves that have begun go on. */
  readonly signal?: AbortSignal | undefined;
  /** Called when a wave has been sent, and each time that it is looked at. */
  readonly onProgress?: ((progress: ApplyProgress) => void) | undefined;
}

export interface Applied {
  readonly done: readonly RebalanceMove[];
  /** Moves that were sent, or may have been, and were not seen to end. */
  readonly running: readonly RebalanceMove[];
  /** Why it stopped early, if it did. */
  readonly stopped?: string;
  /** The moved shards, as index/number, that something else has moved since. */
  readonly disturbed: readonly string[];
}

type Move = Reroute["commands"][number]["move"];

const REROUTE = "_cluster/reroute?metric=none";

/** A refusal, a failed move or a cluster that does not answer is an outcome, in `stopped`, and is not thrown. */
export async function applyOpenSearch(
  connection: OpenSearchConnection,
  plan: OpenSearchPlan,
  options: ApplyOptions = {},
): Promise<Applied> {
  checkOptionNames(options, ["wait", "signal", "onProgress"]);
  const run = new Run(new Client(connection), plan, options);
  try {
    for (const [at, moves] of wavesOf(plan.result).entries()) await run.carryOut(at, moves);
    return run.outcome();
  } catch (error) {
    if (options.signal?.aborted) return { ...run.outcome(), stopped: "it was interrupted." };
    if (!(error instanceof ClusterError || error instanceof InputError)) throw error;
    return { ...run.outcome(), stopped: error.message };
  }
}

/** Waits for the moves and recoveries that are under way, such as those of a run that was interrupted. */
export async function settle(
  connection: OpenSearchConnection,
  wait: number | undefined,
  onWaiting: (shards: number) => void,
): Promise<void> {
  for await (const { shards } of watch(
    new Client(connection),
    { wait },
    "the shards that were already moving",
  )) {
    const moving = [...shards.values()].filter(({ copies }) => copies.some(isMoving)).length;
    if (moving === 0) return;
    onWaiting(moving);
  }
}

/** Looks again and again: seldom in a long wait, and never for more than a fifth of the time. */
async function* watch(
  client: Client,
  { wait = Infinity, signal }: ApplyOptions,
  what: string,
): AsyncGenerator<Routing> {
  const began = Date.now();
  for (;;) {
    const asked = Date.now();
    yield readRouting(await client.ask(REQUESTS.routing, undefined, signal));
    const now = Date.now();
    const left = began + 1000 * wait - now;
    if (left <= 0) throw new ClusterError(`${what} did not end within ${wait} s.`);
    const pause = Math.max(100, 4 * (now - asked), Math.min((now - began) / 10, 5000));
    await sleep(Math.min(pause, left), undefined, { signal });
  }
}

const nodesOf = (shard: Shard | undefined): string[] => shard?.copies.flatMap(({ node }) => node ?? []) ?? [];
const inactive = ({ copies }: Shard): number =>
  copies.filter(({ state, target }) => state !== "STARTED" && !target).length;

class Run {
  readonly #client: Client;
  readonly #plan: OpenSearchPlan;
  readonly #options: ApplyOptions;
  readonly #planned: Routing;
  #latest: Routing;
  /** For each shard that has moved, the nodes that should have it now. */
  readonly #moved = new Map<string, string[]>();
  readonly #done: RebalanceMove[] = [];
  readonly #running = new Map<RebalanceMove, Move>();

  constructor(client: Client, plan: OpenSearchPlan, options: ApplyOptions) {
    this.#client = client;
    this.#plan = plan;
    this.#options = options;
    this.#planned = readRouting(plan.listings.routing);
    this.#latest = this.#planned;
  }

  outcome(): Applied {
    const sent = new Set([...this.#running.values()].map(({ index, shard }) => shardName(index, shard)));
    const disturbed = [...this.#moved.keys()].filter((name) => !sent.has(name) && !this.#isAsPlanned(name));
    return { done: this.#done, running: [...this.#running.keys()], disturbed };
  }

  async carryOut(at: number, moves: readonly RebalanceMove[]): Promise<void> {
    const { signal, onProgress } = this.#options;
    const body = this.#plan.waves[at];
    this.#latest = readRouting(await this.#client.ask(REQUESTS.routing, undefined, signal));
    this.#checkHealth();
    for (const { move } of body.commands) {
      const name = shardName(move.index, move.shard);
      if (this.#isAsPlanned(name)) continue;
      throw new ClusterError(`the plan is stale: shard ${quote(name)} is no longer where it was.`);
    }
    await this.#tryOut(body, moves);
    await this.#send(body, moves);
    const before = this.#done.length;
    const report = () =>
      onProgress?.({ wave: at + 1, waves: this.#plan.waves.length, moves, done: this.#done.slice(before) });
    report();
    for await (this.#latest of watch(this.#client, this.#options, `wave ${at + 1}`)) {
      const failed = this.#follow();
      this.#checkHealth();
      if (failed) throw new ClusterError(`${described(failed)} failed, or was cancelled or undone.`);
      report();
      if (this.#running.size === 0) return;
    }
  }

  #expected(name: string): string[] {
    return this.#moved.get(name) ?? nodesOf(this.#planned.shards.get(name));
  }

  #isAsPlanned(name: string): boolean {
    const shard = this.#latest.shards.get(name);
    return (
      !shard?.copies.some(isMoving) && nodesOf(shard).sort().join() === this.#expected(name).sort().join()
    );
  }

  /** Against the cluster as it was planned for. A new index, whose copies start out unassigned, is no loss. */
  #checkHealth(): void {
    const { cluster, nodes, shards } = this.#latest;
    if (cluster !== this.#planned.cluster) throw new ClusterError("the plan was made for another cluster.");
    for (const [id, name] of this.#planned.nodes) {
      if (!nodes.has(id)) throw new ClusterError(`node ${quote(name)} has left the cluster.`);
    }
    for (const [name, planned] of this.#planned.shards) {
      const shard = shards.get(name);
      if (shard && inactive(shard) > inactive(planned)) {
        throw new ClusterError(`the cluster has lost health: a copy of shard ${quote(name)} is not started.`);
      }
    }
  }

  /** With `explain`, the server answers 200 even when it refuses. */
  async #tryOut(body: Reroute, moves: readonly RebalanceMove[]): Promise<void> {
    const answer = await this.#client.ask(`${REROUTE}&dry_run=true&explain=true`, body, this.#options.signal);
    const explanations = listOf(dig(answer, "explanations"), "the dry run's explanation");
    if (explanations.length !== moves.length) {
      throw new ClusterError(
        `the dry run judged ${explanations.length} of ${counted(moves.length, "move")}.`,
      );
    }
    for (const [at, explanation] of explanations.entries()) {
      const decisions = listOf(dig(explanation, "decisions"), "the dry run's decisions");
      const refusal = decisions.find((decision) => dig(decision, "decision") === "NO");
      if (!refusal) continue;
      throw new ClusterError(
        `the cluster refused ${described(moves[at])}: ${this.#client.cite(dig(refusal, "explanation"))}.`,
      );
    }
  }

  /** Without `explain`, one refusal stops every move of the wave. */
  async #send(body: Reroute, moves: readonly RebalanceMove[]): Promise<void> {
    this.#options.signal?.throwIfAborted();
    for (const [at, move] of moves.entries()) this.#running.set(move, body.commands[at].move);
    try {
      await this.#client.ask(REROUTE, body, this.#options.signal);
    } catch (error) {
      if (error instanceof ClusterError && error.status !== undefined && error.status < 500)
        this.#running.clear();
      throw error;
    }
  }

  /** Takes note of the moves that have ended, and gives one that has failed, if any. */
  #follow(): RebalanceMove | undefined {
    let failed: RebalanceMove | undefined;
    for (const [move, { index, shard, from_node, to_node }] of this.#running) {
      const name = shardName(index, shard);
      const copies = this.#latest.shards.get(name)?.copies ?? [];
      if (copies.some(({ target }) => target === to_node)) continue;
      this.#running.delete(move);
      if (copies.some(({ node, state }) => node === to_node && state !== "INITIALIZING")) {
        this.#done.push(move);
        this.#moved.set(
          name,
          this.#expected(name).map((node) => (node === from_node ? to_node : node)),
        );
      } else failed ??= move;
    }
    return failed;
  }
}

function described({ id, from, to }: RebalanceMove): string {
  return `the move of ${quote(id)} from ${quote(from)} to ${quote(to)}`;
}
