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
export function Machines({ title, board: given, views }: Props & { title: string }): VNode {
  const isLarge = given.machines.length > PAGE_ROWS;
  const board = useMemo(() => {
    const fullness = ({ standings }: MachineRow): number => (isLarge ? standings[0].level : 0);
    return {
      ...given,
      machines: given.machines.toSorted((a, b) => a.tier - b.tier || fullness(b) - fullness(a)),
    };
  }, [given, isLarge]);
  const tag = isLarge ? board.machines.find(({ tag }) => tag)?.tag : undefined;
  const legend = <Legend entries={{ ...legendOf(board), ...(tag && { dot: tag }) }} />;
  return (
    <Listing
      class="machines"
      title={title}
      noun="machine"
      searchLabel={isLarge ? "Search machines" : undefined}
      find={useCallback(
        (query: Query) =>
          search(
            board.machines,
            query,
            ({ name }) => [name],
            (row) => row,
          ),
        [board],
      )}
      tools={legend}
      columns={columnsOf(board, views)}
    >
      {isLarge && <Skylines board={board} views={views} />}
    </Listing>
  );
}

function Skylines({ board, views }: Props): VNode {
  const draws = useMemo(
    () => views.map((_, view) => (width: number) => drawSkyline(board, view, width)),
    [board, views],
  );
  return (
    <div class="boards">
      {views.map((name, view) => (
        <div key={name}>
          <h4>
            {name}, {view === 0 ? "fullest first" : "in the same order"}
          </h4>
          <Chart label={`${name}: the level of each machine`} draw={draws[view]} />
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
      class: "label",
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
        name: `${name} · ${hasCapacities ? "full" : "of share"}`,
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
  return (level) => (
    <span class="gauge">
      <span class="track">
        <span class={toneOf(level)} style={{ width: along(level) }} />
        {limits.map(({ kind, value }) => (
          <i key={kind} class={kind} style={{ left: along(value * board.gauge.whole) }} />
        ))}
      </span>
      {levelPercent(level, board.gauge)
        .replace(/^just under/, "<")
        .replace(/^just over/, ">")
        .replace(/^under/, "<")}
    </span>
  );
}
