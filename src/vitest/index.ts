// A sequencer that makes `vitest --shard` use timings. Its types name nothing of Vitest's, which may not be installed.
import { resolve } from "node:path";
import { InputError, printable, quote } from "../model/errors.js";
import type { LayoutOptions } from "../model/layout.js";
import { checkOptionNames } from "../model/options.js";
import { readReports } from "../split/reports.js";
import { splitTests } from "../split/split.js";

export interface ShardOptions extends Partial<LayoutOptions> {
  /** For a first run: split by count if there are no timings. */
  readonly allowMissing?: boolean | undefined;
  /** Which files need a runner of the first tier: "id~integration", or several such rules. */
  readonly restrict?: string | readonly string[] | undefined;
}

/** What Vitest takes as `sequence.sequencer`. */
export type Sequencer = new (vitest: {
  readonly config: { readonly root: string; readonly shard?: { index: number; count: number } | undefined };
}) => {
  shard<Spec extends { readonly moduleId: string }>(specs: Spec[]): Promise<Spec[]>;
  sort<Spec>(specs: Spec[]): Promise<Spec[]>;
};

/** `timings` are reports or folders of them, from Vitest's root. They are read only when a run is sharded. */
export function shardByTimings(timings: string | readonly string[], options: ShardOptions = {}): Sequencer {
  checkOptionNames(options, ["allowMissing", "machines", "tiers", "restrict"]);
  const places = [timings].flat();
  if (!places.every((place) => typeof place === "string" && place !== "")) {
    throw new InputError(`timings is ${quote(timings)}. Name a report or a folder, or give a list of them.`);
  }
  const { allowMissing, machines, tiers, restrict = [] } = options;

  return class {
    constructor(readonly vitest: ConstructorParameters<Sequencer>[0]) {}

    async shard<Spec extends { readonly moduleId: string }>(specs: Spec[]): Promise<Spec[]> {
      const { root, shard } = this.vitest.config;
      if (!shard || specs.length === 0) return specs;
      const paths = places.map((place) => resolve(root, place));
      const reports = await readReports(paths, { allowMissing, onNotice }, "allowMissing: true");
      const { runners, notices } = splitTests(
        specs.map(({ moduleId }) => moduleId),
        reports,
        { root, machines: machines ?? shard.count, tiers, restrict: [restrict].flat() },
      );
      if (runners.length !== shard.count) {
        throw new InputError(`--shard counts ${shard.count} runners, but machines has ${runners.length}.`);
      }
      for (const notice of notices) onNotice(notice);
      const own = new Set(runners[shard.index - 1].files.flatMap(({ spellings }) => spellings));
      if (own.size === 0) onNotice("warning: this runner must stay empty. Give Vitest --passWithNoTests.");
      return specs.filter(({ moduleId }) => own.has(moduleId));
    }

    /** Within a runner, Vitest's own order stands. */
    async sort<Spec>(specs: Spec[]): Promise<Spec[]> {
      const { BaseSequencer } = await import("vitest/node");
      return (await new BaseSequencer(this.vitest as never).sort(specs as never)) as Spec[];
    }
  };
}

function onNotice(message: string): void {
  process.stderr.write(`tierfit: ${printable(message)}\n`);
}
