import type { VNode } from "preact";
import { encode } from "uqr";

/** The most bytes that the largest QR code holds at the error correction levels M and L. */
const CAPACITY = { M: 2331, L: 2953 };

/** A QR code as an SVG of the class `qr`. Each run of dark modules is one rectangle. Null if no code can hold the URL. */
export function QrCode({ url, label }: { url: string; label: string }): VNode | null {
  const bytes = Buffer.byteLength(url);
  if (bytes > CAPACITY.L) return null;
  const { data, size } = encode(url, { ecc: bytes > CAPACITY.M ? "L" : "M", border: 4 });
  const runs = data.flatMap((row, y) =>
    [...row.map(Number).join("").matchAll(/1+/g)].map(({ 0: run, index: x }) => `M${x} ${y}h${run.length}v1H${x}z`),
  );
  return (
    <svg class="qr" viewBox={`0 0 ${size} ${size}`} role="img" aria-label={label} shape-rendering="crispEdges">
      <path d={runs.join("")} />
    </svg>
  );
}
