export type { Source } from "./bytes/source.js";
export { parseQuantity, type Quantity } from "./columns/quantity.js";
export { FORMATS, type Format } from "./formats.js";
export type { FileEvent, FileStandingJob } from "./jobs/fleet.js";
export type { TestTiming } from "./jobs/timings.js";
export {
  type EventStream,
  type JobStream,
  type MachineReadOptions,
  openEvents,
  openJobs,
  readJobs,
  readMachines,
  readPlacement,
  readTimings,
  type TimingReadOptions,
} from "./read.js";
export type { FileInfo, FileJob, FleetReadOptions, Groups, ReadOptions } from "./reading.js";
