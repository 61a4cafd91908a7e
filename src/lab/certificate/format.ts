// The lines of a certificate: all that the solver and the checker have in common.
import type { Grade } from "../../pair/job.js";

export const CERTIFICATE_VERSION = 1;

/** No certificate is written or read for a larger grid. */
export const LARGEST_GRID = 200;

/** The first line: on this grid, no policy holds a ratio below `lowerBound`. */
export interface CertificateRecord {
  readonly type: "certificate";
  readonly version: number;
  readonly knows: "capacity" | "total";
  readonly grid: number;
  readonly migration: string;
  readonly lowerBound: string;
}

/** Every other line: a position, and the job that the adversary gives there. */
export interface PositionRecord {
  readonly type: "position";
  /** The load of the grade-1 jobs. */
  readonly restricted: number;
  /** The sizes of the ordinary jobs on machines 1 and 2. */
  readonly ordinary: readonly (readonly number[])[];
  readonly size: number;
  readonly grade: Grade;
}
