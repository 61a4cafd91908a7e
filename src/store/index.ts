export { StoreError } from "./errors.js";
export { copyFleet } from "./fleet/copy.js";
export type { Matched, MatchOptions } from "./fleet/listing.js";
export type { FleetLocation } from "./fleet/location.js";
export { type FleetStoreOptions, openFleet } from "./fleet/open.js";
export type { KnownGroupRecord, KnownRecord } from "./fleet/retries.js";
export type { EventOptions, FleetStore } from "./fleet/store.js";
export { openStore, type Store, type StoreOptions } from "./pair/store.js";
