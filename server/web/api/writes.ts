import type * as z from "zod/mini";
import { parseChainInfo } from "../../../shared/beacon/chain-info.ts";
import type { RevealMessage } from "../../../shared/record/entries.ts";
import { parseShape } from "../../../shared/shapes.ts";
import type { Context } from "../../context.ts";
import { accept } from "../../draws/accept.ts";
import { announce, planAnnouncement } from "../../draws/announce.ts";
import { cancel } from "../../draws/cancel.ts";
import { cautionsFor } from "../../draws/cautions.ts";
import { complete } from "../../draws/complete.ts";
import { checkCommand } from "../../draws/notice.ts";
import { type DrawStatus, statusOfDraw } from "../../draws/status.ts";
import { UsageError } from "../../faults.ts";
import { checkedProblem } from "../../kinds/registry.ts";
import { withFlags } from "../../phrase.ts";
import { noticeLink } from "../../receipts/links.ts";
import { sealed } from "../../receipts/seal.ts";
import { parseWhen } from "../../time/when.ts";
import type { WorkerContext } from "../work/context.ts";
import { parseJsonBody } from "./json.ts";
import { peopleIn } from "./people.ts";
import { type acceptedSchema, type announcedSchema, announceRequestSchema } from "./schemas.ts";

/** The writes of the API, as jobs for a worker. The console shares all but the first. */

export async function announceDraw(context: WorkerContext, body: Uint8Array): Promise<z.infer<typeof announcedSchema>> {
  const request = parseShape(announceRequestSchema, parseJsonBody(body), "the request");
  const problem = checkedProblem(request.problem);
  if (request.chain != null && request.drandAt == null) throw new UsageError("chain needs drandAt.");
  const now = context.now();
  const when = (field: "drandAt" | "deadline"): number | undefined =>
    request[field] == null ? undefined : parseWhen(field, request[field], now);
  const { cautions: aboutPeople, ...given } = peopleIn(problem, request);
  const plan = planAnnouncement(context, {
    id: request.id,
    title: request.title,
    ...sealed({ problem, ...given }),
    contributors: request.contributors ?? [],
    drandAt: when("drandAt"),
    deadline: when("deadline"),
    replaces: request.replaces ?? undefined,
    chain: request.chain == null ? undefined : parseChainInfo(request.chain),
  });
  const cautions = cautionsFor(context.ledger, plan.entry, plan.document.value).map(withFlags);
  const draw = await announce(context, plan);
  const command = checkCommand(context.ledger, draw, `${context.baseUrl}draws/${request.id}/transcript.jsonl`);
  return {
    ...statusOfDraw(draw, context.now(), context.ledger),
    key: context.ledger.key.text,
    command,
    link: noticeLink(context.ledger, draw, context.baseUrl),
    cautions: [...aboutPeople, ...cautions],
  };
}

export async function acceptReveal(context: Context, reveal: RevealMessage): Promise<z.infer<typeof acceptedSchema>> {
  const { contributor, isNew } = await accept(context, reveal);
  return { draw: reveal.draw, contributor, alreadyLogged: !isNew };
}

export async function completeDraw(
  context: Context,
  { id, signature }: { id: string; signature?: string },
): Promise<void> {
  await complete(context, id, signature);
}

export async function cancelDraw(
  context: Context,
  { id, reason }: { id: string; reason: string },
): Promise<DrawStatus> {
  return statusOfDraw((await cancel(context, id, reason)).draw, context.now());
}
