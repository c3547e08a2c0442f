import type { VNode } from "preact";
import stringWidth from "string-width";
import { counted } from "../../shared/text.ts";

/** Pictures that stand alone, with no stylesheet. Floating point only places ink here. Lengths are in pixels. */

export const CHART_WIDTH = 960;
export const CHART_COLOURS = { ink: "#1b1f24", faint: "#57606a", filled: "#1a6b54", empty: "#d9dee3" };

export interface Chart {
  /** What the picture shows, in a line. */
  readonly caption: string;
  readonly height: number;
  /** SVG elements, from (0, 0) to (CHART_WIDTH, height). */
  readonly body: VNode;
}

/** A generous letter's width, as a share of the font size. The reader's font is not known. */
const LETTER = 0.58;
const letters = new Intl.Segmenter("en");

export function textWidth(text: string, fontSize: number): number {
  const broad = text.match(/[MWmw@%]/g)?.length ?? 0;
  return (stringWidth(text) + 0.75 * broad) * fontSize * LETTER;
}

/** As much of the text as fits in `room`. */
export function shortened(text: string, room: number, fontSize: number): string {
  if (textWidth(text, fontSize) <= room) return text;
  let kept = "";
  for (const { segment } of letters.segment(text)) {
    if (textWidth(`${kept}${segment}…`, fontSize) > room) break;
    kept += segment;
  }
  return `${kept.trimEnd()}…`;
}

/** A bar of length `whole`, of which `filled` is dark. All bars of a chart have one scale. */
export interface Bar {
  readonly label: string;
  readonly filled: number;
  readonly whole: number;
  /** The figures, in words, beside the bar. */
  readonly text: string;
}

/** A chart with more bars than this shows the first, and says how many it leaves out. */
export const MOST_BARS = 1_000;
const [FONT, LINE, TEXT_ROOM] = [15, 30, 250];

export function barChart(caption: string, bars: readonly Bar[], count = bars.length): Chart {
  const shown = bars.slice(0, MOST_BARS);
  const left = Math.round(Math.min(280, Math.max(0, ...shown.map(({ label }) => textWidth(label, FONT))))) + 12;
  const longest = Math.max(...shown.map(({ filled, whole }) => Math.max(filled, whole))) || 1;
  const length = (value: number): number => Math.round((value / longest) * (CHART_WIDTH - left - TEXT_ROOM));
  const hidden = count - shown.length;
  const body = (
    <g font-size={FONT} fill={CHART_COLOURS.ink}>
      {shown.map(({ label, filled, whole, text }, at) => (
        <g key={at} transform={`translate(0 ${at * LINE})`}>
          <text x={left - 10} y="19" text-anchor="end">
            {shortened(label, 280, FONT)}
          </text>
          <rect x={left} y="4" width={length(whole)} height="20" fill={CHART_COLOURS.empty} />
          <rect x={left} y="4" width={length(filled)} height="20" fill={CHART_COLOURS.filled} />
          <text x={left + length(Math.max(filled, whole)) + 8} y="19">
            {text}
          </text>
        </g>
      ))}
      {hidden > 0 && (
        <text x={left} y={shown.length * LINE + 19} fill={CHART_COLOURS.faint}>
          {`… and ${counted(hidden, "more row")}, which the draw’s page lists.`}
        </text>
      )}
    </g>
  );
  return { caption, height: (shown.length + (hidden > 0 ? 1 : 0)) * LINE, body };
}
