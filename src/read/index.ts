export type { Source } from "./bytes/source.js";
export { parseQuantity, type Quantity } from "./columns/quantity.js";
export { FORMATS, type Format } from "./formats.js";
export type { FileEvent } from "./jobs/events.js";
export type { FileStandingJob } from "./jobs/placement.js";
export type { TestTiming } from "./jobs/timings.js";
export {
  type EventStream,
  type JobStream,
  openEvents,
  openJobs,
  readJobs,
  readMachines,
  readPlacement,
  readTimings,
  type TimingReadOptions,
} from "./read.js";
export type {
  FileInfo,
  FileJob,
  FileResource,
  FleetReadOptions,
  Groups,
  MachineReadOptions,
  ReadOptions,
} from "./reading.js";
