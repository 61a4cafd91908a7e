// A sequencer that makes `vitest --shard` use timings. Its types name nothing of Vitest's, which may not be installed.
import { resolve } from "node:path";
import { InputError, printable, quote } from "../model/errors.js";
import type { LayoutOptions } from "../model/layout.js";
import { checkOptionNames } from "../model/options.js";
import { readReports } from "../split/reports.js";
import { type Split, splitTests } from "../split/split.js";

export interface ShardOptions extends Partial<LayoutOptions> {
  /** For a first run: split by count if there are no timings. */
  readonly allowMissing?: boolean | undefined;
  /** Which files need a runner of the first tier: "id~integration", or several such rules. */
  readonly restrict?: string | readonly string[] | undefined;
  /** Fail, and run nothing, if there is a warning. */
  readonly strict?: boolean | undefined;
}

/** A test file. Before Vitest 2.1, it is a list that starts with the project and the path. */
type TestSpec = { readonly moduleId: string } | readonly [unknown, string, ...unknown[]];

function pathOf(spec: TestSpec): string {
  return "moduleId" in spec ? spec.moduleId : spec[1];
}

/** What Vitest takes as `sequence.sequencer`. */
export type Sequencer = new (vitest: {
  readonly config: { readonly root: string; readonly shard?: { index: number; count: number } | undefined };
  readonly state?: { getPaths?(): string[] };
}) => {
  shard<Spec extends TestSpec>(specs: Spec[]): Promise<Spec[]>;
  sort<Spec>(specs: Spec[]): Promise<Spec[]>;
};

/** `timings` are reports or folders of them, from Vitest's root. They are read only when a run is sharded. */
export function shardByTimings(timings: string | readonly string[], options: ShardOptions = {}): Sequencer {
  checkOptionNames(options, ["allowMissing", "machines", "tiers", "restrict", "strict"]);
  const places = [timings].flat();
  if (!places.every((place) => typeof place === "string" && place !== "")) {
    throw new InputError(`timings is ${quote(timings)}. Name a report or a folder, or give a list of them.`);
  }
  const { allowMissing, machines, tiers, restrict = [], strict } = options;

  async function split(list: readonly string[], root: string, index: number, count: number): Promise<Split> {
    const warnings: string[] = [];
    const reports = await readReports(
      places.map((place) => resolve(root, place)),
      { allowMissing, root, onNotice: say, onWarning: (warning) => warnings.push(warning) },
      "allowMissing: true",
    );
    const result = splitTests(list, reports, {
      root,
      machines: machines ?? count,
      tiers,
      restrict: [restrict].flat(),
    });
    const { runners, summary } = result;
    if (runners.length !== count) {
      throw new InputError(`--shard counts ${count} runners, but machines has ${runners.length}.`);
    }
    warnings.push(...result.warnings);
    if (runners[index - 1].entries.length === 0) {
      warnings.push("this runner must stay empty. Give Vitest --passWithNoTests.");
    }
    say(summary);
    for (const warning of warnings) say(`warning: ${warning}`);
    if (strict && warnings.length > 0) throw new InputError("strict stops here. Settle what is said above.");
    return result;
  }

  return class {
    #last: { list: Set<string>; split: Promise<Split> } | undefined;

    constructor(readonly vitest: ConstructorParameters<Sequencer>[0]) {}

    async shard<Spec extends TestSpec>(specs: Spec[]): Promise<Spec[]> {
      const { config, state } = this.vitest;
      const { root, shard } = config;
      if (!shard || specs.length === 0) return specs;
      // Before version 4, Vitest asks for each pool apart. The whole run is split once, so that the sums are level.
      const paths = specs.map(pathOf);
      if (!this.#last || paths.some((path) => !this.#last?.list.has(path))) {
        const list = new Set([...paths, ...(state?.getPaths?.() ?? [])]);
        this.#last = { list, split: split([...list], root, shard.index, shard.count) };
      }
      const own = new Set((await this.#last.split).runners[shard.index - 1].entries);
      return specs.filter((spec) => own.has(pathOf(spec)));
    }

    /** Within a runner, Vitest's own order stands. */
    async sort<Spec>(specs: Spec[]): Promise<Spec[]> {
      const { BaseSequencer } = await import("vitest/node");
      return (await new BaseSequencer(this.vitest as never).sort(specs as never)) as Spec[];
    }
  };
}

function say(message: string): void {
  process.stderr.write(`tierfit: ${printable(message)}\n`);
}
