import * as z from "zod/mini";
import { cardSchema, MAX_CONTRIBUTORS, reasonSchema, titleSchema } from "../../../shared/record/entries.ts";
import { hex, id, list, name, time, whole } from "../../../shared/shapes.ts";
import { PAGES } from "../../kinds/pages-registry.ts";

/** The API's requests and replies. Requests are checked with these, and the OpenAPI document is made from them. */

const words = z.string({ error: "text" });

export const announceRequestSchema = z.strictObject({
  id,
  title: titleSchema,
  /** Its own kind's parser checks it, and says more than a union could. */
  problem: z.unknown(),
  contributors: z.optional(list(cardSchema, 0, MAX_CONTRIBUTORS)),
  drandAt: z.nullish(words),
  deadline: z.nullish(words),
  replaces: z.nullish(id),
  chain: z.optional(z.unknown()),
});

export const resultRequestSchema = z.strictObject({ drandSignature: z.nullish(hex(48)) });

export const cancelRequestSchema = z.strictObject({ reason: reasonSchema });

export const describedAnnounceRequestSchema = z.extend(announceRequestSchema, {
  problem: z.union(Object.values(PAGES).map((kind) => kind.problemSchema)),
});

export const statusSchema = z.object({
  id,
  title: titleSchema,
  status: z.enum(["open", "drawn", "cancelled"]),
  announcement: hex(32),
  announced: time,
  deadline: time,
  replaces: z.nullable(id),
  drand: z.nullable(z.object({ round: whole(1), time })),
  timing: z.nullable(
    z.object({
      state: z.enum(["proven", "pending", "unprovable"]),
      by: time,
      provenBy: z.array(words),
      awaited: z.array(words),
      missed: z.array(words),
      message: words,
    }),
  ),
  revealed: z.array(name),
  awaited: z.array(name),
  takesReveals: z.boolean(),
  ready: z.boolean(),
  overdue: z.boolean(),
  ended: z.nullable(time),
  seed: z.nullable(hex(32)),
  reason: z.nullable(reasonSchema),
});

const outcomeSchema = z.union(Object.values(PAGES).map((kind) => kind.outcomeSchema));

export const drawSchema = z.extend(statusSchema, { outcome: z.nullable(outcomeSchema) });

export const drawListSchema = z.object({
  origin: words,
  key: words,
  total: whole(),
  draws: z.array(statusSchema),
  next: z.nullable(words),
});

export const announcedSchema = z.extend(statusSchema, { key: words, command: words, cautions: z.array(words) });

export const acceptedSchema = z.object({ draw: id, contributor: name, alreadyLogged: z.boolean() });

export const invitationSchema = z.object({
  office: words,
  key: words,
  title: z.nullable(words),
  draw: z.nullable(id),
});

export const cardReceivedSchema = z.object({ contributor: name, code: hex(4), alreadyReceived: z.boolean() });

export const healthSchema = z.object({ status: z.literal("ok"), size: whole() });

export const problemDetailsSchema = z.object({
  type: words,
  title: words,
  status: whole(400, 599),
  detail: words,
  code: words,
});
