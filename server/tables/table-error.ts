import { counted } from "../../shared/text.ts";
import { Refusal } from "../faults.ts";
import type { OptionName } from "./options.ts";

export interface Fault {
  readonly code: string;
  /** A whole sentence, which names the place and the way out. */
  readonly message: string;
  /** As a spreadsheet numbers it. */
  readonly row?: number;
}

/** One answer: give `option` this `value`, or add the value to it if it is a list. A flag's value is `true`. */
export interface Choice {
  readonly option: OptionName;
  readonly value: string | true;
  readonly label: string;
}

/** Something that only the user can decide. */
export interface Question {
  readonly text: string;
  readonly choices: readonly Choice[];
}

/** Plain data: `new TableError(error.report)` makes the error again outside a worker thread. */
export interface FaultReport {
  /** The first twenty. */
  readonly faults: readonly Fault[];
  /** How many more there are. */
  readonly more: number;
  readonly questions: readonly Question[];
}

function describe({ faults, more }: FaultReport): string {
  if (faults.length === 1 && faults[0]) return faults[0].message;
  const lines = faults.map((fault) => `- ${fault.message.replaceAll("\n", "\n  ")}`);
  if (more > 0) lines.push(`… and ${counted(more, "more fault")}.`);
  return [`The file has ${counted(faults.length + more, "fault")}:`, ...lines].join("\n");
}

/** A file that was not read. Its code is that of its first fault. */
export class TableError extends Refusal {
  readonly report: FaultReport;

  constructor(report: FaultReport) {
    super(report.faults[0]?.code ?? "bad-table", describe(report));
    this.report = report;
  }
}

/** For a fault that makes it pointless to read on. */
export function stop(code: string, message: string, question?: Question): never {
  throw new TableError({ faults: [{ code, message }], more: 0, questions: question ? [question] : [] });
}
