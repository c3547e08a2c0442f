import { kindOf } from "../../shared/kinds/registry.ts";
import type { Draw } from "../../shared/record/state.ts";
import { quote } from "../../shared/text.ts";
import { REGISTER_COLUMNS } from "../../verifier/check/register/file.ts";
import { viewOf } from "../../verifier/kinds/registry.ts";
import type { Cell, EntryCases, ResultCases } from "../../verifier/kinds/view.ts";
import { csvChunks } from "../../verifier/wording/csv.ts";
import { Refusal } from "../faults.ts";
import { inputOf } from "../kinds/registry.ts";
import type { Ledger } from "../ledger/ledger.ts";
import { readRegister } from "../ledger/registers/files.ts";
import type { Registered } from "../ledger/registers/format.ts";
import { linkSigner } from "./links.ts";
import { compareNumbers } from "./numbers.ts";

/** What the office sends to each person, and what it gives an auditor. All of it is private. */

export interface Receipt extends Registered {
  readonly link: string;
  /** The person's place in the problem's list, from 0. */
  readonly row: number;
}

export interface Receipts {
  readonly draw: Draw;
  /** The headings of the official's file. */
  readonly headings: readonly string[];
  readonly count: number;
  readonly entries: EntryCases;
  /** Null until the draw is made. */
  readonly results: ResultCases | null;
  /** In the order of the official's file. Each link is signed as it is reached. */
  each(): Iterable<Receipt>;
}

/** A person can check their priority only if they are told what its neutral name stands for. */
function withMeanings(cases: EntryCases, meanings: ReadonlyMap<string, string>): EntryCases {
  return {
    chance: cases.chance,
    entry(row) {
      const entry = cases.entry(row);
      const own = [...meanings].filter(([name]) =>
        entry
          .split(name)
          .slice(1)
          .some((after) => !/^\d/.test(after)),
      );
      return [entry, ...own.map(([name, meaning]) => `${name} stands for “${meaning}”.`)].join(" ");
    },
  };
}

/**
 * Whatever can be refused is refused here, before anything is written. `site` is the public site's address. With
 * `numbers`, only those people's receipts are made, as when somebody has lost theirs.
 */
export function receiptsOf(ledger: Ledger, id: string, site: string, numbers: readonly string[] = []): Receipts {
  const draw = ledger.draw(id);
  if (draw.end?.type === "cancel") {
    throw new Refusal(
      "draw-closed",
      `The draw "${id}" was cancelled, so a receipt would enter nobody in anything.`,
      "Send the receipts of the draw that replaces it.",
    );
  }
  const { headings, people, options } = readRegister(ledger, draw);
  const problem = draw.problem();
  const rows = new Map(
    kindOf(problem)
      .rows(problem)
      .map(({ name }, row) => [name, row]),
  );
  const unknown = numbers.find((number) => !rows.has(number));
  if (unknown !== undefined)
    throw new Refusal("unknown-number", `Nobody in the draw "${id}" has the number ${quote(unknown)}.`);
  const wanted = new Set(numbers);
  const chosen = wanted.size === 0 ? people : people.filter(({ name }) => wanted.has(name));
  const outcome = ledger.outcome(draw);
  const linkOf = linkSigner(ledger, draw, site);
  return {
    draw,
    headings,
    count: chosen.length,
    entries: withMeanings(viewOf(problem).entries(problem), inputOf(problem.kind).meanings?.(options) ?? new Map()),
    results: draw.end && outcome && viewOf(problem).results(problem, { seed: draw.end.seed, outcome }),
    *each() {
      for (const person of chosen) yield { ...person, link: linkOf(person), row: rows.get(person.name) as number };
    },
  };
}

const ENTRY_COLUMNS = ["number", "link"];
const RESULT_COLUMNS = ["result", "pool", "position"];

/**
 * The official's headings as a mail merge can use them. It finds a column by its heading, whatever the case, so one
 * that is empty, repeated or the same as one of Allot's gets a number after it.
 */
function distinctHeadings(headings: readonly string[]): string[] {
  const taken = new Set([...ENTRY_COLUMNS, ...RESULT_COLUMNS]);
  return headings.map((heading, at) => {
    const plain = heading || `Column ${at + 1}`;
    let name = plain;
    for (let copy = 2; taken.has(name.toLowerCase()); copy++) name = `${plain} ${copy}`;
    taken.add(name.toLowerCase());
    return name;
  });
}

/** For a mail merge: the official's own columns, then `number`, `link` and, once drawn, `result`, `pool` and `position`. */
export function receiptsCsv({ headings, results, each }: Receipts): Iterable<string> {
  function* rows(): Generator<Cell[]> {
    for (const { cells, name, link, row } of each()) {
      const fields = results?.fields(row);
      const drawn = fields ? [fields.result, fields.pool, fields.position ?? ""] : [];
      yield [...headings.map((_, at) => cells[at] ?? ""), name, link, ...drawn];
    }
  }
  return csvChunks([...distinctHeadings(headings), ...ENTRY_COLUMNS, ...(results ? RESULT_COLUMNS : [])], rows());
}

/** For an auditor: `name`, `details` and `salt`, in the order of the public list. It has none of the other columns. */
export function registerCsv(ledger: Ledger, id: string): Iterable<string> {
  const { people } = readRegister(ledger, ledger.draw(id));
  const rows = people
    .toSorted((one, other) => compareNumbers(one.name, other.name))
    .map(({ name, details, salt }) => [name, details, salt]);
  return csvChunks(REGISTER_COLUMNS, rows);
}
