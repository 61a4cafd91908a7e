import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { compare, fraction } from "../../../model/fraction.js";
import { Choice } from "../../parts/fields.js";
import { MigrationField, readMigration } from "../parts.js";
import type { Rules } from "./position.js";
import { Round } from "./round.js";

/** The sand gets finer as the factor grows, and soon has more grains than a page should draw. */
const LARGEST_FACTOR = 20n;

/** The person is the policy, against the paper's adversary. */
export function Game(): VNode {
  const [knows, setKnows] = useState<Rules["knows"]>("capacity");
  const [migration, setMigration] = useState("1");
  const rules = useMemo(() => ({ knows, migration: migration.trim() }), [knows, migration]);
  const { factor } = readMigration(migration);
  const tooLarge = factor && compare(factor, fraction(LARGEST_FACTOR)) > 0;
  return (
    <>
      <h1>Play the algorithm</h1>
      <p class="lead">
        Place each job and keep the makespan low. The paper's adversary picks the next job after seeing your
        reply, and always keeps its promise.
      </p>
      <div class="rules">
        <Choice
          label="You are promised"
          options={{ capacity: "a capacity of 1", total: "a total of 2" }}
          value={knows}
          onChange={setKnows}
        />
        <MigrationField
          value={migration}
          error={tooLarge ? `the game takes a factor of at most ${LARGEST_FACTOR}.` : undefined}
          onChange={setMigration}
        />
      </div>
      {factor && !tooLarge && <Round key={`${knows} ${rules.migration}`} rules={rules} />}
    </>
  );
}
