import { range } from "../../web/site/parts.tsx";
import type { Account } from "../pages.ts";
import { Ruler } from "./ruler.tsx";
import { type Step, StepTable } from "./steps.tsx";

/** The drawn order as the ruler, with the same in figures below it. */
export function rulerSequence(step: (position: number) => Step, isSample = false): Account["sequence"] {
  return {
    title: "The ruler",
    isResult: false,
    show(start, end) {
      const steps = range(start, end).map(step);
      return (
        <>
          <Ruler steps={steps} isSample={isSample} />
          <StepTable steps={steps} isSample={isSample} />
        </>
      );
    },
  };
}
