import * as z from "zod/mini";
import { allOptions } from "../../kinds/options.ts";
import { KIND_NAMES, pagesOf } from "../../kinds/registry.ts";
import { rulesSchema } from "../../kinds/rules.ts";
import { givenPeopleSchema } from "../../receipts/given-people.ts";

/** The request and the reply of a preview. */

const words = z.string({ error: "text" });

/** One of the two: `text` for a CSV file in UTF-8, and `base64` for any file. */
export const fileSchema = z.strictObject({ text: z.optional(words), base64: z.optional(words) });

const furtherTables = Object.entries(allOptions()).flatMap(([option, { type }]) =>
  type === "table" ? [[option, z.optional(fileSchema)] as const] : [],
);

export const previewRequestSchema = z.strictObject({
  file: fileSchema,
  /** `parseRules` checks them, as it does a rules file. */
  rules: z.optional(z.unknown()),
  tables: z.optional(z.strictObject(Object.fromEntries(furtherTables))),
});

export const describedPreviewRequestSchema = z.extend(previewRequestSchema, { rules: z.optional(rulesSchema()) });

export const previewSchema = z.object({
  problem: z.union(KIND_NAMES.map(pagesOf).map((kind) => kind.problemSchema)),
  reading: z.object({ notices: z.array(words) }),
  policy: z.array(words),
  /** The chances, in the fields that `allot preview --json` has for the kind. */
  odds: z.object({}),
  people: z.optional(givenPeopleSchema),
  renumber: z.optional(z.boolean()),
});
