import { expect, test } from "vitest";
import { createFleet, restoreFleet } from "../../src/index.js";
import { LIVE_PROMISES, RULED_PROMISES } from "../fleet/live-promises.js";
import { assertPasses, drawLife, forSeeds, logOf, recordsFor } from "../fleet/lives.js";
import { drawRuledLife } from "../fleet/ruled-lives.js";

test.each(Object.entries(LIVE_PROMISES))("a live fleet: %s", (_, check) => forSeeds(100, 200, check));

test.each(Object.entries(RULED_PROMISES))("with rules: %s", (_, check) => forSeeds(100, 30, check));

test.each([
  ["without", drawLife, 8],
  ["with", drawRuledLife, 2],
])(
  "a fleet too large to sweep on every event, %s rules, passes the audit, and decides as one restored on the way does",
  (_, draw, seeds) =>
    forSeeds(0, seeds, (random) => {
      const { options, next } = draw(random, { leastMachines: 50, mostMachines: 90 });
      const fleet = createFleet(options);
      let twin = createFleet(options);
      const records = [fleet.start];
      for (let count = 0; count < 400; count++) {
        if (random() < 0.02) twin = restoreFleet(twin.save(), { onWarning() {} });
        const event = next(fleet);
        // A rebalance has its own promises, and would take most of the time.
        if (event.event === "rebalance") continue;
        const added = recordsFor(fleet, event);
        expect(recordsFor(twin, event)).toEqual(added);
        records.push(...added);
      }
      assertPasses(logOf([...records, fleet.summary()]));
    }),
);
