import type { VNode } from "preact";
import { formatDecimal } from "../../../shared/lottery/fraction.ts";
import { counted, grouped } from "../../../shared/text.ts";
import { range } from "../../web/site/parts.tsx";
import { CHART_COLOURS, type Chart, shortened, textWidth } from "../chart.tsx";
import { BRACKET_HEIGHT, Brackets } from "./brackets.tsx";
import { approximately, tenth } from "./ink.ts";
import type { Step, StepsProps } from "./steps.tsx";

/**
 * The ruler, broken into lines as text is. A line starts and ends halfway between two marks, so that each mark has
 * room for its winner's name. Floating point only places ink here: who wins a mark is given, and exact.
 */

/** A picture cannot reflow, so there are two, and the stylesheet shows the one that fits. Lengths are in pixels. */
interface Format {
  readonly name: string;
  readonly width: number;
  readonly marks: number;
  readonly fontSize: number;
}

const FORMATS: readonly Format[] = [
  { name: "wide", width: 960, marks: 4, fontSize: 14 },
  { name: "narrow", width: 328, marks: 2, fontSize: 12 },
];

const BAND_TOP = 52;
const BAND_BOTTOM = 80;
const LABEL_GAP = 8;

/** The part of a stretch that lies on one line. */
interface Piece {
  readonly step: Step;
  readonly left: number;
  readonly right: number;
  /** Whether it is the stretch's longer part, which bears the name. */
  readonly isNamed: boolean;
}

/** The room over a line for the brackets of its groups. */
function headroom({ brackets = [] }: Step): number {
  return brackets.length * BRACKET_HEIGHT;
}

function widthOf(text: string, { fontSize }: Format): number {
  return textWidth(text, fontSize);
}

/** The pieces on each line, under the whole number of the line's first mark. */
function linesOf(steps: readonly Step[], { width, marks }: Format, isFromZero: boolean): Map<number, Piece[]> {
  const origin = isFromZero ? 0 : Math.round(approximately((steps[0] as Step).from));
  const lineAt = (point: number): number => origin + marks * Math.floor((point - origin + 0.5) / marks);
  const lines = new Map<number, Piece[]>();
  for (const step of steps) {
    const [from, to] = [approximately(step.from), approximately(step.to)];
    for (let first = lineAt(from); first <= lineAt(to); first += marks) {
      const x = (point: number): number => Math.min(width, Math.max(0, ((point - first + 0.5) * width) / marks));
      const pieces = lines.get(first) ?? [];
      pieces.push({ step, left: x(from), right: x(to), isNamed: first === lineAt((from + to) / 2) });
      lines.set(first, pieces);
    }
  }
  return lines;
}

interface Label {
  readonly name: string;
  /** The middle of its stretch, and of the label. */
  readonly middle: number;
  x: number;
  /** With the space on either side. */
  readonly width: number;
}

/** Names for below the band, slid apart in order so that no two leaders cross. The longest stretches get the room. */
function labelsBelow(pieces: readonly Piece[], format: Format): Label[] {
  const labels: Label[] = [];
  let room = format.width + LABEL_GAP;
  for (const { step, left, right } of pieces.toSorted((a, b) => b.right - b.left - (a.right - a.left))) {
    const name = shortened(step.unit.name, format.width / format.marks, format.fontSize);
    const [middle, width] = [tenth((left + right) / 2), widthOf(name, format) + LABEL_GAP];
    if (width > room) continue;
    room -= width;
    labels.push({ name, middle, x: middle, width });
  }
  labels.sort((a, b) => a.middle - b.middle);
  let edge = -LABEL_GAP / 2;
  for (const label of labels) {
    label.x = Math.max(label.x, edge + label.width / 2);
    edge = label.x + label.width / 2;
  }
  edge = format.width + LABEL_GAP / 2;
  for (const label of labels.toReversed()) {
    label.x = tenth(Math.min(label.x, edge - label.width / 2));
    edge = label.x - label.width / 2;
  }
  return labels;
}

interface MarkProps {
  readonly whole: number;
  readonly x: number;
  readonly winner?: Step;
  readonly format: Format;
  readonly isSample?: boolean;
}

