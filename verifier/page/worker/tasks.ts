import type { SecretFile } from "../../../shared/beacon/contributor.ts";
import { CannotCheck } from "../../../shared/faults.ts";
import type { Announcement, Card, RevealMessage } from "../../../shared/record/entries.ts";
import type { Shown } from "../../check/draws.ts";
import type { VerifyOptions } from "../../check/reader.ts";
import { prepareReveal } from "../../contribute/reveal.ts";
import { viewOf } from "../../kinds/registry.ts";
import type { NamedTable } from "../../kinds/view.ts";
import { failure, type Verification, verify } from "../../verify.ts";
import { resultCsv } from "../../wording/csv.ts";
import { explain } from "../../wording/explain.ts";
import { type Finding, find } from "../../wording/find.ts";
import { rowOfReceipt } from "../../wording/receipt.ts";
import { inZone } from "../../wording/times.ts";
import { type Checked, checkedOf } from "./checked.ts";
import { type Fields, optionsOf } from "./options.ts";
import { isListed, pickSecret } from "./review.ts";
import { chunksOf, type OnProgress, type Source } from "./source.ts";
import { drawsTable } from "./tables.ts";

/** What the page may ask of its worker. A draw may have millions of rows, so they stay here until they are wanted. */

export interface TableHead extends Omit<NamedTable, "row"> {
  readonly holds: "result" | "figures" | "draws";
}

/** What to check, and the time zone in which to word the answer. */
export interface Question {
  readonly source: Source;
  readonly fields: Fields;
  readonly zone: string;
}

/** A card whose secret is in this browser, and the announcement that the secret was revealed for. */
export interface OwnCard {
  readonly card: Card;
  readonly revealedFor: string | null;
}

export interface Prepared {
  readonly announcement: Announcement;
  readonly spent: SecretFile;
  readonly reveal: RevealMessage;
}

export interface Reviewed {
  readonly checked: Checked;
  readonly secret: SecretFile;
  /** Null if the record already holds the reveal. */
  readonly prepared: Prepared | null;
}

export interface Tasks {
  /** Those of `own` that the draw lists count as the reader's cards. `names` are their contributors'. */
  check(question: Question, own: readonly OwnCard[]): Promise<Checked & { readonly ownNames: string[] }>;
  /** Picks the draw's secret. Null if it lists none of them; throws with the reason if it must not be revealed. */
  review(question: Question, secrets: readonly SecretFile[]): Promise<Reviewed | null>;
  /** The chances of the person whose receipt was checked. */
  chance(): string;
  table(): TableHead | null;
  rows(start: number, count: number): (string | number)[][];
  find(name: string): Finding;
  csv(): Blob;
  /** The first lines, and whether there are more. */
  steps(count: number): { lines: string[]; isWhole: boolean };
  allSteps(): Blob;
}

function tableOf({ report, shown }: Verification): [TableHead["holds"], NamedTable] | null {
  if (!shown) return report.scope === "ledger" && report.draws.length > 0 ? ["draws", drawsTable(report.draws)] : null;
  const problem = shown.draw.problem();
  if (shown.outcome) return ["result", viewOf(problem).resultTable(problem, shown.outcome)];
  return ["figures", viewOf(problem).problemTable(problem)];
}

/** A contributor read the announcement before revealing for it, so its hash is something that they know. */
function withOwnCards(options: VerifyOptions, own: readonly OwnCard[], hash: string): VerifyOptions {
  return {
    ...options,
    contributors: [...(options.contributors ?? []), ...own.map(({ card }) => card)],
    announcement: options.announcement ?? (own.some(({ revealedFor }) => revealedFor === hash) ? hash : undefined),
  };
}

export function tasksOf(onProgress: OnProgress): Tasks {
  // The page asks about these only after a check has said that they are there.
  let latest: Verification;
  let table: NamedTable;
  const shown = (): Shown => latest.shown as Shown;

  function keep(verification: Verification, options: VerifyOptions, zone: string): Checked {
    latest = verification;
    return checkedOf(verification, options, (time) => inZone(time, zone));
  }

  return {
    async check({ source, fields, zone }, own) {
      try {
        const options = await optionsOf(fields);
        // A card that belongs to another draw would raise a warning, so the file is first read without them.
        const first = await verify(chunksOf(source, onProgress), options);
        const draw = first.shown?.draw;
        const listed = draw ? own.filter(({ card }) => isListed(card, draw)) : [];
        if (!draw || listed.length === 0) return { ...keep(first, options, zone), ownNames: [] };
        const fuller = withOwnCards(options, listed, draw.hash);
        const second = await verify(chunksOf(source, onProgress), fuller);
        return { ...keep(second, fuller, zone), ownNames: listed.map(({ card }) => card.name) };
      } catch (error) {
        return { ...keep(failure(new CannotCheck("unreadable", (error as Error).message)), {}, zone), ownNames: [] };
      }
    },
    async review({ source, fields, zone }, secrets) {
      const options = await optionsOf(fields);
      const picked = await pickSecret(secrets, chunksOf(source, onProgress), options);
      if (picked.secret === null && picked.verification.report.valid) return null;
      // With no secret picked the file is not valid, and `prepareReveal` says so whichever secret it is given.
      const secret = picked.secret ?? (secrets[0] as SecretFile);
      if (picked.isLogged) return { checked: keep(picked.verification, options, zone), secret, prepared: null };
      const { verification, draw, spent, reveal } = await prepareReveal(secret, chunksOf(source, onProgress), options);
      return {
        checked: keep(verification, options, zone),
        secret,
        prepared: { announcement: draw.announcement, spent, reveal },
      };
    },
    chance() {
      const problem = shown().draw.problem();
      return viewOf(problem).entries(problem).chance(rowOfReceipt(latest));
    },
    table() {
      const found = tableOf(latest);
      if (!found) return null;
      table = found[1];
      return { holds: found[0], columns: table.columns, nameColumn: table.nameColumn, length: table.length };
    },
    rows: (start, count) =>
      Array.from({ length: Math.min(count, table.length - start) }, (_, index) => table.row(start + index)),
    find(name) {
      onProgress(null);
      return find(shown(), name);
    },
    csv() {
      onProgress(null);
      return new Blob([...resultCsv(table)], { type: "text/csv" });
    },
    steps(count) {
      onProgress(null);
      const lines: string[] = [];
      for (const line of explain(shown())) {
        if (lines.length >= count && line === "") return { lines, isWhole: false };
        lines.push(line);
      }
      return { lines, isWhole: true };
    },
    allSteps() {
      onProgress(null);
      return new Blob(
        Array.from(explain(shown()), (line) => `${line}\n`),
        { type: "text/plain" },
      );
    },
  };
}
