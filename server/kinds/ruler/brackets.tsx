import type { VNode } from "preact";
import { shortened, textWidth } from "../chart.tsx";
import { approximately, tenth } from "./ink.ts";
import type { Bracket, Step } from "./steps.tsx";

/** The groups over one line of the ruler: a row of brackets for each level, with the widest on top. */

export const BRACKET_HEIGHT = 24;
const TICK = 6;
/** Kept clear at a bracket's closed end, so that two neighbours do not run together. */
const INSET = 1.5;

interface BracketsProps {
  /** The stretches on this line, from left to right. */
  readonly pieces: readonly { readonly step: Step; readonly left: number; readonly right: number }[];
  readonly fontSize: number;
  /** Where a point of the running sum would stand on this line. */
  x(point: number): number;
}

/** The part of a group that lies on this line. */
interface Span {
  readonly level: number;
  readonly left: number;
  right: number;
}

export function Brackets({ pieces, fontSize, x }: BracketsProps): VNode {
  const spans = new Map<Bracket, Span>();
  for (const { step, left, right } of pieces) {
    step.brackets?.forEach((bracket, level) => {
      const span = spans.get(bracket);
      if (span) span.right = right;
      else spans.set(bracket, { level, left, right });
    });
  }
  const levels = pieces[0]?.step.brackets?.length ?? 0;
  return (
    <>
      {[...spans].map(([{ name, from, to }, { level, left, right }], at) => {
        const y = (level + 1 - levels) * BRACKET_HEIGHT - TICK;
        const [starts, ends] = [x(approximately(from)) >= left - 0.1, x(approximately(to)) <= right + 0.1];
        const inset = Math.min(INSET, (right - left) / 4);
        const [start, end] = [tenth(starts ? left + inset : left), tenth(ends ? right - inset : right)];
        const room = end - start - 6;
        return (
          <g key={at} class="bracket">
            <title>{name}</title>
            <path d={`M${start} ${starts ? `${y + TICK}V` : ""}${y}H${end}${ends ? `v${TICK}` : ""}`} />
            {room >= Math.min(textWidth(name, fontSize), 3 * fontSize) && (
              <text x={tenth(start + 3)} y={y - 4}>
                {shortened(name, room, fontSize)}
              </text>
            )}
          </g>
        );
      })}
    </>
  );
}
