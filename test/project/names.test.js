// Every name here is a lasting promise. Add one with care, and never remove one.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../support/cli.js";

const NAMES = {
  ".": {
    values: `InputError NoRoomError PolicyError audit createFleet createScheduler explainer formatRecord guarantee
      leastMigration optimum rebalance restoreFleet restoreScheduler tradeOff`,
    types: `Amount AuditResult Bound Decision Disproof ExactJob Fraction Grade GuaranteeOptions Job
      JobRecord Knowledge LeastMigrationOptions LogRecord Machine Move Optimum OptimumOptions
      PlacedJob Placement Policy PolicyName PolicyObject Proposal RestoreOptions Schedule
      Scheduler SchedulerOptions StartRecord SummaryRecord Unit
      EventRecord Fleet FleetChange FleetDecision FleetEvent FleetJob FleetMachine FleetMove FleetOptimum
      FleetOptimumOptions FleetOptions FleetPlacement FleetRecord MachineChange MachineStatus
      RebalanceLimits RebalanceMove RebalanceOptions Rebalanced StandingJob TradeOffPoint
      Cause CountedCause JobRules MachineRules ResourceChange Resources Verdict WarningOptions
      AnyEventRecord AnyFleetEvent AnyFleetRecord GroupDecision JobUpdate MachineUpdate Violation`,
  },
  "./lab": {
    values: "attack check createAdversary drawAdversary solve verifyCertificate",
    types: `Adversary AdversaryOptions AttackOptions AttackResult CertificateResult Challenge
      CheckOptions CheckResult Solution SolveOptions SolveProgress Verdict`,
  },
  "./read": {
    values: "FORMATS openEvents openJobs parseQuantity readJobs readMachines readPlacement readTimings",
    types: `EventStream FileEvent FileInfo FileJob FileResource FileStandingJob FleetReadOptions Format Groups JobStream
      MachineReadOptions Quantity ReadOptions Source TestTiming TimingReadOptions`,
  },
  "./store": {
    values: "StoreError copyFleet openFleet openStore",
    types: `EventOptions FleetLocation FleetStore FleetStoreOptions KnownRecord Store StoreOptions
      KnownGroupRecord Matched MatchOptions`,
  },
  "./systems": {
    values: "ClusterError applyOpenSearch fetchOpenSearch planKafka planOpenSearch",
    types: `Applied ApplyOptions ApplyProgress ClusterOptions ClusterPlan KafkaBroker KafkaListings KafkaPlan
      KafkaStep OpenSearchConnection OpenSearchListings OpenSearchPlan Reassignment Reroute`,
  },
  "./vitest": { values: "shardByTimings", types: "Sequencer ShardOptions" },
};

test("the package has these entry points", () => {
  const { exports } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  expect(Object.keys(exports)).toEqual([...Object.keys(NAMES), "./package.json"]);
});

test.each(Object.entries(NAMES))("%s exports exactly its listed names", async (entry, { values, types }) => {
  const listed = (names) => names.split(/\s+/).sort();
  expect(Object.keys(await import(join(ROOT, "dist", entry, "index.js"))).sort()).toEqual(listed(values));
  const text = readFileSync(join(ROOT, "dist", entry, "index.d.ts"), "utf8");
  const exported = text
    .match(/(?<=^export (type )?\{)[^}]*|(?<=^export (type|interface|declare \w+) )\w+/gm)
    .join();
  expect(exported.match(/\b(?!type\b)\w+/g).sort()).toEqual(listed(`${values} ${types}`));
});
