import { expect, test } from "vitest";
import { audit, createScheduler, restoreScheduler } from "../../src/index.js";
import { seeded } from "../support/random.js";

// A log outlives changes to a policy, so a policy may inherit a schedule that it would not have made.
test.each([
  [{}, "fit"],
  [{ capacity: 400 }, "fit"],
  [{ capacity: 400 }, "paper"],
  [{ total: 800 }, "fit"],
])("with %o, %s goes on within budget from any recorded decisions", (promise, policy) => {
  const random = seeded(7);
  const jobAt = (at) => ({
    id: `j${at}`,
    size: 1 + Math.floor(random() ** 3 * 400),
    grade: random() < 0.2 ? 1 : 2,
  });
  for (const migration of [0, 0.6, 0.7, 1, 4]) {
    for (let round = 0; round < 100; round++) {
      const anywhere = (_, job) => ({ machine: random() < 0.7 ? 1 : job.grade });
      const earlier = createScheduler({ ...promise, migration, policy: anywhere });
      for (let at = 0; at < 4; at++) earlier.add(jobAt(at));
      const restored = restoreScheduler(earlier.save().replace("custom:anywhere", policy));
      for (let at = 4; at < 8; at++) restored.add(jobAt(at));
      expect(audit(restored.save())).toMatchObject({ ok: true, jobs: 8 });
    }
  }
});
