// Random lives of fleets whose jobs have copies, spreads, needs and further resources.
import { between } from "../support/instances.js";
import { drawLife, pick } from "./lives.js";

const RULES = ["apart", "zones", "spread", "needs", "uses", "count"];

/** As `drawLife`. Each life has some of the rules, and begins without any. */
export function drawRuledLife(random, setting = { leastMachines: 2, mostMachines: 8 }) {
  const plain = drawLife(random, setting);
  const has = Object.fromEntries(RULES.map((rule) => [rule, random() < (rule === "count" ? 0.2 : 0.65)]));
  const [zones, sets] = [between(random, 1, 4), between(random, 2, 12)];
  const sometimes = (isOn, share, field) => isOn && random() < share && field;
  const uses = () => ({ cpu: pick(random, [0, 1, 2, 5, "1/3"]), ...(random() < 0.3 && { disk: 1 }) });
  const jobRules = () => ({
    ...sometimes(has.apart, 0.8, { apart: `set${between(random, 1, sets)}` }),
    ...sometimes(has.spread, 0.7, { spread: pick(random, ["x", "y"]) }),
    ...sometimes(has.needs, 0.3, { needs: pick(random, [["ssd"], ["gpu|ssd"], ["gpu", "ssd"]]) }),
    ...sometimes(has.uses, 0.7, { uses: uses() }),
  });
  const machineRules = () => ({
    ...(has.zones && { zone: `z${between(random, 1, zones)}` }),
    ...(has.needs && { labels: ["ssd", "gpu"].filter(() => random() < 0.6) }),
    has: {
      ...(has.uses && { cpu: pick(random, [0, 4, 8, 12, 12]) }),
      ...(has.count && { count: between(random, 2, 8) }),
    },
  });
  const machines = plain.options.machines.map((machine) => ({ ...machine, ...machineRules() }));
  const plainEvents = between(random, 0, 6);

  function next(fleet) {
    const event = plain.next(fleet);
    const dice = random();
    if (event.event === "addMachine") return { ...event, ...machineRules() };
    if (fleet.number < plainEvents) return event;
    if (event.event === "add" && dice < 0.25) {
      const [rules, isAlike] = [jobRules(), random() < 0.7];
      const jobs = Array.from({ length: between(random, 1, 4) }, (_, at) => ({
        ...{ id: `${event.id}/${at}`, size: event.size, grade: event.grade, pinned: event.pinned },
        ...(isAlike ? rules : { size: between(random, 0, 9), ...jobRules() }),
        ...(has.apart && { apart: event.id }),
      }));
      return { event: "addAll", jobs };
    }
    if (event.event === "add" && dice < 0.35 && fleet.machines.length > 0) {
      const { name, capacity, weight } = pick(random, fleet.machines);
      const amount = { [capacity ? "capacity" : "weight"]: pick(random, [weight + 7, 1 + weight / 2]) };
      return { event: "updateMachine", name, ...(random() < 0.5 ? amount : machineRules()) };
    }
    if (event.event === "add" || event.event === "adopt") return { ...jobRules(), ...event };
    if (event.event === "resize" && has.uses && dice < 0.7)
      return { ...event, event: "updateJob", uses: uses() };
    if (event.event !== "rebalance") return event;
    // A rebalance takes as long as a whole life of other events.
    if (random() < 0.6) return next(fleet);
    return { ...event, atOnce: pick(random, [undefined, 1, 2]), ...(dice < 0.2 && { level: ["count"] }) };
  }
  return { options: { ...plain.options, machines, keepLimits: random() < 0.2, onWarning() {} }, next };
}
