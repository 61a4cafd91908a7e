import { expect, test } from "vitest";
import { Ids } from "../../src/model/ids.js";

test("renew gives the next index to a known id and to a new one, as the table grows", () => {
  const ids = new Ids();
  const latest = new Map();
  for (let index = 0; index < 1000; index++) {
    const id = `job-${(index * index) % 331}`;
    expect(ids.indexOf(id)).toBe(latest.get(id) ?? -1);
    expect(ids.renew(id)).toBe(index);
    latest.set(id, index);
  }
  for (let index = 0; index < 1000; index++) expect(ids.at(index)).toBe(`job-${(index * index) % 331}`);
  for (const [id, index] of latest) expect(ids.indexOf(id)).toBe(index);
});
