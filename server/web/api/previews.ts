import type * as z from "zod/mini";
import { Violation } from "../../../shared/faults.ts";
import { kindOf } from "../../../shared/kinds/registry.ts";
import { parseShape } from "../../../shared/shapes.ts";
import { viewOf } from "../../../verifier/kinds/registry.ts";
import { readProblem } from "../../kinds/read-problem.ts";
import { parseRules } from "../../kinds/rules.ts";
import { parseJsonBody } from "./json.ts";
import { type fileSchema, previewRequestSchema } from "./preview-schemas.ts";

/** `allot preview` over HTTP: the office's own sheet and options in, the problem to announce out. It records nothing. */

function bytesOf(file: z.infer<typeof fileSchema>, field: string): Uint8Array {
  if (file.text !== undefined && file.base64 === undefined) return Buffer.from(file.text);
  if (file.base64 !== undefined && file.text === undefined) {
    if (/^[A-Za-z0-9+/\s]*(?:={1,2}\s*)?$/.test(file.base64)) return Buffer.from(file.base64, "base64");
    throw new Violation("bad-shape", `In the request, ${field}.base64 is not base64.`);
  }
  throw new Violation("bad-shape", `In the request, ${field} must have either text or base64.`);
}

export async function previewSheet(_context: unknown, body: Uint8Array): Promise<string> {
  const request = parseShape(previewRequestSchema, parseJsonBody(body), "the request");
  const tables = Object.entries(request.tables ?? {}).flatMap(([option, file]) =>
    file ? [[option, { name: option, bytes: bytesOf(file, `tables.${option}`) }] as const] : [],
  );
  const { problem, reading, people } = await readProblem(
    bytesOf(request.file, "file"),
    parseRules(request.rules ?? {}),
    {
      tables: Object.fromEntries(tables),
    },
  );
  const view = viewOf(problem);
  const rows = kindOf(problem).rows(problem);
  // The text is made here, so that a large reply does not hold up the server's own thread.
  return JSON.stringify({
    problem,
    reading,
    policy: view.rules(problem),
    odds: view.odds(problem).json(),
    ...(people && {
      people: people.list.map(({ details }, at) => ({ name: rows[at]?.name, details })),
      renumber: people.list.some(({ number }) => number === null),
    }),
  });
}
