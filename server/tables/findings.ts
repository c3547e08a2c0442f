import { grouped, quote } from "../../shared/text.ts";
import type { LeftOut } from "./reading.ts";
import { type Choice, type Fault, type Question, TableError } from "./table-error.ts";

const FAULTS_KEPT = 20;
const ROWS_KEPT = 1_000;

/** What a reading has to tell the user. Faults are gathered, so that the user hears of them all at once. */
export class Findings {
  readonly #faults: Fault[] = [];
  readonly #questions: Question[] = [];
  #more = 0;
  readonly #leftOut = new Map<string, { reason: string; count: number; rows: { row: number; text: string }[] }>();
  readonly #notices = new Map<string, { first: string; others: number }>();

  fault(fault: Fault, question?: Question): void {
    if (this.#faults.length === FAULTS_KEPT) this.#more++;
    else {
      this.#faults.push(fault);
      if (question) this.#questions.push(question);
    }
  }

  /** A row that the user must either exclude or, if it can be read at all, keep. `name` is what those options take. */
  doubt(code: string, row: number, name: string, problem: string, canKeep: boolean): void {
    const exclude: Choice = { option: "exclude", value: name, label: "Leave it out" };
    const keep: Choice = { option: "keep", value: name, label: "Keep it" };
    const wayOut = canKeep
      ? `Leave it out with --exclude ${quote(name)}, or keep it with --keep ${quote(name)}.`
      : `Correct it, or leave the row out with --exclude ${quote(name)}.`;
    const choices = canKeep ? [exclude, keep] : [exclude];
    this.fault({ code, message: `${problem} ${wayOut}`, row }, { text: problem, choices });
  }

  leaveOut(reason: string, row: number, text: string): void {
    const group = this.#leftOut.get(reason) ?? { reason, count: 0, rows: [] };
    this.#leftOut.set(reason, group);
    if (++group.count <= ROWS_KEPT) group.rows.push({ row, text });
  }

  /** Of the notices on one topic, the first is kept and the rest are counted. */
  notice(text: string, topic = text): void {
    const earlier = this.#notices.get(topic);
    if (earlier) earlier.others++;
    else this.#notices.set(topic, { first: text, others: 0 });
  }

  get hasFaults(): boolean {
    return this.#faults.length > 0;
  }

  throwIfFaults(): void {
    if (!this.hasFaults) return;
    const faults = this.#faults.toSorted((a, b) => (a.row ?? 0) - (b.row ?? 0));
    throw new TableError({ faults, more: this.#more, questions: this.#questions });
  }

  get leftOut(): LeftOut[] {
    return [...this.#leftOut.values()];
  }

  get notices(): string[] {
    return [...this.#notices.values()].map(({ first, others }) =>
      others === 0 ? first : `${first} The same goes for ${grouped(others)} more.`,
    );
  }
}
