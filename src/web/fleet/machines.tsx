import type { ComponentChildren, VNode } from "preact";
import { useCallback, useMemo, useState } from "preact/hooks";
import { numeral } from "../../model/count.js";
import { printable } from "../../model/errors.js";
import { byNumbers } from "../../model/layout.js";
import { compactPercent, levelPercent } from "../../show/level-words.js";
import { showAmount } from "../../show/words.js";
import { Chart, Legend } from "../charts/chart.js";
import { type Column, Listing, PAGE_ROWS } from "../parts/listing.js";
import { Name } from "../parts/name.js";
import type { Board, MachineRow, Standing } from "../worker/fleet/board.js";
import { type Query, search } from "../worker/search.js";
import { drawSkyline } from "./charts/skyline.js";
import { legendOf, limitsOf, peakOf, tonesOf } from "./levels.js";

interface Props {
  readonly title: string;
  readonly noun: "machine" | "zone";
  /** One for each resource, with the machines in the same order. Must be memoised. */
  readonly boards: readonly Board[];
  /** A name for each of a machine's standings. Must be memoised. */
  readonly views: readonly string[];
}

/** With more resources than this, the table shows the one that is chosen, and the skylines show them all. */
const MOST_STACKED = 3;

/** Each machine against its capacity or share. A fleet too large for one page of bars also gets skylines. */
export function Machines({ title, noun, boards, views }: Props): VNode {
  const [chosen, setChosen] = useState(0);
  const hasMany = boards.length > MOST_STACKED;
  const shown = hasMany ? [boards[chosen] ?? boards[0]] : boards;
  const { machines } = shown[0];
  const isLarge = machines.length > PAGE_ROWS;
  const order = useMemo(() => {
    const compare = isLarge ? notableFirst : byGroup;
    return [...machines.keys()].sort((a, b) => compare(machines[a], machines[b]));
  }, [machines, isLarge]);
  const hasSkylines = noun === "machine" && (isLarge || hasMany);
  const tag = hasSkylines ? machines.find(({ tag }) => tag)?.tag : undefined;
  const picker = hasMany && (
    <select
      aria-label={`Resource of each ${noun}`}
      onChange={(event) => setChosen(event.currentTarget.selectedIndex)}
    >
      {boards.map(({ name }) => (
        <option key={name}>{printable(name)}</option>
      ))}
    </select>
  );
  return (
    <Listing<number>
      class={`${noun}s`}
      title={title}
      noun={noun}
      searchLabel={isLarge ? `Search ${noun}s` : undefined}
      find={useCallback(
        (query: Query) =>
          search(
            order,
            query,
            (at) => [machines[at].name, machines[at].zone],
            (at) => at,
          ),
        [order, machines],
      )}
      tools={picker}
      columns={columnsOf(shown, views, noun, boards.length > 1)}
    >
      <div class="key">
        <p class="hint">
          Each {noun}'s load, as a percentage of {measureOf(boards)}.
        </p>
        <Legend entries={{ ...legendOf(boards), ...(tag && { dot: tag }) }} />
      </div>
      {hasSkylines &&
        boards.map((board) => (
          <Skylines key={board.name} board={board} views={views} isNamed={boards.length > 1} />
        ))}
    </Listing>
  );
}

function measureOf(boards: readonly Board[]): string {
  const limited = boards.filter(({ gauge }) => gauge.hasCapacities).length;
  if (limited === 0) return "an even share of all the work";
  return limited === boards.length ? "its capacity" : "its capacity, or of an even share where it has none";
}

const byGroup = (a: MachineRow, b: MachineRow): number =>
  a.zone === b.zone ? a.tier - b.tier : byNumbers(a.zone ?? "", b.zone ?? "");
const fullestFirst = (a: MachineRow, b: MachineRow): number => b.standings[0].level - a.standings[0].level;
const notableFirst = (a: MachineRow, b: MachineRow): number =>
  Number(!a.tag) - Number(!b.tag) || fullestFirst(a, b);

