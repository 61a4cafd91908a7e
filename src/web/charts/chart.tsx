import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";

/** A narrower chart would be all margins. It is hidden, or its window is being resized. */
const NARROWEST = 150;

type Draw = (width: number) => Node;

/** Holds a drawing, and draws it again when `draw` or the width changes. */
export function Chart({ draw, label }: { draw: Draw; label: string }): VNode {
  const holder = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(0);
  useLayoutEffect(() => {
    const element = holder.current as HTMLDivElement;
    const observer = new ResizeObserver(() => setWidth(element.clientWidth));
    observer.observe(element);
    setWidth(element.clientWidth);
    return () => observer.disconnect();
  }, []);
  useLayoutEffect(() => {
    if (width >= NARROWEST) holder.current?.replaceChildren(draw(width));
  }, [draw, width]);
  return <div class="chart" role="img" aria-label={label} ref={holder} />;
}

/** Each key is a class of `.swatch`, and each value its meaning. */
export function Legend({ entries }: { entries: Record<string, string> }): VNode {
  return (
    <ul class="legend">
      {Object.entries(entries).map(([look, meaning]) => (
        <li key={look}>
          <span class={`swatch ${look}`} />
          {meaning}
        </li>
      ))}
    </ul>
  );
}
