import * as z from "zod/mini";
import { signatureHolds } from "../crypto/ed25519.ts";
import { taggedText } from "../crypto/hash.ts";
import { CannotCheck, Violation } from "../faults.ts";
import { DETAILS_BYTES, type Opening, SALT_BYTES, sealOf } from "../kinds/seals.ts";
import { type NoteKey, parseNoteKey } from "../log/keys.ts";
import { hex, id, name, parseShape, text } from "../shapes.ts";
import { quote } from "../text.ts";

/**
 * The link that the office signs before a draw. A notice names the announcement; a receipt also names one person in it.
 *
 *   SITE/verify.html#draw=ID&key=KEY&announcement=A[&name=NAME&details=TEXT&salt=HEX]&signature=HEX
 */

export interface Link {
  readonly draw: string;
  readonly key: NoteKey;
  /** The announcement's hash. */
  readonly announcement: string;
  /** Null in a notice. */
  readonly person: Opening | null;
}

const PERSONAL_FIELDS = ["name", "details", "salt"];
const commonSchema = z.object({ draw: id, key: text(100_000), announcement: hex(32), signature: hex(64) });
const personSchema = z.object({ name, details: text(DETAILS_BYTES), salt: hex(SALT_BYTES) });

/** The four lines that the ledger key signs. */
function signedText({ draw, announcement, person }: Link): string {
  return taggedText("notice", draw, announcement, person ? sealOf(person.salt, person.name, person.details) : "-");
}

/** Also encodes ! ' ( ) *, at which a mail program or a shell would take the link to end. */
function encoded(value: string): string {
  return encodeURIComponent(value).replace(/[!'()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`);
}

/** `site` ends in a slash. `sign` gives the ledger key's signature of a text, in hex. */
export function signLink(site: string, link: Link, sign: (text: string) => string): string {
  const { draw, key, announcement, person } = link;
  const personal = person ? `&name=${encoded(person.name)}&details=${encoded(person.details)}&salt=${person.salt}` : "";
  const fields = `draw=${draw}&key=${encoded(key.text)}&announcement=${announcement}${personal}`;
  return `${site}verify.html#${fields}&signature=${sign(signedText(link))}`;
}

function damaged(why: string): CannotCheck {
  return new CannotCheck(
    "link-damaged",
    `The link is damaged. ${why} Copy the whole link again from the message that it came in.`,
  );
}

/** The fields after the #, still percent-encoded. */
function fieldsOf(link: string): Map<string, string> {
  const start = link.indexOf("#");
  if (start < 0) throw damaged("It has no # part, which names the draw.");
  const fields = new Map<string, string>();
  for (const pair of link.slice(start + 1).split("&")) {
    if (pair === "") continue;
    const [field = "", ...value] = pair.split("=");
    if (fields.has(field)) throw damaged(`It gives ${quote(field)} twice.`);
    fields.set(field, value.join("="));
  }
  return fields;
}

/** Decodes the fields that the schema lists, and ignores the rest. A + stands for itself. */
function read<Shape extends z.core.$ZodShape>(
  schema: z.ZodMiniObject<Shape>,
  fields: ReadonlyMap<string, string>,
): z.infer<z.ZodMiniObject<Shape>> {
  const values: Record<string, string> = {};
  for (const field of Object.keys(schema.shape)) {
    const value = fields.get(field);
    try {
      if (value !== undefined) values[field] = decodeURIComponent(value);
    } catch {
      throw damaged(`Its field ${quote(field)} is not percent-encoded UTF-8.`);
    }
  }
  return parseShape(schema, values, "the link");
}

/**
 * Reads a link and checks its signature under the key that it carries, or throws CannotCheck. Anybody can sign a link
 * with a key of their own, so this does not show whose key that is.
 */
export function openLink(typed: string): Link {
  try {
    const fields = fieldsOf(typed.trim());
    const { draw, key, announcement, signature } = read(commonSchema, fields);
    const person = PERSONAL_FIELDS.some((field) => fields.has(field)) ? read(personSchema, fields) : null;
    const link = { draw, key: parseNoteKey("ledger", key), announcement, person };
    if (signatureHolds(link.key.publicKey, signedText(link), signature)) return link;
    throw damaged("Its signature does not hold, so some part of it has been changed.");
  } catch (error) {
    throw error instanceof Violation ? damaged(error.message) : error;
  }
}
