import { formatAmount } from "../../model/amount.js";
import { checkOptionNames } from "../../model/options.js";
import type { Grade } from "../../pair/job.js";
import type { Ending, Offer, Tree } from "./constructions.js";
import { finishOf, idAt } from "./finish.js";
import { ADVERSARY_OPTIONS, type AdversaryOptions, type Strategy, strategyFor } from "./strategy.js";

const KINDS: Record<Grade, string> = { 1: "restricted", 2: "ordinary" };

/** The adversary's whole decision tree, in Graphviz's DOT language. */
export function drawAdversary(options: AdversaryOptions = {}): string {
  checkOptionNames(options, ADVERSARY_OPTIONS);
  const strategy = strategyFor(options);
  const promise = strategy.knows === "total" ? "Total 2" : "Capacity 1";
  const title = `${promise}, migration ${formatAmount(strategy.migration)}: every policy ends at a ratio of ${formatAmount(strategy.forces)} or more`;
  const lines = [`label="${title}"`, "labelloc=t", "node [shape=box]"];
  let nodes = 0;

  function draw(tree: Tree, path: readonly Offer[]): string {
    const node = `n${nodes++}`;
    if (!("branches" in tree)) {
      lines.push(`${node} [label="${describeEnding(tree, path, strategy)}", style=rounded]`);
      return node;
    }
    lines.push(`${node} [label="${idAt(path.length)}: ${formatAmount(tree.size)}, ${KINDS[tree.grade]}"]`);
    for (const { label, next } of tree.branches) {
      const child = draw(next, [...path, tree]);
      lines.push(`${node} -> ${child} [label=" ${label}"]`);
    }
    return node;
  }

  draw(strategy.tree, []);
  return `digraph adversary {\n${lines.map((line) => `  ${line};\n`).join("")}}\n`;
}

function describeEnding(ending: Ending, path: readonly Offer[], strategy: Strategy): string {
  const { heaps, optimum } = finishOf(path, ending, strategy);
  const grains = heaps.reduce((count, heap) => count + heap.grains, 0);
  return [
    ...(grains > 0
      ? [`${KINDS[ending.sandGrade]} sand, in ${grains === 1 ? "1 grain" : `${grains} grains`}`]
      : []),
    `makespan ≥ ${formatAmount(ending.makespan)}`,
    `optimum ${formatAmount(optimum)}, with ${ending.onSecond.join(" and ")} on machine 2`,
  ].join("\\n");
}
