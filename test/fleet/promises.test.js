import { describe, test } from "vitest";
import { LIVE_PROMISES, RULED_PROMISES } from "./live-promises.js";
import { forSeeds } from "./lives.js";

describe.each([
  ["a live fleet", LIVE_PROMISES, 8],
  ["a live fleet with rules", RULED_PROMISES, 4],
])("%s", (_, promises, seeds) => {
  test.each(Object.entries(promises))("%s", (_, check) => forSeeds(0, seeds, check));
});
