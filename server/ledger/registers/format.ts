import * as z from "zod/mini";
import { Violation } from "../../../shared/faults.ts";
import { sealedRowsOf } from "../../../shared/kinds/registry.ts";
import { type Opening, sealOf } from "../../../shared/kinds/seals.ts";
import type { Draw } from "../../../shared/record/state.ts";
import { id, parseShape } from "../../../shared/shapes.ts";
import { counted } from "../../../shared/text.ts";
import { Refusal } from "../../faults.ts";

/**
 * The register says who holds each public number of a draw. It is private. It is stored as JSON Lines: a header, then
 * one line for each person, in the order of the official's file.
 */

export interface Registered extends Opening {
  /** The person's row in the official's file, one cell for each heading. */
  readonly cells: readonly string[];
}

export interface Register {
  /** The headings of the official's file. */
  readonly headings: readonly string[];
  readonly people: readonly Registered[];
  /** The options that the file was read with, so that a corrected file can be read in the same way. */
  readonly options: Readonly<Record<string, unknown>>;
  /** The draw that this one is a correction of, or null. */
  readonly corrects: string | null;
}

const FORMAT = "allot/v1/register";
const texts = z.array(z.string());
const headerSchema = z.object({
  format: z.literal(FORMAT),
  problem: z.string(),
  headings: texts,
  options: z.record(z.string(), z.unknown()),
  corrects: z.nullable(id),
});
const personSchema = z.object({ name: z.string(), details: z.string(), salt: z.string(), cells: texts });

export type RegisterHeader = z.infer<typeof headerSchema>;

/** `problem` is the hash of the problem that has these people's seals. The lines have no line feeds. */
export function* registerLines({ headings, people, options, corrects }: Register, problem: string): Generator<string> {
  yield JSON.stringify({ format: FORMAT, problem, headings, options, corrects });
  for (const { name, details, salt, cells } of people) yield JSON.stringify({ name, details, salt, cells });
}

/** Null if the line is not of that shape. The parser's own words are dropped, as they would quote somebody's name. */
function parseLine<T>(schema: z.ZodMiniType<T>, line: string): T | null {
  try {
    return parseShape(schema, JSON.parse(line), "the line");
  } catch (error) {
    if (error instanceof SyntaxError || error instanceof Violation) return null;
    throw error;
  }
}

export function parseRegisterHeader(line: string): RegisterHeader | null {
  return parseLine(headerSchema, line);
}

/** Reads a register, and refuses it unless it opens each of the draw's seals exactly once. */
export function parseRegister(lines: Iterable<string>, draw: Draw): Register {
  const damaged = (why: string): Refusal =>
    new Refusal(
      "register-damaged",
      `The register of the draw "${draw.announcement.draw}" is damaged: ${why}.`,
      "Bring it back from a backup with allot restore. The public record is not affected.",
    );
  const unopened = new Map(sealedRowsOf(draw.problem()).map(({ name, seal }) => [name, seal]));
  const people: Registered[] = [];
  let header: RegisterHeader | null = null;
  for (const line of lines) {
    if (header === null) {
      header = parseRegisterHeader(line);
      if (header?.problem !== draw.announcement.problem) throw damaged("its first line is not that of this draw");
      continue;
    }
    const person = parseLine(personSchema, line);
    if (!person || unopened.get(person.name) !== sealOf(person.salt, person.name, person.details)) {
      throw damaged(`line ${people.length + 2} opens none of the draw's seals`);
    }
    unopened.delete(person.name);
    people.push(person);
  }
  if (header === null || unopened.size > 0) throw damaged(`it lacks ${counted(unopened.size, "person", "people")}`);
  return { headings: header.headings, people, options: header.options, corrects: header.corrects };
}
