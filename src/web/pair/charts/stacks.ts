import { type Markish, plot, rect, text } from "@observablehq/plot";
import { counted } from "../../../model/count.js";
import { printable } from "../../../model/errors.js";
import type { Machine } from "../../../pair/job.js";
import { FONT_SIZE, fitted } from "../../charts/fit.js";
import { type LoadAxis, withLoadAxis } from "../../charts/load-axis.js";
import type { Block } from "../../worker/pair/blocks.js";
import { amountsOf, machineLabel, type Naming } from "../words.js";

interface Stacks {
  readonly blocks: readonly Block[];
  readonly loads: readonly string[];
  readonly naming: Naming;
  readonly axis: LoadAxis;
}

type Stacked = Block & { readonly bottom: number; readonly top: number };

export const STACK_LEGEND = {
  ordinary: "ordinary",
  restricted: "restricted",
  arrived: "just arrived",
  moved: "just moved",
};

const MACHINES: readonly Machine[] = [1, 2];
const HALF_WIDTH = 0.45;
const HEIGHT = 400;

export function drawStacks({ blocks, loads, naming, axis }: Stacks, width: number): Element {
  const show = amountsOf(naming);
  const heights = [0, 0];
  const stacked = blocks.map((block): Stacked => {
    const bottom = heights[block.machine - 1];
    heights[block.machine - 1] += block.size;
    return { ...block, bottom, top: bottom + block.size };
  });
  const name = ({ job, count }: Block): string => (job ? printable(job.id) : counted(count, "small job"));
  const title = (block: Block): string => `${name(block)}${block.job ? ` · ${show(block.job.size)}` : ""}`;
  const box = {
    x1: ({ machine }: Stacked) => machine - HALF_WIDTH,
    x2: ({ machine }: Stacked) => machine + HALF_WIDTH,
    y1: "bottom",
    y2: "top",
  };
  const outline = (role: Block["role"], strokeDasharray: string): Markish =>
    rect(
      stacked.filter((block) => block.role === role),
      { ...box, fill: "none", stroke: "var(--ink)", strokeWidth: 2, strokeDasharray },
    );
  const jobs = rect(stacked, {
    ...box,
    fill: ({ grade }: Stacked) => (grade === 1 ? "url(#stripes)" : "var(--ordinary)"),
    stroke: "var(--card)",
    title,
    ariaDescription: "jobs",
  });
  const roomy = stacked.filter(({ size }) => (size / axis.peak) * HEIGHT >= FONT_SIZE * 1.4);
  const labels = (innerWidth: number): Markish[] => {
    const room = innerWidth * HALF_WIDTH - 10;
    const foot = { x: (machine: Machine) => machine, frameAnchor: "bottom" } as const;
    return [
      text(roomy, {
        x: "machine",
        y: ({ bottom, top }: Stacked) => (bottom + top) / 2,
        text: (block: Stacked) => fitted(room > 170 ? title(block) : name(block), room),
        fill: "var(--ink)",
        // A halo, so that a limit line does not strike the label through.
        stroke: ({ grade }: Stacked) => (grade === 1 ? "var(--restricted)" : "var(--ordinary)"),
        strokeWidth: 4,
        paintOrder: "stroke",
        pointerEvents: "none",
        ariaDescription: "labels",
      }),
      text(MACHINES, {
        ...foot,
        dy: 19,
        text: MACHINES.map((at) => fitted(machineLabel(naming, at), room + 14)),
      }),
      text(MACHINES, {
        ...foot,
        dy: 36,
        text: loads.map((load) => fitted(show(load), room + 14, 600)),
        fill: "var(--ink)",
        fontWeight: 600,
      }),
    ];
  };
  const marks = [jobs, outline("moved", "4 3"), outline("arrived", "")];
  const x = { domain: [0.5, 2.5], axis: null };
  return plot(withLoadAxis(axis, { width, height: HEIGHT, marginBottom: 42, x, marks }, labels));
}
