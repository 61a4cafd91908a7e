/** Bounds that keep time and memory finite. Each is far above real use; docs/limits.md lists them. */
export const LIMITS = {
  jobs: 20_000_000,
  machines: 100_000,
  tiers: 100,
  /** Further resources, beside size. */
  resources: 64,
  /** Of one machine, and in the needs of one job. */
  labels: 10_000,
  /** Jobs that share a value of `apart`. */
  copies: 10_000,
  migration: 10_000,
  /** Long enough for the exact text of any amount within the next two limits. */
  amountCharacters: 2_500,
  /** Amounts are below 10 to this power, so that every load has a nearest finite number. */
  amountExponent: 300,
  /** The common denominator of a schedule's amounts is at most 10 to this power. */
  denominatorExponent: 600,
} as const;
