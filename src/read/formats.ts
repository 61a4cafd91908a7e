/** The kinds of job file. "csv" is any delimited or aligned text. */
export const FORMATS = ["csv", "json", "jsonl", "xlsx", "junit", "swf", "sacct", "du"] as const;

export type Format = (typeof FORMATS)[number];

/** The names of files in which test splitters keep seconds. */
export const TIMINGS = /test[_-]durations|knapsack/i;
