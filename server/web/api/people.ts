import type * as z from "zod/mini";
import type { Problem } from "../../../shared/kinds/registry.ts";
import { parseShape } from "../../../shared/shapes.ts";
import { grouped, listed, quote } from "../../../shared/text.ts";
import { cautionsFor } from "../../draws/cautions.ts";
import { correct, planCorrection } from "../../draws/correct.ts";
import { statusOfDraw } from "../../draws/status.ts";
import { Refusal, UsageError } from "../../faults.ts";
import { publicListsOf } from "../../kinds/document.ts";
import { checkedProblem } from "../../kinds/registry.ts";
import { withFlags } from "../../phrase.ts";
import { type Forgotten, forget } from "../../receipts/forget.ts";
import { type Given, givenPeople, namesEnteredTwice } from "../../receipts/given-people.ts";
import { lettersHtml } from "../../receipts/letters.tsx";
import { linkSigner, noticeLink } from "../../receipts/links.ts";
import { remarkOnUniqueRows } from "../../receipts/list-checks.ts";
import { receiptsCsv, receiptsOf, registerCsv } from "../../receipts/receipts.ts";
import { Findings } from "../../tables/findings.ts";
import { guardPersonalData } from "../../tables/personal-data.ts";
import { parseWhen } from "../../time/when.ts";
import type { WorkerContext } from "../work/context.ts";
import { parseJsonBody } from "./json.ts";
import { type correctedSchema, correctRequestSchema, type receiptsQuerySchema } from "./schemas.ts";

/** The jobs of the API that deal with who people are. Only the official may ask for any of them. */

type PeopleFields = Pick<z.infer<typeof correctRequestSchema>, "people" | "renumber" | "allowPersonalData">;

/** Programs announce these kinds without `allowPersonalData`, and must keep working. They get a caution, not a refusal. */
const REFUSED_ONLY_IF_ASKED: readonly Problem["kind"][] = ["apportionment", "ranking"];

/** Throws for a name that looks personal, or returns a caution about it. With `renumber`, the rows' names stay private. */
function guardNames(problem: Problem, { renumber, allowPersonalData }: PeopleFields): string[] {
  if (allowPersonalData) return [];
  const findings = new Findings();
  guardPersonalData(publicListsOf(problem).slice(renumber ? 1 : 0), false, findings);
  const [fault] = findings.faults;
  if (!fault) return [];
  if (allowPersonalData === undefined && REFUSED_ONLY_IF_ASKED.includes(problem.kind)) {
    return [`${withFlags(fault.cause)} To have such a name refused, send "allowPersonalData": false.`];
  }
  const remedy =
    'Give it a number or another name. If it may be published, add "allowPersonalData": true to the request.';
  throw new Refusal(fault.code, fault.cause, remedy);
}

/** A request's people, and what the official should hear about them. */
export function peopleIn(problem: Problem, fields: PeopleFields): Given & { cautions: string[] } {
  const { people, renumber } = fields;
  if (!people && renumber) throw new UsageError("renumber needs people.");
  const cautions = guardNames(problem, fields);
  if (!people) return { cautions };
  const given = givenPeople(problem, people, renumber);
  const findings = new Findings();
  remarkOnUniqueRows(problem, findings);
  const twice = namesEnteredTwice(people).map((names) => `${listed(names.map(quote), 10)} seem to be one person.`);
  return { ...given, cautions: [...cautions, ...twice, ...findings.notes.map(({ words }) => withFlags(words))] };
}

export async function correctDraw(
  context: WorkerContext,
  { id, body }: { id: string; body: Uint8Array },
): Promise<z.infer<typeof correctedSchema>> {
  const request = parseShape(correctRequestSchema, parseJsonBody(body), "the request");
  const problem = checkedProblem(request.problem);
  const { cautions, ...given } = peopleIn(problem, request);
  const when = (field: "drandAt" | "deadline"): number | undefined =>
    request[field] == null ? undefined : parseWhen(field, request[field], context.now());
  const { title, reason: typedReason, contributors } = request;
  const times = { drandAt: when("drandAt"), deadline: when("deadline") };
  const correction = planCorrection(context, id, {
    problem,
    ...given,
    ...times,
    id: request.id,
    title,
    reason: typedReason,
    contributors,
  });
  const { changes, reason, plan } = correction;
  cautions.push(...cautionsFor(context.ledger, plan.entry, plan.document.value).map(withFlags));
  if (request.dryRun) return { changes, reason, cautions, draw: null, link: null };
  const draw = await correct(context, correction);
  const link = noticeLink(context.ledger, draw, context.baseUrl);
  return { changes, reason, cautions, draw: statusOfDraw(draw, context.now(), context.ledger), link };
}

/** A reply is made whole in memory, and a letter takes some 12 kB. */
const MOST_LETTERS = 10_000;

function bytesOf(chunks: Iterable<string>): Uint8Array {
  return Buffer.concat(Array.from(chunks, (chunk) => Buffer.from(chunk)));
}

export function receiptsFile(
  context: WorkerContext,
  query: z.infer<typeof receiptsQuerySchema> & { id: string },
): Uint8Array {
  const { id, format, number, contact, by, text } = query;
  const receipts = receiptsOf(context.ledger, id, context.baseUrl, number === undefined ? [] : [number]);
  if (format !== "html") return bytesOf(receiptsCsv(receipts));
  if (receipts.count > MOST_LETTERS) {
    throw new Refusal(
      "too-many-letters",
      `The server writes at most ${grouped(MOST_LETTERS)} letters at once.`,
      "Take the CSV, or run allot receipts.",
    );
  }
  return bytesOf(
    lettersHtml(context, receipts, {
      text,
      contact,
      by: by === undefined ? undefined : parseWhen("by", by, context.now()),
    }),
  );
}

export function registerFile({ ledger }: WorkerContext, id: string): Uint8Array {
  return bytesOf(registerCsv(ledger, id));
}

export function signNotice({ ledger, baseUrl }: WorkerContext, id: string): { link: string } {
  return { link: linkSigner(ledger, ledger.draw(id), baseUrl)(null) };
}

export function forgetDraw(context: WorkerContext, id: string): Forgotten {
  return forget(context, id);
}