function Skylines({
  board,
  views,
  isNamed,
}: Pick<Props, "views"> & { board: Board; isNamed: boolean }): VNode {
  const draws = useMemo(() => {
    const machines = board.machines.toSorted((a, b) => byGroup(a, b) || fullestFirst(a, b));
    const height = isNamed ? 180 : 220;
    return views.map(
      (_, view) => (width: number) => drawSkyline({ ...board, machines }, view, width, height),
    );
  }, [board, views, isNamed]);
  return (
    <div class="boards">
      {views.map((view, at) => {
        const name = isNamed ? `${printable(board.name)} ${view.toLowerCase()}` : view;
        return (
          <div key={view}>
            <h4>
              {name}, {at === 0 ? "fullest first" : "in the same order"}
            </h4>
            <Chart label={`${name}: a column for each machine`} draw={draws[at]} />
          </div>
        );
      })}
    </div>
  );
}

/** A row is a machine's place in the boards. A cell has a line for each resource. */
function columnsOf(
  boards: readonly Board[],
  views: readonly string[],
  noun: Props["noun"],
  isNamed: boolean,
): (Column<number> | false)[] {
  const [{ machines, tiers }] = boards;
  const bars = boards.map(barsOf(boards));
  // A page of rows may still be that of a larger fleet.
  const column = (
    name: string,
    style: string,
    cell: (machine: MachineRow, at: number) => ComponentChildren,
  ): Column<number> => ({
    name,
    class: style,
    cell: (at) => machines[at] && cell(machines[at], at),
  });
  const stacked = (
    name: string,
    style: string,
    line: (machine: MachineRow, board: Board, index: number) => ComponentChildren,
  ): Column<number> =>
    column(name, style, (_, at) =>
      boards.map((board, index) => <div key={board.name}>{line(board.machines[at], board, index)}</div>),
    );
  const change = ({ standings }: MachineRow, show: (standing: Standing) => string): string =>
    [...new Set(standings.map(show))].join(" → ");
  const hasLimits = boards.some(({ gauge }) => gauge.hasCapacities);
  return [
    column(noun === "zone" ? "Zone" : "Machine", "", ({ name, tag }) => (
      <span class="tagged">
        <Name text={name} /> {tag && <span class="tag">{tag}</span>}
      </span>
    )),
    machines[0]?.zone !== undefined && column("Zone", "wide", ({ zone = "" }) => <Name text={zone} />),
    tiers.tiers > 1 &&
      column("Tier", "wide", ({ tier }) => <Name text={tiers.tierNames?.[tier - 1] ?? `${tier}`} />),
    isNamed && stacked("", "quiet", (_, { name }) => <Name text={name} />),
    ...views.map((name, view) =>
      stacked(name, `gauges-${views.length}`, ({ weight, standings }, _, index) =>
        weight === "0" ? <span class="quiet">has none</span> : bars[index](standings[view].level),
      ),
    ),
    stacked("Load", "number wide", (machine, { unit }) =>
      change(machine, ({ load }) => showAmount(load, unit)),
    ),
    (hasLimits || machines.some(({ weight }) => weight !== "1")) &&
      stacked(hasLimits ? "Capacity" : "Weight", "number wider", ({ weight }, { gauge, unit }) => {
        if (gauge.hasCapacities) return showAmount(weight, unit);
        return hasLimits ? "-" : showAmount(weight);
      }),
    column("Jobs", "number wider", (machine) => change(machine, ({ jobs }) => numeral(jobs))),
  ];
}

function barsOf(boards: readonly Board[]): (board: Board) => (level: number) => ComponentChildren {
  // Every figure gets the room of the longest, so that the bars line up.
  const longest = Math.max(...boards.map((board) => peakOf(board) / (board.gauge.whole || peakOf(board))));
  const style = { "--figures": `${numeral(Math.round(100 * longest)).length + 3.2}ch` };
  return (board) => {
    const [peak, toneOf, limits] = [peakOf(board), tonesOf(board), limitsOf(board)];
    const along = (level: number): string => `${(100 * level) / peak}%`;
    return (level) => (
      <span class="gauge" style={style}>
        <span class={boards.length > 1 ? "track stacked" : "track"}>
          <span class={toneOf(level)} style={{ width: along(level) }} />
          {limits.map(({ kind, value }) => (
            <i key={kind} class={kind} style={{ left: along(value * board.gauge.whole) }} />
          ))}
        </span>
        {compactPercent(levelPercent(level, board.gauge))}
      </span>
    );
  };
}
