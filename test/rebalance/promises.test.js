import { describe, test } from "vitest";
import { forSeeds } from "../fleet/lives.js";
import { ONE_SIZE_PROMISES } from "./one-size-promises.js";
import { RULE_PROMISES } from "./rule-promises.js";

describe.each([
  ["with one size", ONE_SIZE_PROMISES],
  ["with rules", RULE_PROMISES],
])("%s", (_, promises) => {
  test.each(Object.entries(promises))("%s", (_, check) => forSeeds(0, 12, check));
});
