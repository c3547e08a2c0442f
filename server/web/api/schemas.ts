import * as z from "zod/mini";
import { cardSchema, MAX_CONTRIBUTORS, reasonSchema, titleSchema } from "../../../shared/record/entries.ts";
import { hex, id, list, name, time, whole } from "../../../shared/shapes.ts";
import { KIND_NAMES, pagesOf } from "../../kinds/registry.ts";
import { givenPeopleSchema } from "../../receipts/given-people.ts";

/** The API's requests and replies. Requests are checked with these, and the OpenAPI document is made from them. */

const words = z.string({ error: "text" });

/** Who each of the problem's rows is. This stays private, in the draw's register. */
const peopleFields = {
  people: z.optional(givenPeopleSchema),
  renumber: z.optional(z.boolean({ error: "true or false" })),
  allowPersonalData: z.optional(z.boolean({ error: "true or false" })),
};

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
  ...peopleFields,
});

export const correctRequestSchema = z.strictObject({
  problem: z.unknown(),
  ...peopleFields,
  id: z.optional(id),
  title: z.optional(titleSchema),
  reason: z.optional(reasonSchema),
  contributors: z.optional(list(cardSchema, 0, MAX_CONTRIBUTORS)),
  drandAt: z.nullish(words),
  deadline: z.nullish(words),
  dryRun: z.optional(z.boolean({ error: "true or false" })),
});

export const receiptsQuerySchema = z.partial(
  z.strictObject({ format: z.enum(["csv", "html"]), number: words, contact: words, by: words, text: words }),
);

export const resultRequestSchema = z.strictObject({ drandSignature: z.nullish(hex(48)) });

export const cancelRequestSchema = z.strictObject({ reason: reasonSchema });

export const describedAnnounceRequestSchema = z.extend(announceRequestSchema, {
  problem: z.union(KIND_NAMES.map(pagesOf).map((kind) => kind.problemSchema)),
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

const outcomeSchema = z.union(KIND_NAMES.map(pagesOf).map((kind) => kind.outcomeSchema));

export const drawSchema = z.extend(statusSchema, { outcome: z.nullable(outcomeSchema) });

export const drawListSchema = z.object({
  origin: words,
  key: words,
  total: whole(),
  draws: z.array(statusSchema),
  next: z.nullable(words),
});

export const announcedSchema = z.extend(statusSchema, {
  key: words,
  command: words,
  link: z.nullable(words),
  cautions: z.array(words),
});

const entrySchema = z.object({ name, details: z.nullable(words) });

export const correctedSchema = z.object({
  changes: z.object({
    added: z.array(entrySchema),
    dropped: z.array(entrySchema),
    changed: z.array(z.extend(entrySchema, { how: z.array(words) })),
    unchanged: whole(),
    rules: z.array(words),
  }),
  reason: reasonSchema,
  cautions: z.array(words),
  /** The new draw and its notice. Both are null after a dry run. */
  draw: z.nullable(statusSchema),
  link: z.nullable(words),
});

export const linkSchema = z.object({ link: words });

export const forgottenSchema = z.object({ erased: z.array(id), drafts: whole(), otherDrafts: whole() });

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
