import { isObject } from "../../../shared/shapes.ts";
import { quote } from "../../../shared/text.ts";
import { decodeSmallFile } from "../../../verifier/files/read.ts";
import { Refusal } from "../../faults.ts";
import { failureOf } from "../http-error.ts";
import { type Form, fieldOf } from "./form.ts";
import type { Errors } from "./parts.tsx";
import { inLabels } from "./words.ts";

/** Cards and reveals, which reach the official as files or in the text of an email. */

/** A JSON object with no other inside it, as each of those is. The bound keeps the search linear. */
const FLAT_OBJECT = /\{\s*"(?:[^"\\]|\\.)*"(?:[^{}"]|"(?:[^"\\]|\\.)*"){0,400}\}/g;

const SECRET_FILE = /allot\/v1\/secret|"privateKey"/;

function objectsIn(text: string, noun: string): unknown[] {
  if (SECRET_FILE.test(text)) {
    throw new Refusal(
      "secret-file",
      `This is a contributor's secret file, not a ${noun}, and nobody else should have it. It was not kept. Delete your copy, and tell them. Unless the draw is announced already, they should make a new secret and send only its card.`,
    );
  }
  try {
    // Mail programs break long lines and put in spaces that do not break.
    const found = text
      .replace(/\r?\n/g, "")
      .replaceAll("\u00a0", " ")
      .match(FLAT_OBJECT)
      ?.map((each) => JSON.parse(each));
    if (found?.every(isObject)) return found;
  } catch {
    // The parser's own words quote the text, which may be a secret.
  }
  throw new Refusal("not-json", `There is no whole ${noun} in it. A ${noun} starts with { and ends with }.`);
}

export interface Taken {
  /** For the fields `pasted` and `files`. */
  readonly errors: Errors;
  /** What to put back in the text box. */
  readonly pasted: string;
}

/** Hands `take` each object in a form's `pasted` and `files`. One that is refused does not hold up the others. */
export async function takeEach(form: Form, noun: string, take: (value: unknown) => unknown): Promise<Taken> {
  const errors: Errors = {};
  async function takeFrom(field: string, source: string, text: () => string): Promise<void> {
    const complain = (error: unknown): void => {
      errors[field] = [errors[field], source + inLabels(failureOf(error).words)].filter(Boolean).join("\n");
    };
    try {
      for (const value of objectsIn(text(), noun)) await Promise.resolve(value).then(take).catch(complain);
    } catch (error) {
      complain(error);
    }
  }

  const pasted = fieldOf(form, "pasted");
  if (pasted.trim() !== "") await takeFrom("pasted", "", () => pasted);
  for (const { name, bytes } of form.smallFiles) {
    await takeFrom("files", `${quote(name)}: `, () => (bytes && decodeSmallFile(bytes)) ?? "");
  }
  return { errors, pasted: errors.pasted && !SECRET_FILE.test(pasted) ? pasted : "" };
}
