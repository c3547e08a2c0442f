import { sha256 } from "../../../shared/crypto/hash.ts";
import { kindOf, type Outcome } from "../../../shared/lottery/kinds.ts";
import { resultCsv } from "../../../verifier/csv.ts";
import type { StoredDraw } from "../../ledger/ledger.ts";
import { transcriptOf } from "../../ledger/transcript.ts";
import { drawPage } from "./draw-page.tsx";
import { FILE_PATHS, fileAt, HTML } from "./files.ts";
import { frontPage } from "./front-page.tsx";
import type { Body, Resource, Site } from "./resource.ts";

/** The public site, path by path. `serve` and `publish` both read it here, and so give the same bytes. */

export { defaultBaseUrl, type Resource, type Site } from "./resource.ts";

const TRANSCRIPT = "application/jsonl; charset=utf-8";

function changing(site: Site, contentType: string, body: () => Body | null): Resource {
  const { ledger, baseUrl } = site;
  const cosignatures = ledger.store.value<number>("SELECT count(*) FROM cosignatures");
  const version = sha256(JSON.stringify([ledger.key.text, ledger.size(), cosignatures, baseUrl])).slice(0, 32);
  return { contentType, caching: "short", version, body };
}

function drawResource(site: Site, draw: StoredDraw, rest: string): Resource | null {
  const { ledger } = site;
  if (rest === "") return changing(site, HTML, () => [drawPage(site, draw)]);
  if (rest === "transcript.jsonl")
    return changing(site, TRANSCRIPT, () => transcriptOf(ledger, draw.announcement.draw));
  if (rest !== "outcome.csv" || draw.end?.type !== "result") return null;
  return changing(site, "text/csv; charset=utf-8", () =>
    resultCsv(kindOf(draw.problem()).table(draw.problem(), ledger.outcome(draw) as Outcome)),
  );
}

/** What is at a path such as `/draws/ID/`, or null. It is quick, and never reads a problem. */
export function resourceAt(site: Site, path: string): Resource | null {
  const { ledger } = site;
  if (path === "/") return changing(site, HTML, () => [frontPage(site)]);
  if (path === "/checkpoint")
    return changing(site, "text/plain; charset=utf-8", () => [ledger.checkpoint(ledger.size())]);
  if (path === "/transcript.jsonl") return changing(site, TRANSCRIPT, () => transcriptOf(ledger, null));
  const [, id, rest] = /^\/draws\/([^/]+)\/(.*)$/.exec(path) ?? [];
  const draw = id === undefined ? null : ledger.findDraw(id);
  return draw ? drawResource(site, draw, rest ?? "") : fileAt(path);
}

/** Every path, with the checkpoint last. */
export function* allPaths({ ledger }: Site): Generator<string> {
  yield* FILE_PATHS;
  for (const id of ledger.drawIds(-1)) {
    yield `/draws/${id}/transcript.jsonl`;
    if (ledger.draw(id).end?.type === "result") yield `/draws/${id}/outcome.csv`;
    yield `/draws/${id}/`;
  }
  yield* ["/transcript.jsonl", "/", "/checkpoint"];
}
