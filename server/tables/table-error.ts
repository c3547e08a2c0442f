import { counted } from "../../shared/text.ts";
import { Refusal } from "../faults.ts";
import { joined, type Phrase, phrase, type Words, withFlags } from "../phrase.ts";

/** One answer: give `option` this `value`, or add the value to it if it is a list. A switch's value is `true`. */
export interface Choice {
  readonly option: string;
  readonly value: string | true;
  readonly label: string;
  /** For a list that does not simply gain `value`: all that it holds after this answer. */
  readonly list?: readonly string[];
}

/** Something that only the user can decide. Its text mentions no option. */
export interface Question {
  readonly text: string;
  readonly choices: readonly Choice[];
}

/** A fault as it is reported by the code that finds it. */
export interface FoundFault {
  readonly code: string;
  /** Whole sentences, which name the place. */
  readonly cause: Words;
  /** The way out, by options or in the file. */
  readonly remedy?: Words;
  /** As a spreadsheet numbers it. */
  readonly row?: number;
  /** The option to change, or the further table to correct, if the fault is not in the main file. */
  readonly option?: string;
  /** A front end that can ask shows this in place of the cause and the remedy. */
  readonly question?: Question;
}

export interface Fault extends FoundFault {
  readonly cause: Phrase;
  readonly remedy: Phrase;
  /** The cause and the remedy, as the command line words them. */
  readonly message: string;
}

/** Plain data: `new TableError(error.report)` makes the error again outside a worker thread. */
export interface FaultReport {
  /** The first twenty. */
  readonly faults: readonly Fault[];
  /** How many more there are. */
  readonly more: number;
  /** Those of the faults. */
  readonly questions: readonly Question[];
}

function describe({ faults, more }: FaultReport): Phrase {
  const wordsOf = ({ cause, remedy }: Fault): Phrase => joined([cause, remedy]);
  if (faults.length === 1 && faults[0]) return wordsOf(faults[0]);
  const indented = (words: Phrase): Phrase =>
    words.map((part) => (typeof part === "string" ? part.replaceAll("\n", "\n  ") : part));
  const lines = faults.map((fault) => phrase`- ${indented(wordsOf(fault))}`);
  const rest = more > 0 ? `… and ${counted(more, "more fault")}.` : "";
  return joined([`The file has ${counted(faults.length + more, "fault")}:`, ...lines, rest], "\n");
}

/** A file that was not read. Its code is that of its first fault. */
export class TableError extends Refusal {
  readonly report: FaultReport;

  constructor(report: FaultReport) {
    super(report.faults[0]?.code ?? "bad-table", describe(report));
    this.report = report;
  }
}

export function tableError(found: readonly FoundFault[], more = 0): TableError {
  const questions = found.flatMap(({ question }) => question ?? []);
  const faults = found
    .toSorted((a, b) => (a.row ?? 0) - (b.row ?? 0))
    .map((fault) => {
      const [cause, remedy] = [phrase`${fault.cause}`, phrase`${fault.remedy ?? ""}`];
      return { ...fault, cause, remedy, message: withFlags(joined([cause, remedy])) };
    });
  return new TableError({ faults, more, questions });
}

/** For a fault that makes it pointless to read on. */
export function stop(code: string, cause: Words, rest: Omit<FoundFault, "code" | "cause"> = {}): never {
  throw tableError([{ code, cause, ...rest }]);
}
