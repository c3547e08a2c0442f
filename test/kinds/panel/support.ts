import { readProblem } from "../../../server/kinds/read-problem.ts";
import { memberTickets, totalTickets } from "../../../shared/kinds/panel/draw.ts";

export const sheet = (...rows: string[]) => `${rows.join("\n")}\n`;

/** `tables` holds the further files' contents, by option. */
export function read(people: string | Buffer, options: object, tables: Record<string, string | Buffer> = {}) {
  const files = Object.entries(tables).map(([option, text]) => [
    option,
    { name: `${option}.csv`, bytes: Buffer.from(text) },
  ]);
  return readProblem(Buffer.from(people), options, { tables: Object.fromEntries(files) });
}

export function chances(problem): number[] {
  const total = totalTickets(problem.panels);
  return memberTickets(problem).map((tickets) => tickets / total);
}

/**
 * A question in short. Each person is a letter for each category, and then perhaps a household's digit: "ax1". Each
 * category maps its letters to a minimum and a maximum.
 */
export function question(size: number, people: string, ...categories: Record<string, [number, number]>[]) {
  return {
    categories: categories.map((quotas, at) => ({
      name: `c${at}`,
      values: Object.entries(quotas).map(([name, [minimum, maximum]]) => ({ maximum, minimum, name })),
    })),
    members: people.split(" ").map((person, at) => ({
      household: Number(person.slice(categories.length)) || null,
      name: `V-${at}`,
      seal: null,
      values: [...person.slice(0, categories.length)],
    })),
    size,
  };
}

export const listing = (asked, ...panels: [members: number[], tickets: number][]) => ({
  ...asked,
  kind: "panel",
  panels: panels.map(([members, tickets]) => ({ members, tickets })),
  rule: "listed",
});
