// Writes docs/results.md: npm run results. What the page says about its tables is asserted here.
import assert from "node:assert";
import { writeFileSync } from "node:fs";
import { guarantee } from "tierfit";
import { attack, check, solve, verifyCertificate } from "tierfit/lab";
import { toFloat } from "../test/support/naive-game.js";

const FACTORS = ["0", "1/2", "3/5", "2/3", "7/10", "3/4", "2", "5/2", "3", "7/2", "4", "6"];
const POLICIES = ["paper", "fit"];
const FINE_GRID = 120;
const CHECKED_GRID = 12;
const EPSILON = 0.001;
const TOTAL_FLOOR = (Math.sqrt(33) - 1) / 4;

async function certifiedValue(options) {
  const { value, certificate } = await solve(options);
  assert(value !== undefined && verifyCertificate(certificate).value === value);
  return value;
}

function ratioOf({ status, ratio }) {
  assert.equal(status, "passed");
  return toFloat(ratio);
}

async function rowFor(knows, migration) {
  console.error(`known ${knows}, migration ${migration}`);
  const setting = { knows, migration };
  const curve = guarantee({ migration }).ratio;
  const lower = knows === "total" ? Math.max(curve, TOTAL_FLOOR) : curve;
  const upper = guarantee(setting).ratio;
  const fine = await certifiedValue({ ...setting, grid: FINE_GRID });
  const coarse = toFloat(await certifiedValue({ ...setting, grid: CHECKED_GRID }));
  const forced = POLICIES.map((policy) => ratioOf(attack({ ...setting, policy, epsilon: EPSILON })));
  const worst = POLICIES.map((policy) => ratioOf(check({ ...setting, policy, grid: CHECKED_GRID })));

  assert(lower - 1 / FINE_GRID <= toFloat(fine) + Number.EPSILON && toFloat(fine) <= lower, fine);
  for (const ratio of forced) assert(lower - EPSILON <= ratio && ratio <= upper);
  for (const ratio of worst) assert(coarse <= ratio && ratio <= upper);

  const decimals = (ratios) => ratios.map((ratio) => ratio.toFixed(4));
  const proved = decimals(knows === "total" ? [lower, upper] : [curve]);
  const solved = `${toFloat(fine).toFixed(4)} (${fine})`;
  return [migration, ...proved, solved, ...decimals([...forced, coarse, ...worst])];
}

async function tableFor(knows, proved) {
  const each = (command) => POLICIES.map((policy) => `\`${command}\` ${policy}`);
  const computed = [
    `\`solve\` ${FINE_GRID}`,
    ...each("attack"),
    `\`solve\` ${CHECKED_GRID}`,
    ...each("check"),
  ];
  const heading = ["M", ...proved, ...computed];
  const rows = [heading, heading.map(() => "---")];
  for (const migration of FACTORS) rows.push(await rowFor(knows, migration));
  return rows.map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

const page = `<!-- Written by scripts/results.js. Edit that, then run \`npm run results\`. -->

# Results

Use this page to see whether computation agrees with [the proved ratios](guarantees.md#the-ratios) for two machines, and
what is still open. For each migration factor M, the tables set the proved ratio beside what the lab's three tools find.
You can reproduce any cell with one command:

\`\`\`sh
tierfit solve --grid 120 --migration 3/4
\`\`\`

\`npm run results\` regenerates the whole page in a few minutes. Every ratio is computed exactly and shown to four places,
so no figure depends on the hardware.

| Column | What it is | Standing |
| --- | --- | --- |
| Curve, Lower, Upper | The best ratio over all inputs, or bounds on it where it is not known. | Proved |
| \`solve\` G | The least ratio that any policy can hold with whole sizes on grid G. See [the solver](solver.md). | Computed. That no policy does better is also verified from a certificate. |
| \`attack\` | The ratio that the paper's adversary forces on the policy, with \`--epsilon ${EPSILON}\`. See [the lab](lab.md). | Computed, on one input |
| \`check\` | The policy's worst ratio over every input of grid ${CHECKED_GRID}. | Computed, for that grid only |

On grid G, sizes are whole numbers and the capacity is G. That limits the adversary and not the policy. So the solver's
value is a lower bound for arbitrary sizes, and never an upper bound.

## A known capacity

The *curve* is the ratio that Akaria and Epstein's paper proves for a capacity, and proves to be the best possible.

${await tableFor("capacity", ["Curve"])}

The solver knows nothing of the curve, yet on grid ${FINE_GRID} each value is at most the curve and within 1/${FINE_GRID} of it.
\`attack\` brings both policies within ${EPSILON} of the curve. \`check\` finds each between the value of its grid and the curve.
Where \`check\` equals \`solve\` ${CHECKED_GRID}, no policy has a better worst case on that grid.

## A known total

The ratio is against the optimum, or half the total if that is larger. The paper gives lower bounds for this setting
and leaves the upper bound open.

| Claim | Standing |
| --- | --- |
| No policy beats max(curve, (√33 − 1)/4). | Proved. The paper proves (√33 − 1)/4 ≈ ${TOTAL_FLOOR.toFixed(4)}, and its inputs for a capacity carry over when padded with tiny ordinary jobs. |
| \`paper\` and \`fit\` hold max(curve, 5/4). | Proved, in [the guarantees](guarantees.md). |
| For every M up to 5/2, the best ratio is the curve. | Proved: the two bounds meet there. |
| Beyond 5/2, the best ratio is the lower bound. | **Open.** The solver's values agree with it, on the grids and factors below. |

${await tableFor("total", ["Lower", "Upper"])}

On grid ${FINE_GRID} each value is at most the lower bound and within 1/${FINE_GRID} of it. So beyond M = 5/2, any adversary that
improves on the lower bound at these factors needs sizes off that grid. That suggests that the lower bound is the
truth and that better policies exist, but it proves neither.
`;

writeFileSync(new URL("../docs/results.md", import.meta.url), page);
