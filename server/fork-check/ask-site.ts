import { join } from "node:path";
import { Violation } from "../../shared/faults.ts";
import { type Checkpoint, openCheckpoint } from "../../shared/log/checkpoint.ts";
import { FileError } from "../../verifier/files/file-error.ts";
import { readSmallText } from "../../verifier/files/read.ts";
import { isUrl, NetworkError, requestText } from "../../verifier/http/request.ts";
import { shellWord } from "../../verifier/terminal/terminal.ts";
import type { Context } from "../context.ts";
import { conflictWith } from "../ledger/latest.ts";
import { WITNESS_MS } from "../remote/add-checkpoint.ts";

import type { ForkAnswer } from "./answer.ts";

async function checkpointAt(site: string, signal?: AbortSignal): Promise<string> {
  if (!isUrl(site)) return readSmallText(join(site, "checkpoint"));
  const { status, text } = await requestText(`${site}/checkpoint`, WITNESS_MS, { signal });
  if (status === 200) return text;
  throw new NetworkError(site, `it answered with status ${status}`);
}

/** `site` is spelled as `siteLocation` spells it. */
export async function askSite({ ledger, signal }: Context, site: string): Promise<ForkAnswer> {
  const [who, removal] = [`the site ${site}`, `allot site remove ${shellWord(site)}`];
  let proof: Checkpoint;
  try {
    proof = openCheckpoint(await checkpointAt(site, signal), ledger.key);
  } catch (error) {
    if (!(error instanceof NetworkError || error instanceof FileError || error instanceof Violation)) throw error;
    const why = (error instanceof Violation ? null : error.why) ?? "it shows no checkpoint of this ledger";
    return { who, removal, silence: why, conflict: null };
  }
  return { who, removal, silence: null, proof, conflict: conflictWith(ledger, proof, who, shellWord(site)) };
}
