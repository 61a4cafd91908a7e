export interface Flags {
  readonly format: "table" | "csv" | "json" | "jsonl";
  readonly after?: number;
  readonly report?: string;
  readonly wait?: number;
}
