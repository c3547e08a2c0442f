import { quote } from "../../shared/text.ts";
import { columnOf, type NamedRow, type Table } from "./form.ts";
import { isOnly, mayMention, mentions, wordsOf } from "./words.ts";

/** Rows of an election's returns that stand for no contestant, and so must win no seat. */

const SORTS = {
  noContestant: "counts ballots or voters, not one contestant's votes",
  valid: "counts the valid votes, not one contestant's",
  others: "seems to lump several contestants together",
};
type Sort = keyof typeof SORTS;

const mayBeOfASort = mayMention("noContestant", "valid", "others");

function sortOf(words: readonly string[]): Sort | null {
  if (isOnly(words, "noContestant", "ballot", "vote", "valid", "total")) return "noContestant";
  if (words.join(" ").startsWith("none of the")) return "noContestant";
  if (isOnly(words, "valid", "ballot", "vote", "total")) return "valid";
  return isOnly(words, "others", "ballot", "vote", "party", "identifier") ? "others" : null;
}

/**
 * Gives what a row stands for, if that is no contestant. "Blanco" is also a county, so a bare word counts only in a
 * list of parties, or of votes that are not by place. "Blank votes" counts anywhere.
 */
export function sortTest(table: Table): (row: NamedRow) => Sort | null {
  const names = table.roles.names.flatMap(({ words }) => words);
  const sizes = columnOf(table, table.form.size)?.words ?? [];
  const hasNoHeadings = names.length + sizes.length === 0;
  const isOfVotes = mentions(names, "party") || (mentions(sizes, "vote") && !mentions(names, "place"));
  const wordsIn = (name: string): string[] => wordsOf(name).filter((word) => !/^\d+$|^%$/.test(word));
  const sortIn = (name: string): Sort | null =>
    mayBeOfASort(name) || /^none of/i.test(name) ? sortOf(wordsIn(name)) : null;
  // With no headings to go by, two such rows are no coincidence.
  const hasSeveral =
    hasNoHeadings && table.entries.length < 200 && table.entries.filter(({ name }) => sortIn(name)).length > 1;
  return ({ name }) => {
    const sort = sortIn(name);
    return sort && (isOfVotes || hasSeveral || mentions(wordsIn(name), "vote", "party") || namesBallots(name))
      ? sort
      : null;
  };
}

function namesBallots(name: string): boolean {
  return wordsOf(name).some((word) => word.length > 4 && mentions([word], "ballot") && !mentions([word], "total"));
}

/** Asks about each row that is no contestant, and returns the others. */
export function withoutNonContestants(table: Table, rows: readonly NamedRow[]): NamedRow[] {
  const sortOfRow = sortTest(table);
  return rows.filter((row) => {
    const sort = row.isKept ? null : sortOfRow(row);
    if (sort === null) return true;
    const cause = `Row ${row.index + 1}, ${quote(row.name)}, ${SORTS[sort]}, but could win seats.`;
    table.findings.rowFault("not-a-contestant", row.index + 1, row.name, cause, true);
    return false;
  });
}
