import type { Choice } from "../choice.js";

/**
 * What one kind of knowledge says about one arrival. The loads add up to a known sum, so an outcome is fully
 * described by the load that machine 2 ends with.
 */
export interface Guard {
  /** Twice the load that machine 2 should have. Doubled, so that half of an odd sum is exact. */
  readonly twiceAim: bigint;
  /** Every makespan up to this is as good as any other. There is none without a promise. */
  readonly allowance: bigint | undefined;
  /** With no promise, the makespan up to which nothing optional moves. There is none at a tolerance of 0. */
  readonly tolerated?: bigint | undefined;
  /** A choice that keeps the guarantee. It need not pass `isSafe`, which may know less than its proof does. */
  readonly fallback: Choice;
  /** Whether the guarantee can be kept for good from this load. */
  isSafe(load2: bigint): boolean;
}
