export { ClusterError } from "./errors.js";
export type { KafkaStep, Reassignment } from "./kafka/assignment.js";
export type { KafkaBroker } from "./kafka/brokers.js";
export { type KafkaListings, type KafkaPlan, planKafka } from "./kafka/plan.js";
export { type Applied, type ApplyOptions, type ApplyProgress, applyOpenSearch } from "./opensearch/apply.js";
export type { OpenSearchConnection } from "./opensearch/client.js";
export { fetchOpenSearch, type OpenSearchListings } from "./opensearch/listings.js";
export { type OpenSearchPlan, planOpenSearch, type Reroute } from "./opensearch/plan.js";
export type { ClusterOptions, ClusterPlan } from "./plan.js";
