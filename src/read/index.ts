export { FORMATS, type Format } from "./formats.js";
export { type JobStream, openJobs, readJobs } from "./open.js";
export { parseQuantity, type Quantity } from "./quantity.js";
export type { FileInfo, FileJob, ReadOptions } from "./reading.js";
export type { Source } from "./source.js";
