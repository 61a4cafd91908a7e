import type { VNode } from "preact";
import { formatAmount } from "../../model/amount.js";
import { provedRatio } from "../../pair/policies/curve.js";
import type { Knowledge } from "../../pair/schedule.js";
import { showRatio } from "../../show/words.js";
import { Chart, Legend } from "../charts/chart.js";
import { CURVE_LEGEND, drawCurve, TOTAL_FLOOR } from "./charts/curve.js";
import { MigrationField, readMigration } from "./parts.js";

const KINDS: readonly { knows: Knowledge; name: string; note: string }[] = [
  {
    knows: "capacity",
    name: "Capacity known",
    note: "Times the capacity. No algorithm can promise less, and it nears 1 as M grows.",
  },
  {
    knows: "total",
    name: "Total known",
    note: `Times the larger of the optimum and half the total. That is the best possible up to M = 2.5. Beyond it the best is open, but no algorithm beats ${TOTAL_FLOOR.toFixed(3)}.`,
  },
  {
    knows: "nothing",
    name: "Nothing known",
    note: "Times the optimum of the jobs so far. Migration beyond 1 buys nothing more.",
  },
];

/** The guarantee as a function of the migration factor. */
export function Guarantees(props: { migration: string; onMigration: (text: string) => void }): VNode {
  const { factor } = readMigration(props.migration);
  return (
    <>
      <h1>What migration buys</h1>
      <p class="lead">On two machines, the more an arrival may move, the lower the proved worst case.</p>
      <div class="report">
        <MigrationField value={props.migration} onChange={props.onMigration} />
        <section class="card curve">
          <header>
            <h2>Guarantee by migration factor</h2>
            <Legend entries={CURVE_LEGEND} />
          </header>
          <Chart
            label="The guarantee as a function of the migration factor"
            draw={(width) => drawCurve(factor, width)}
          />
        </section>
        <dl class="figures">
          {KINDS.map(({ knows, name, note }) => (
            <div key={knows} class="card figure">
              <dt>{name}</dt>
              <dd class="value">
                {factor ? showRatio(formatAmount(provedRatio({ knows, migration: factor }))) : "–"}
              </dd>
              <dd>{note}</dd>
            </div>
          ))}
        </dl>
      </div>
    </>
  );
}
