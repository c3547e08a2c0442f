import { grouped, quote } from "../../shared/text.ts";
import { joined, type Phrase, phrase, setting, type Words, withFlags } from "../phrase.ts";
import type { LeftOut, Note } from "./reading.ts";
import { type Choice, type FoundFault, tableError } from "./table-error.ts";

const FAULTS_KEPT = 20;
const ROWS_KEPT = 1_000;

/** A file other than the main one: the option that gives it, and its name. */
export interface FurtherFile {
  readonly option: string;
  readonly name: string;
}

/** Ways out of a row's fault that are likelier to be right than leaving the row out. */
export interface OtherWays {
  readonly advice?: Words;
  readonly others?: readonly Choice[];
}

interface Gathered {
  readonly faults: FoundFault[];
  more: number;
  readonly leftOut: Map<
    string,
    { reason: string; words: Phrase; count: number; rows: { row: number; text: string }[] }
  >;
  readonly notes: Map<string, { first: Note; others: number }>;
}

/** What a reading has to tell the user. Faults are gathered, so that the user hears of them all at once. */
export class Findings {
  #gathered: Gathered = { faults: [], more: 0, leftOut: new Map(), notes: new Map() };
  /** The rows that the user is asked about already. */
  readonly #asked = new Set<number>();
  #file: FurtherFile | null = null;

  /** The same findings, to which whatever is added names the file that it is about. */
  about(file: FurtherFile): Findings {
    const findings = new Findings();
    findings.#gathered = this.#gathered;
    findings.#file = file;
    return findings;
  }

  #placed(words: Words): Words {
    return this.#file ? phrase`In ${quote(this.#file.name)}: ${words}` : words;
  }

  fault(fault: FoundFault): void {
    if (this.#gathered.faults.length === FAULTS_KEPT) this.#gathered.more++;
    else if (!this.#file) this.#gathered.faults.push(fault);
    else this.#gathered.faults.push({ option: this.#file.option, ...fault, cause: this.#placed(fault.cause) });
  }

  /** A row that the user must either exclude or, if it can be read at all, keep. `name` is what those options take. */
  rowFault(
    code: string,
    row: number,
    name: string,
    cause: string,
    canKeep: boolean,
    { advice = "", others = [] }: OtherWays = {},
  ): void {
    if (this.#file) {
      this.fault({ code, cause, remedy: joined([advice, "Correct the row, or remove it."]), row });
      return;
    }
    if (canKeep && this.#asked.has(row)) return;
    this.#asked.add(row);
    const [exclude, keep] = [setting("exclude", quote(name)), setting("keep", quote(name))];
    const remedy = canKeep
      ? phrase`Leave it out with ${exclude}, or keep it with ${keep}.`
      : phrase`Correct it, or leave the row out with ${exclude}.`;
    const choices: Choice[] = [{ option: "exclude", value: name, label: "Leave it out" }];
    if (canKeep) choices.push({ option: "keep", value: name, label: "Keep it" });
    this.fault({
      code,
      cause,
      remedy: joined([advice, remedy]),
      row,
      question: { text: cause, choices: [...others, ...choices] },
    });
  }

  /** `why` finishes the words "Left out, …". */
  leaveOut(why: Words, row: number, text: string): void {
    const words = this.#file ? phrase`${why} in ${quote(this.#file.name)}` : why;
    const reason = withFlags(words);
    const group = this.#gathered.leftOut.get(reason) ?? { reason, words: phrase`${words}`, count: 0, rows: [] };
    this.#gathered.leftOut.set(reason, group);
    if (++group.count <= ROWS_KEPT) group.rows.push({ row, text });
  }

  /** Of the notes on one topic, the first is kept and the rest are counted. */
  notice(code: string, words: Words, topic = withFlags(words)): void {
    this.#note(`${code} ${topic}`, () => ({ code, words: phrase`${this.#placed(words)}`, isWarning: false }));
  }

  /** A note that the draw may have somebody too many or too few. */
  warn(code: string, words: Words, topic = withFlags(words)): void {
    this.#note(`${code} ${topic}`, () => ({ code, words: phrase`${this.#placed(words)}`, isWarning: true }));
  }

  /** The same, where a setting would act on it: typed, as `remedy` says, or as one of the `choices`. */
  offer(code: string, fact: string, remedy: Words, choices: readonly Choice[], topic = fact): void {
    this.#note(`${code} ${topic}`, () => ({ code, words: joined([fact, remedy]), isWarning: true, choices, fact }));
  }

  #note(topic: string, make: () => Note): void {
    const key = `${this.#file?.option ?? ""} ${topic}`;
    const earlier = this.#gathered.notes.get(key);
    if (earlier) earlier.others++;
    else this.#gathered.notes.set(key, { first: make(), others: 0 });
  }

  get faults(): readonly FoundFault[] {
    return this.#gathered.faults;
  }

  get hasFaults(): boolean {
    return this.#gathered.faults.length > 0;
  }

  throwIfFaults(): void {
    if (this.hasFaults) throw tableError(this.#gathered.faults, this.#gathered.more);
  }

  get leftOut(): LeftOut[] {
    return [...this.#gathered.leftOut.values()];
  }

  get notes(): Note[] {
    return [...this.#gathered.notes.values()].map(({ first, others }) => {
      if (others === 0) return first;
      const rest = `The same goes for ${grouped(others)} more.`;
      return { ...first, words: joined([first.words, rest]), ...(first.fact && { fact: `${first.fact} ${rest}` }) };
    });
  }
}
