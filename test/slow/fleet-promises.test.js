import { test } from "vitest";
import { LIVE_PROMISES } from "../fleet/live-promises.js";
import { forSeeds } from "../fleet/lives.js";
import { REBALANCE_PROMISES } from "../fleet/rebalance-promises.js";

test.each(Object.entries(LIVE_PROMISES))("a live fleet: %s", (_, check) => forSeeds(100, 300, check));

test.each(Object.entries(REBALANCE_PROMISES))("rebalance: %s", (_, check) => forSeeds(100, 600, check));
