import { createServer, type IncomingMessage, type Server } from "node:http";
import { sha256 } from "../../shared/crypto/hash.ts";
import { grouped } from "../../shared/text.ts";
import { type Answer, answerRequest, refusal } from "./cosign.ts";
import { knownLedgers, latestHead } from "./ledgers.ts";
import type { OwnWitness } from "./state.ts";

/** A witness on the web. It needs no login: a ledger's signature is the only thing that it acts on. */

/** The longest proof is under 3 kB, which leaves room for sixteen post-quantum signatures. */
const MAX_BODY_BYTES = 64 * 1024;
const REQUEST_MS = 10_000;
/** With the limit on a body, this bounds the memory that strangers can take. */
const MAX_CONNECTIONS = 1_000;

/** Null as soon as it is known to be too long. The rest is dropped as it comes, so that the sender hears why. */
function readBody(request: IncomingMessage): Promise<Buffer | null> {
  return new Promise((resolve, reject) => {
    if (Number(request.headers["content-length"]) > MAX_BODY_BYTES) return resolve(null);
    const body = Buffer.alloc(MAX_BODY_BYTES);
    let length = 0;
    request.on("data", (chunk: Buffer) => {
      if (length + chunk.length <= MAX_BODY_BYTES) chunk.copy(body, length);
      else resolve(null);
      length += chunk.length;
    });
    request.on("end", () => resolve(body.subarray(0, length))).on("error", reject);
  });
}

function latestCheckpoint({ store }: OwnWitness, originHash: string): Answer {
  const ledger = knownLedgers(store).find(({ origin }) => sha256(origin) === originHash);
  const head = ledger && latestHead(store, ledger.origin);
  return head ? { status: 200, body: head.note } : refusal(404, "This witness has cosigned nothing for that origin.");
}

async function route(
  witness: OwnWitness,
  request: IncomingMessage,
  now: () => number,
): Promise<Answer & { allow?: string }> {
  const path = (request.url ?? "").replace(/\?.*/, "");
  if (path === "/add-checkpoint") {
    if (request.method !== "POST") return { ...refusal(405, "Use POST."), allow: "POST" };
    const body = await readBody(request);
    return body
      ? answerRequest(witness, body, now)
      : refusal(413, `A request may have ${grouped(MAX_BODY_BYTES)} bytes.`);
  }
  const originHash = /^\/([0-9a-f]{64})\/checkpoint$/.exec(path)?.[1];
  if (!originHash && path !== "/") return refusal(404, "There is nothing at this address.");
  if (request.method !== "GET" && request.method !== "HEAD") return { ...refusal(405, "Use GET."), allow: "GET, HEAD" };
  if (originHash) return latestCheckpoint(witness, originHash);
  return { status: 200, body: `A C2SP tlog-witness. Its key is:\n${witness.signer.key.text}\n` };
}

export function witnessServer(witness: OwnWitness, now: () => number, log: (message: string) => void): Server {
  const limits = { requestTimeout: REQUEST_MS, headersTimeout: REQUEST_MS, connectionsCheckingInterval: 1_000 };
  const server = createServer(limits, async (request, response) => {
    const answer = await route(witness, request, now).catch((error: Error): Answer & { allow?: string } => ({
      ...refusal(500, "The witness could not answer, and has cosigned nothing."),
      news: request.readableAborted ? undefined : `A request failed: ${error.message}`,
    }));
    if (answer.news) log(answer.news);
    response.writeHead(answer.status, {
      "content-type": answer.type ?? "text/plain; charset=utf-8",
      "content-length": Buffer.byteLength(answer.body),
      "cache-control": "no-store",
      "x-content-type-options": "nosniff",
      "access-control-allow-origin": "*",
      ...(answer.allow && { allow: answer.allow }),
    });
    response.end(answer.body);
  });
  server.maxConnections = MAX_CONNECTIONS;
  return server.setTimeout(2 * REQUEST_MS);
}
