export type { Source } from "./bytes/source.js";
export { parseQuantity, type Quantity } from "./columns/quantity.js";
export { FORMATS, type Format } from "./formats.js";
export { type JobStream, openJobs, readJobs } from "./open.js";
export type { FileInfo, FileJob, ReadOptions } from "./reading.js";
