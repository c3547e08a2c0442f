import type { VNode } from "preact";
import { encode } from "uqr";

/** A QR code as an SVG of the class `qr`. Each run of dark modules is one rectangle. */
export function QrCode({ url, label }: { url: string; label: string }): VNode {
  const { data, size } = encode(url, { ecc: "M", border: 4 });
  const runs = data.flatMap((row, y) =>
    [...row.map(Number).join("").matchAll(/1+/g)].map(({ 0: run, index: x }) => `M${x} ${y}h${run.length}v1H${x}z`),
  );
  return (
    <svg class="qr" viewBox={`0 0 ${size} ${size}`} role="img" aria-label={label} shape-rendering="crispEdges">
      <path d={runs.join("")} />
    </svg>
  );
}
