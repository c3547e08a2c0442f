import type * as z from "zod/mini";
import { parseChainInfo } from "../../../shared/beacon/chain-info.ts";
import { parseProblem } from "../../../shared/lottery/kinds.ts";
import type { RevealMessage } from "../../../shared/record/entries.ts";
import { parseShape } from "../../../shared/shapes.ts";
import { accept } from "../../draws/accept.ts";
import { announce, planAnnouncement } from "../../draws/announce.ts";
import { cancel } from "../../draws/cancel.ts";
import { cautionsFor } from "../../draws/cautions.ts";
import { complete } from "../../draws/complete.ts";
import { checkCommand } from "../../draws/notice.ts";
import type { Office } from "../../draws/office.ts";
import { type DrawStatus, statusOfDraw } from "../../draws/status.ts";
import { parseWhen } from "../../draws/when.ts";
import { UsageError } from "../../faults.ts";
import type { Workplace } from "../work/jobs.ts";
import { parseJsonBody } from "./json.ts";
import { type acceptedSchema, type announcedSchema, announceRequestSchema } from "./schemas.ts";

/** The writes of the API, as jobs for a worker. The console shares all but the first. */

export async function announceDraw(office: Workplace, body: Uint8Array): Promise<z.infer<typeof announcedSchema>> {
  const request = parseShape(announceRequestSchema, parseJsonBody(body), "the request");
  const problem = parseProblem(request.problem);
  if (request.chain != null && request.drandAt == null) throw new UsageError("chain needs drandAt.");
  const now = office.now();
  const when = (field: "drandAt" | "deadline"): number | undefined =>
    request[field] == null ? undefined : parseWhen(field, request[field], now);
  const plan = planAnnouncement(office, {
    id: request.id,
    title: request.title,
    problem,
    contributors: request.contributors ?? [],
    drandAt: when("drandAt"),
    deadline: when("deadline"),
    replaces: request.replaces ?? undefined,
    chain: request.chain == null ? undefined : parseChainInfo(request.chain),
  });
  const cautions = cautionsFor(office.ledger, plan.entry);
  const draw = await announce(office, plan);
  const command = checkCommand(office.ledger, draw, `${office.baseUrl}draws/${request.id}/transcript.jsonl`);
  return { ...statusOfDraw(draw, office.now(), office.ledger), key: office.ledger.key.text, command, cautions };
}

export async function acceptReveal(office: Office, reveal: RevealMessage): Promise<z.infer<typeof acceptedSchema>> {
  const { contributor, isNew } = await accept(office, reveal);
  return { draw: reveal.draw, contributor, alreadyLogged: !isNew };
}

export async function completeDraw(
  office: Office,
  { id, signature }: { id: string; signature?: string },
): Promise<void> {
  await complete(office, id, signature);
}

export async function cancelDraw(office: Office, { id, reason }: { id: string; reason: string }): Promise<DrawStatus> {
  return statusOfDraw((await cancel(office, id, reason)).draw, office.now());
}