function Mark({ whole, x, winner, format, isSample }: MarkProps): VNode {
  const gain = isSample ? "" : " +1";
  const number = grouped(whole);
  const half = tenth(Math.max(10, widthOf(number, format) / 2 + 5));
  return (
    <g class={winner ? "mark" : "mark idle"}>
      <path d={`M${x} 40V${BAND_BOTTOM + 4}`} />
      <rect x={tenth(x - half)} y="21" width={2 * half} height="20" rx="10" />
      <text x={x} y="35.5">
        {number}
      </text>
      {winner && (
        <text class="winner" x={x} y="15">
          {shortened(winner.unit.name, (0.9 * format.width) / format.marks - widthOf(gain, format), format.fontSize) +
            gain}
        </text>
      )}
    </g>
  );
}

interface LineProps {
  readonly first: number;
  readonly pieces: readonly Piece[];
  readonly format: Format;
  /** Whether the ruler starts on this line, with the shift from 0 to U. */
  readonly start: Step | null;
  /** Where the line stands, if it is part of one whole picture. */
  readonly y?: number;
  readonly isSample?: boolean;
}

function Line({ first, pieces, format, start, y, isSample }: LineProps): VNode {
  const { width, marks, fontSize } = format;
  const x = (point: number): number => tenth(((point - first + 0.5) * width) / marks);
  const [left, right] = [start ? x(0) : (pieces[0] as Piece).left, (pieces.at(-1) as Piece).right];
  const ticks = range(0, 10 * marks + 1)
    .map((tick) => tenth((tick * width) / marks / 10))
    .filter((tick) => left <= tick && tick <= right);
  // A winner's name stands over its mark, and any other in its stretch if it fits.
  const others = pieces.filter(({ step, isNamed }) => isNamed && step.mark === null);
  const fits = ({ step, left, right }: Piece): boolean => widthOf(step.unit.name, format) + 4 <= right - left;
  const below = labelsBelow(
    others.filter((piece) => !fits(piece)),
    format,
  );
  const shift = start && { label: `U = ${formatDecimal(start.from, 3)}`, width: x(approximately(start.from)) - left };
  const shiftFits = shift && widthOf(shift.label, format) + 8 <= shift.width;
  const above = headroom((pieces[0] as Piece).step);
  const height = above + BAND_BOTTOM + (below.length > 0 ? 44 : 24);
  const box = y === undefined ? {} : { y, width, height };
  return (
    <svg viewBox={`0 ${-above} ${width} ${height}`} {...box} font-size={fontSize} aria-hidden="true">
      <Brackets pieces={pieces} fontSize={fontSize} x={x} />
      <path class="ticks" d={ticks.map((tick) => `M${tick} ${BAND_TOP - 6}v5`).join("")} />
      {shift && (
        <>
          <rect
            class="shift"
            x={left}
            y={BAND_TOP + 0.5}
            width={tenth(shift.width)}
            height={BAND_BOTTOM - BAND_TOP - 1}
          />
          <text
            x={tenth(shiftFits ? left + shift.width / 2 : left - 6 - widthOf(shift.label, format) / 2)}
            y={BAND_BOTTOM - 9}
          >
            {shift.label}
          </text>
        </>
      )}
      {pieces.map(({ step, left, right }) => (
        <rect
          key={step.position}
          data-step={step.position + 1}
          class={step.mark === null ? "stretch" : "stretch lucky"}
          x={tenth(left)}
          y={BAND_TOP}
          width={tenth(right - left)}
          height={BAND_BOTTOM - BAND_TOP}
        >
          <title>{step.unit.name}</title>
        </rect>
      ))}
      {range(first, first + marks).map((whole) => {
        const winner = pieces.find(({ step }) => step.mark === whole)?.step;
        return (
          (winner || (start && whole === 0)) && (
            <Mark whole={whole} x={x(whole)} winner={winner} format={format} isSample={isSample} />
          )
        );
      })}
      {others.filter(fits).map(({ step, left, right }) => (
        <text key={step.position} x={tenth((left + right) / 2)} y={BAND_BOTTOM - 9}>
          {step.unit.name}
        </text>
      ))}
      {below.map(({ name, middle, x }) => (
        <g key={middle} class="aside">
          <path d={`M${middle} ${BAND_BOTTOM - 6}v9L${x} ${BAND_BOTTOM + 12}`} />
          <text x={x} y={BAND_BOTTOM + 25}>
            {name}
          </text>
        </g>
      ))}
    </svg>
  );
}

