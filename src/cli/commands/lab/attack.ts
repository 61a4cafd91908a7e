import type { Command } from "commander";
import type { AttackResult, Round } from "../../../lab/attack/attack.js";
import { counted } from "../../../model/count.js";
import { showRatio } from "../../../show/words.js";
import {
  formatOption,
  knowsOption,
  migrationOption,
  policyOption,
  withExamples,
} from "../../flags/options.js";
import { print, printJson, table, write } from "../../output/terminal.js";
import { describeJudgement, exitCodeOf, ratioOption } from "./judgement.js";

interface Flags {
  readonly policy?: string;
  readonly migration?: string;
  readonly knows: "capacity" | "total";
  readonly epsilon?: string;
  readonly ratio?: string;
  readonly format: string;
}

export function defineAttack(program: Command): void {
  const command = program
    .command("attack")
    .description("play the paper's adversary against a policy")
    .addOption(policyOption())
    .addOption(migrationOption())
    .addOption(knowsOption("capacity", "total"))
    .option("--epsilon <E>", "how near the paper's lower bound to get (default: 0.001)")
    .addOption(ratioOption())
    .addOption(formatOption("table", "json", "dot"))
    .action(run);
  withExamples(
    command,
    "tierfit attack --policy paper --migration 3",
    "tierfit attack --policy ./mine.mjs --knows total",
    "tierfit attack --migration 3 --format dot | dot -Tsvg > tree.svg",
  );
}

async function run({ policy, ratio, format, ...setting }: Flags): Promise<void> {
  if (format === "dot") {
    const { drawAdversary } = await import("../../../lab/attack/draw.js");
    return write(drawAdversary(setting));
  }
  const { attack } = await import("../../../lab/attack/attack.js");
  const { loadPolicy } = await import("../../flags/policy.js");
  const result = attack({ ...setting, ratio, policy: await loadPolicy(policy) });
  process.exitCode = exitCodeOf(result);
  await (format === "json" ? printJson(result) : print(describe(result)));
}

function describe(result: AttackResult): string[] {
  const promise = result.knows === "total" ? "total 2" : "capacity 1";
  const opening = [
    `The adversary against ${result.policy}, with ${promise} and migration ${result.migration}.`,
    "",
    ...describeRounds(result.rounds),
  ];
  if (result.status === "illegal") {
    const { id, size, grade } = result.input[result.rounds.length];
    return [...opening, `${id}: size ${size}, grade ${grade}`, "", describeJudgement(result)];
  }
  const bound = result.bound.includes("sqrt") ? `${result.bound}, about 1.18614` : showRatio(result.bound);
  const rows = [
    ["Makespan", result.makespan],
    ["Optimum", `${result.optimum}, with ${jobsOn(1, result)} and ${jobsOn(2, result)}`],
    ["Ratio", showRatio(result.ratio)],
    ["Forced", `${showRatio(result.forces)} or more on every policy; the paper's lower bound is ${bound}`],
  ];
  return [...opening, result.why, "", ...table(rows, "ll"), "", describeJudgement(result)];
}

/** Each job with its reason above it. The sand, which may be thousands of grains, gets one line. */
function describeRounds(rounds: readonly Round[]): string[] {
  const lines = rounds
    .filter(({ sand }) => !sand)
    .flatMap(({ id, size, grade, why, machine, moves, loads }) => {
      const reply = [`to machine ${machine}`, ...moves.map((move) => `${move.id} moves to ${move.to}`)];
      return [
        why,
        `  ${id}: size ${size}, grade ${grade} -> ${reply.join(", ")}; loads ${loads.join(" and ")}`,
      ];
    });
  const grains = rounds.filter(({ sand }) => sand);
  const last = grains.at(-1);
  if (!last) return lines;
  const sizes = [...new Set(grains.map(({ size }) => size))].join(" or ");
  const sand = `${counted(grains.length, "grain")} of size ${sizes}, grade ${last.grade}`;
  return [...lines, last.why, `  ${sand} -> loads ${last.loads.join(" and ")}`];
}

function jobsOn(machine: number, { witness, rounds }: Extract<AttackResult, { witness: unknown }>): string {
  const own = rounds.filter((_, at) => witness[at].machine === machine);
  const names = own.filter(({ sand }) => !sand).map(({ id }) => id);
  if (names.length < own.length) names.push(counted(own.length - names.length, "grain"));
  return `${names.join(" + ")} on machine ${machine}`;
}
