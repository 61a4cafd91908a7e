import nodes from "../../../../examples/nodes.csv";
import replicas from "../../../../examples/replicas.csv";
import servers from "../../../../examples/servers.csv";
import tenants from "../../../../examples/tenants.csv";
import { longTail } from "../../parts/workbench.js";
import type { Rules } from "../../worker/fleet/draft.js";
import { BY_NAME } from "../../worker/form.js";
import type { Own } from "../../worker/own.js";

export type Example = Own["fleet"];

export const NO_RULES: Rules = { level: "", limit: "", apart: "", spread: "", needs: "" };

function example(jobs: string, machines: string, rules: Partial<Rules> = {}, atOnce = ""): Example {
  return {
    draft: {
      jobs: { text: jobs, file: undefined },
      machines: { text: machines, file: undefined },
      reading: BY_NAME,
      rules: { ...NO_RULES, ...rules },
      tiers: "",
    },
    limits: { changes: [], tolerance: "5%", budget: "", maxMoves: "", atOnce },
  };
}

/** Made-up shards, of which the older nodes hold the most. */
function shards(count: number, nodes: number): string {
  const rows = Array.from({ length: count }, (_, at) => {
    const node = 1 + Math.floor(nodes * ((at * Math.SQRT2) % 1) ** 1.25);
    return `shard-${at + 1},${Math.min(longTail(at), 900)}GB,node-${node}\n`;
  });
  return `id,size,machine\n${rows.join("")}`;
}

/** The first opens the playground. */
export const EXAMPLES: Readonly<Record<string, Example>> = {
  "Tenants, and a new server": example(tenants, servers),
  "Replicas in three zones": example(replicas, nodes, { level: "cpu", apart: "shard" }, "2"),
  "Three disks, and two new files": example(
    "id,size,machine\nfilms,900GB,a\nphotos,400GB,a\nmusic,250GB,a\nbackups,600GB,b\nmail,50GB,b\nbooks,100GB,c\nscans,200GB,\nmaps,150GB,\n",
    "name,capacity\na,2TB\nb,1TB\nc,1TB\n",
  ),
  "3,000 shards on 100 nodes": example(shards(3000, 100), ""),
};
