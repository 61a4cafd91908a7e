export { StoreError } from "./errors.js";
export { copyFleet } from "./fleet/copy.js";
export type { FleetLocation } from "./fleet/location.js";
export { type FleetStoreOptions, openFleet } from "./fleet/open.js";
export type { EventOptions, FleetStore } from "./fleet/store.js";
export type { KnownRecord } from "./fleet/turn.js";
export { openStore, type Store, type StoreOptions } from "./pair/store.js";
