import type { ComponentChildren, VNode } from "preact";
import { useCallback, useMemo } from "preact/hooks";
import { numeral } from "../../model/count.js";
import { levelPercent } from "../../show/level-words.js";
import { showAmount } from "../../show/words.js";
import { Chart, Legend } from "../charts/chart.js";
import { type Column, Listing, PAGE_ROWS } from "../parts/listing.js";
import { Name } from "../parts/name.js";
import type { Board, MachineRow, Standing } from "../worker/fleet/board.js";
import { type Query, search } from "../worker/search.js";
import { drawSkyline } from "./charts/skyline.js";
import { legendOf, limitsOf, peakOf, tonesOf } from "./levels.js";

interface Props {
  readonly board: Board;
  /** A name for each of a machine's standings. Must be memoised. */
  readonly views: readonly string[];
}

/** Each machine against its capacity or share. A fleet too large for one page of bars also gets a skyline. */
export function Machines({ title, board, views }: Props & { title: string }): VNode {
  const { machines, gauge } = board;
  const isLarge = machines.length > PAGE_ROWS;
  const rows = useMemo(() => machines.toSorted(isLarge ? notableFirst : byTier), [machines, isLarge]);
  const tag = isLarge ? rows[0].tag : undefined;
  return (
    <Listing
      class="machines"
      title={title}
      noun="machine"
      searchLabel={isLarge ? "Search machines" : undefined}
      find={useCallback(
        (query: Query) =>
          search(
            rows,
            query,
            ({ name }) => [name],
            (row) => row,
          ),
        [rows],
      )}
      columns={columnsOf(board, views)}
    >
      <div class="key">
        <p class="hint">
          Each machine's load, as a percentage of{" "}
          {gauge.hasCapacities ? "its capacity" : "an even share of all the work"}.
        </p>
        <Legend entries={{ ...legendOf(board), ...(tag && { dot: tag }) }} />
      </div>
      {isLarge && <Skylines board={board} views={views} />}
    </Listing>
  );
}

const byTier = (a: MachineRow, b: MachineRow): number => a.tier - b.tier;
const fullestFirst = (a: MachineRow, b: MachineRow): number => b.standings[0].level - a.standings[0].level;
const notableFirst = (a: MachineRow, b: MachineRow): number =>
  Number(!a.tag) - Number(!b.tag) || fullestFirst(a, b);

function Skylines({ board, views }: Props): VNode {
  const draws = useMemo(() => {
    const machines = board.machines.toSorted((a, b) => byTier(a, b) || fullestFirst(a, b));
    return views.map((_, view) => (width: number) => drawSkyline({ ...board, machines }, view, width));
  }, [board, views]);
  return (
    <div class="boards">
      {views.map((name, view) => (
        <div key={name}>
          <h4>
            {name}, {view === 0 ? "fullest first" : "in the same order"}
          </h4>
          <Chart label={`${name}: a column for each machine`} draw={draws[view]} />
        </div>
      ))}
    </div>
  );
}

function columnsOf(board: Board, views: readonly string[]): (Column<MachineRow> | false)[] {
  const { machines, tiers, gauge, unit } = board;
  const { hasCapacities } = gauge;
  const bar = barsOf(board);
  const change =
    (show: (standing: Standing) => string) =>
    ({ standings }: MachineRow) =>
      [...new Set(standings.map(show))].join(" → ");
  return [
    {
      name: "Machine",
      cell: ({ name, tag }) => (
        <span class="tagged">
          <Name text={name} /> {tag && <span class="tag">{tag}</span>}
        </span>
      ),
    },
    tiers.tiers > 1 && {
      name: "Tier",
      class: "wide",
      cell: ({ tier }) => <Name text={tiers.tierNames?.[tier - 1] ?? `${tier}`} />,
    },
    ...views.map(
      (name, view): Column<MachineRow> => ({
        name,
        class: `gauges-${views.length}`,
        cell: ({ standings }) => bar(standings[view].level),
      }),
    ),
    { name: "Load", class: "number wide", cell: change(({ load }) => showAmount(load, unit)) },
    (hasCapacities || machines.some(({ weight }) => weight !== "1")) && {
      name: hasCapacities ? "Capacity" : "Weight",
      class: "number wider",
      cell: ({ weight }) => showAmount(weight, hasCapacities ? unit : undefined),
    },
    { name: "Jobs", class: "number wider", cell: change(({ jobs }) => numeral(jobs)) },
  ];
}

function barsOf(board: Board): (level: number) => ComponentChildren {
  const [peak, toneOf, limits] = [peakOf(board), tonesOf(board), limitsOf(board)];
  const along = (level: number): string => `${(100 * level) / peak}%`;
  const figure = (level: number): string =>
    levelPercent(level, board.gauge)
      .replace(/^(just )?under /, "<")
      .replace("just over ", ">");
  // Every figure gets the room of the longest, so that the bars line up.
  const style = {
    "--figures": `${numeral(Math.round((100 * peak) / (board.gauge.whole || peak))).length + 3.2}ch`,
  };
  return (level) => (
    <span class="gauge" style={style}>
      <span class="track">
        <span class={toneOf(level)} style={{ width: along(level) }} />
        {limits.map(({ kind, value }) => (
          <i key={kind} class={kind} style={{ left: along(value * board.gauge.whole) }} />
        ))}
      </span>
      {figure(level)}
    </span>
  );
}
