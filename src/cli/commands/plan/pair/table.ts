import { formatAmount, parseSum } from "../../../../model/amount.js";
import { counted } from "../../../../model/count.js";
import { printable } from "../../../../model/errors.js";
import { fraction, times } from "../../../../model/fraction.js";
import type { Decision, Placement, Scheduler } from "../../../../pair/scheduler.js";
import { nearest, percent, showAmount, showRatio } from "../../../../show/words.js";
import { describeInput, type Input } from "../../../input.js";
import { bars, MOST_ROWS, placementList, shortId } from "../../../schedule-view.js";
import { print, table } from "../../../terminal.js";
import type { Output } from "./output.js";

const MOST_MOVES = 10;

/** The output for a person. Standard input is also answered as it arrives, until that would be a flood. */
export function tableOutput(scheduler: Scheduler, file: string, input: Input): Output {
  const { start, count: before } = scheduler;
  const mostAnswers = file !== "-" ? 0 : process.stdin.isTTY ? Infinity : 100;
  const tally = { jobs: 0, restricted: 0, moves: 0 };
  const ids: string[] = [];
  const moves: string[][] = [];
  let answers = "";

  function moveList(): string[] {
    if (tally.moves === 0) return [];
    const more = tally.moves - moves.length;
    const lines = table([["Moved", "Size", "To", "On arrival of"], ...moves], "lrll");
    return [
      "",
      ...lines,
      ...(more > 0 ? [`… and ${counted(more, "more move")}. --format jsonl lists them all.`] : []),
    ];
  }

  return {
    arrival({ id, grade }, decision) {
      if (tally.jobs < mostAnswers) answers += `${answer(id, decision, start.machines)}\n`;
      if (tally.jobs === mostAnswers && answers) answers += "… --format jsonl answers every arrival.\n";
      if (++tally.jobs <= MOST_ROWS) ids.push(id);
      if (grade === 1) tally.restricted++;
      tally.moves += decision.moves.length;
      for (const move of decision.moves) {
        if (moves.length === MOST_MOVES) break;
        const size = showAmount((scheduler.placementOf(move.id) as Placement).size, start.unit);
        moves.push([shortId(move.id), size, `${move.to} ${start.machines[move.to - 1]}`, shortId(id)]);
      }
    },
    take() {
      const taken = answers;
      answers = "";
      return taken;
    },
    end() {
      const added = scheduler.count - before;
      const state = `${counted(before, "job")} before this run, ${added} new, ${tally.jobs - added} given again`;
      const facts = [
        ...results(scheduler),
        ...describeInput(file, input, tally.jobs, tally.restricted),
        ...(before > 0 ? [["State", state]] : []),
      ];
      const placements = ids.map((id) => scheduler.placementOf(id) as Placement);
      return print([
        ...(mostAnswers > 0 && tally.jobs > 0 ? [""] : []),
        ...bars(scheduler.exact.loads, start, start.capacity),
        "",
        ...table(facts, "ll"),
        ...moveList(),
        ...placementList(placements, tally.jobs, start),
      ]);
    },
  };
}

function answer(id: string, { machine, moves }: Decision, machines: readonly string[]): string {
  const moved = moves.slice(0, MOST_MOVES).map((move) => `${shortId(move.id)} to ${machines[move.to - 1]}`);
  if (moves.length > moved.length) moved.push(`${moves.length - moved.length} more`);
  return printable(
    `${shortId(id)} → ${machines[machine - 1]}${moved[0] ? `, moving ${moved.join(", ")}` : ""}`,
  );
}

function results(scheduler: Scheduler): string[][] {
  const { policy, migration, capacity, total, unit } = scheduler.start;
  const { makespan, lowerBound, moved } = scheduler.exact;
  const { shortfall } = scheduler.summary();
  const show = (amount: string): string => showAmount(amount, unit);
  const promise = capacity
    ? `capacity ${show(capacity)}`
    : total
      ? `total ${show(total)}`
      : "no capacity or total";
  // Rounded up, so that "at most" stays true.
  const gap = Math.max(1, Math.ceil(1000 * (nearest(makespan) / nearest(lowerBound)) - 1000)) / 10;
  const quality = makespan === lowerBound ? "optimal" : `at most ${gap}% above the optimum`;
  const [first, second] = scheduler.loads;
  return [
    ["Makespan", `${show(makespan)}, ${quality}`],
    ["Guarantee", guaranteeInWords(scheduler)],
    ...(shortfall
      ? [["", `${show(shortfall)} of the total has not arrived; half the stated total still counts`]]
      : []),
    [
      "Moved",
      moved === "0" ? "nothing" : `${show(moved)} (${percent(nearest(moved), first + second)} of the work)`,
    ],
    ["Policy", `${policy}, migration ${migration}, ${promise}`],
  ];
}

function guaranteeInWords({ start, disproof }: Scheduler): string {
  const { guarantee, capacity, total, unit } = start;
  if (disproof) return `none: job "${shortId(disproof.id)}" disproved the ${total ? "total" : "capacity"}`;
  if (!guarantee) return "none for this policy";
  const ratio = showRatio(guarantee);
  const limit = (amount: string, share: bigint): string => {
    const reference = times(parseSum(amount, "amount"), fraction(1n, share));
    return showAmount(formatAmount(times(parseSum(guarantee, "guarantee"), reference)), unit);
  };
  if (capacity) return `at most ${limit(capacity, 1n)}, which is ${ratio} times the capacity`;
  if (total) return `at most ${limit(total, 2n)}, or ${ratio} times the optimum if that is more`;
  return `at most ${ratio} times the optimum, after every arrival`;
}
