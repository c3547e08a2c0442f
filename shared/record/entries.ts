import * as z from "zod/mini";
import { Violation } from "../faults.ts";
import { hex, id, isObject, list, name, parseShape, text, time, whole } from "../shapes.ts";
import { quote } from "../text.ts";

/** The shapes of the four entries (protocol §5). `rules.ts` says when each may be logged. */

export const PROTOCOL = "allot/v1";
export const MAX_CONTRIBUTORS = 64;
/** An entry's length must fit the two bytes that a tlog-tiles bundle gives it. */
const MAX_ENTRY_BYTES = 65_535;

export const cardSchema = z.strictObject({ commitment: hex(32), key: hex(32), name });
export const titleSchema = text(500);
export const reasonSchema = text(2_000);

export const announcementSchema = z.strictObject({
  contributors: list(cardSchema, 0, MAX_CONTRIBUTORS),
  deadline: time,
  drand: z.nullable(z.strictObject({ genesisTime: whole(), period: whole(1), publicKey: hex(96), round: whole(1) })),
  draw: id,
  origin: text(MAX_ENTRY_BYTES),
  problem: hex(32),
  protocol: z.literal(PROTOCOL),
  replaces: z.nullable(id),
  time,
  title: titleSchema,
  type: z.literal("announce"),
});

/** A reveal as its contributor sends it. The ledger adds the time. */
export const revealMessageSchema = z.strictObject({ draw: id, key: hex(32), secret: hex(32), signature: hex(64) });

const revealSchema = z.strictObject({ ...revealMessageSchema.shape, time, type: z.literal("reveal") });

const resultSchema = z.strictObject({
  drandSignature: z.nullable(hex(48)),
  draw: id,
  outcome: hex(32),
  seed: hex(32),
  time,
  type: z.literal("result"),
});

const cancelSchema = z.strictObject({ draw: id, reason: reasonSchema, time, type: z.literal("cancel") });

export type Card = z.infer<typeof cardSchema>;
export type RevealMessage = z.infer<typeof revealMessageSchema>;
export type Announcement = z.infer<typeof announcementSchema>;
export type Reveal = z.infer<typeof revealSchema>;
export type Result = z.infer<typeof resultSchema>;
export type Cancel = z.infer<typeof cancelSchema>;
export type Entry = Announcement | Reveal | Result | Cancel;

const SHAPES = new Map<unknown, { schema: z.ZodMiniType<Entry>; subject: string }>([
  ["announce", { schema: announcementSchema, subject: "the announcement" }],
  ["reveal", { schema: revealSchema, subject: "the reveal" }],
  ["result", { schema: resultSchema, subject: "the result" }],
  ["cancel", { schema: cancelSchema, subject: "the cancellation" }],
]);

export function isNewerType(type: unknown): boolean {
  return typeof type === "string" && !SHAPES.has(type);
}

export function parseEntry(value: unknown): Entry {
  const type = isObject(value) ? value.type : undefined;
  const shape = SHAPES.get(type);
  if (!shape) throw new Violation("bad-shape", `An entry must be an object with a known type; found ${quote(type)}.`);
  return parseShape(shape.schema, value, shape.subject);
}

export function parseCard(value: unknown): Card {
  return parseShape(cardSchema, value, "the card");
}