const SEAT_WORDS = {
  laid: "fractions",
  prize: "one more seat",
  noneLaid: "None of these units has a fraction left over",
  bare: ["unit has no fraction, and takes", "units have no fraction, and take"] as readonly [string, string],
  noChart: "No seat was left to chance.",
  chart: "Each unit’s fraction of a seat, laid end to end. One that covers a whole number (dark) won one more seat.",
};

const SAMPLE_WORDS: typeof SEAT_WORDS = {
  laid: "chances",
  prize: "selected",
  noneLaid: "None of these candidates was left to chance",
  bare: ["candidate was not left to chance, and takes", "candidates were not left to chance, and take"],
  noChart: "No candidate was left to chance.",
  chart: "Each candidate’s chance, laid end to end. One that covers a whole number (dark) was selected.",
};

/** The ruler for a run of steps. The table that follows it says the same in figures. */
export function Ruler({ steps, isSample }: StepsProps): VNode {
  const laid = steps.filter(({ unit }) => unit.chance.numerator > 0n);
  const words = isSample ? SAMPLE_WORDS : SEAT_WORDS;
  if (laid.length === 0) return <p>{words.noneLaid}, so there is nothing to lay out.</p>;
  const [first, last] = [laid[0] as Step, laid.at(-1) as Step];
  const start = steps[0]?.position === 0 ? first : null;
  const span = `from ${formatDecimal(first.from, 3)} to ${formatDecimal(last.to, 3)}`;
  const won = counted(laid.filter(({ mark }) => mark !== null).length, "whole number");
  const bare = steps.length - laid.length;
  return (
    <figure class="ruler">
      <figcaption>
        <span class="key lucky">Covers a whole number: {words.prize}</span> <span class="key">Covers none</span>{" "}
        <span class="hint">
          Read it like lines of text. The table below has every name.
          {headroom(first) > 0 && " A bracket spans a group, and is open where the group runs on to another line."}
          {bare > 0 && ` ${counted(bare, ...words.bare)} no room.`}
        </span>
      </figcaption>
      <div role="img" aria-label={`The ${words.laid} run ${span} and cover ${won}. The next table gives each one.`}>
        {FORMATS.map((format) => (
          <div key={format.name} class={format.name}>
            {[...linesOf(laid, format, start !== null)].map(([whole, pieces], line) => (
              <Line
                key={whole}
                first={whole}
                pieces={pieces}
                format={format}
                start={line === 0 ? start : null}
                isSample={isSample}
              />
            ))}
          </div>
        ))}
      </div>
    </figure>
  );
}

const { ink, faint, filled, empty } = CHART_COLOURS;
const WHOLE_STYLE =
  `.ruler svg{overflow:visible;text-anchor:middle;fill:${ink}}.ruler path{fill:none;stroke:${faint}}` +
  `.stretch{fill:${empty};stroke:#fff}.lucky{fill:${filled}}.shift{fill:none;stroke:${faint};stroke-dasharray:4 3}` +
  `.mark path{stroke:${ink};stroke-width:2}.mark rect{fill:#fff;stroke:${ink}}.winner{font-weight:700}` +
  `.bracket text{text-anchor:start}`;

/** The most units that one picture of the ruler holds. */
const MOST_STEPS = 5_000;

/** The ruler as one picture. */
export function rulerChart(length: number, step: (position: number) => Step, isSample = false): Chart {
  const words = isSample ? SAMPLE_WORDS : SEAT_WORDS;
  const steps = range(0, Math.min(length, MOST_STEPS)).map(step);
  const laid = steps.filter(({ unit }) => unit.chance.numerator > 0n);
  const cut = length > MOST_STEPS ? ` These are the first ${grouped(MOST_STEPS)} of ${grouped(length)}.` : "";
  if (laid.length === 0) return { caption: words.noChart + cut, height: 0, body: <g /> };
  const [format, lineHeight] = [FORMATS[0] as Format, headroom(laid[0] as Step) + BAND_BOTTOM + 44];
  const lines = [...linesOf(laid, format, true)];
  const body = (
    <g class="ruler">
      <style>{WHOLE_STYLE}</style>
      {lines.map(([whole, pieces], line) => (
        <Line
          key={whole}
          first={whole}
          pieces={pieces}
          format={format}
          start={line === 0 ? (laid[0] as Step) : null}
          y={line * lineHeight}
          isSample={isSample}
        />
      ))}
    </g>
  );
  return { caption: words.chart + cut, height: lines.length * lineHeight, body };
}
