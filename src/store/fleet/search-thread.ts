import { parentPort, workerData } from "node:worker_threads";
import { rebalance } from "../../rebalance/rebalance.js";

parentPort?.postMessage(rebalance(workerData.jobs, workerData.options));
