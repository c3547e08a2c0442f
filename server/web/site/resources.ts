import { readFileSync } from "node:fs";
import { sha256 } from "../../../shared/crypto/hash.ts";
import type { Outcome } from "../../../shared/kinds/registry.ts";
import { viewOf } from "../../../verifier/kinds/registry.ts";
import { resultCsv } from "../../../verifier/wording/csv.ts";
import { checkCommand } from "../../draws/notice.ts";
import { cosigners, lastCosigned } from "../../ledger/cosignatures.ts";
import type { Ledger, StoredDraw } from "../../ledger/ledger.ts";
import { settingsOf } from "../../ledger/settings.ts";
import { readTile, tilesToPublish } from "../../ledger/tiles.ts";
import { transcriptOf } from "../../ledger/transcript.ts";
import { chartSvg, embedPage } from "./chart.tsx";
import { drawPage } from "./draw-page.tsx";
import { closingSize, type DrawState, drawStateOf, warningOf } from "./draw-state.ts";
import { feed } from "./feed.ts";
import { FILE_PATHS, fileAt, HTML } from "./files.ts";
import { casesPage, findIndex, findPart } from "./find-files.ts";
import { frontPage, olderDraws, olderPage, olderPageCount } from "./front-page.tsx";
import { namesPage, orderPage } from "./list-pages.tsx";
import { type Extent, extentOf, type Listing, listingKey, listingOf } from "./listing.ts";
import { certificatePage, noticePage } from "./printables.tsx";
import type { Body, Resource, Site } from "./resource.ts";
import type { View } from "./view.tsx";

/** The public site, path by path. `serve` and `publish` both read it here, and so give the same bytes. */

export { defaultBaseUrl, type Resource, type Site } from "./resource.ts";

/** Once built, this file holds every page's code or names it by its hash, so a release that changes a page changes this. */
export const CODE_VERSION = sha256(readFileSync(new URL(import.meta.url)));

const TRANSCRIPT = "application/jsonl; charset=utf-8";
const JSON_TYPE = "application/json";

/** `inputs` is all that the bytes depend on, apart from the path and this code. */
function made(contentType: string, inputs: unknown[], make: () => string | Body | null): Resource {
  return {
    contentType,
    caching: "short",
    version: sha256(JSON.stringify([CODE_VERSION, inputs])).slice(0, 32),
    body() {
      const body = make();
      return typeof body === "string" ? [body] : body;
    },
  };
}

/** Changes with every entry and every cosignature. */
function wholeState(ledger: Ledger): unknown[] {
  return [ledger.checkpoint(ledger.size()), cosigners(ledger).map((witness) => lastCosigned(ledger, witness))];
}

/** The address, the ledger key and the listed witnesses, as pages print them, and the office's name and time zone. */
function settings({ ledger, baseUrl }: Site): unknown[] {
  return [checkCommand(ledger, null, baseUrl), settingsOf(ledger)];
}

/** The checkpoints that a draw's transcript holds. An open draw's runs to the end of the ledger. */
function transcriptState(ledger: Ledger, draw: StoredDraw, state: DrawState): unknown[] {
  if (!draw.end) return wholeState(ledger);
  const sizes = state.witnessed.flatMap(({ inputs, end }) => [inputs.size, end?.size ?? inputs.size]);
  return [...sizes, closingSize(draw, state)].map((size) => ledger.checkpoint(size));
}

/** Null for a list's index. */
function pageNumber(digits: string | undefined): number | null {
  return digits === undefined ? null : Number(digits);
}

function drawResource(site: Site, draw: StoredDraw, rest: string): Resource | null {
  const { ledger } = site;
  const { end } = draw;
  const state = drawStateOf(site, draw);
  const view = (): View => ({ site, draw, state, listing: listingOf(ledger, draw) });

  if (rest === "") return made(HTML, [settings(site), state, draw.positions], () => drawPage(view()));
  if (rest === "notice/") return made(HTML, [settings(site), draw.hash, state.status], () => noticePage(view()));
  if (rest === "transcript.jsonl")
    return made(TRANSCRIPT, transcriptState(ledger, draw, state), () => transcriptOf(ledger, state.id));
  if (rest === "certificate/" && end?.type === "result") {
    const inputs = [settings(site), state, transcriptState(ledger, draw, state)];
    return made(HTML, inputs, () => certificatePage(view(), end));
  }
  if (rest === "outcome.csv" && end?.type === "result") {
    return made("text/csv; charset=utf-8", [listingKey(draw)], () =>
      resultCsv(viewOf(draw.problem()).resultTable(draw.problem(), ledger.outcome(draw) as Outcome)),
    );
  }

  const headline = [settings(site), state.announcement, state.ended, state.seed, warningOf(state, "replaced")];
  if (rest === "chart.svg") return made("image/svg+xml; charset=utf-8", headline, () => chartSvg(view()));
  if (rest === "embed/") return made(HTML, headline, () => embedPage(view()));

  const [, list, page] = /^(names|order)\/(?:([1-9]\d{0,3})\/)?$/.exec(rest) ?? [];
  if (list) {
    // Of the draw's state they show only the warnings, so a reveal or a cosignature leaves them as they are.
    const { announcement, ended, seed, reason, warnings } = state;
    const inputs = [settingsOf(ledger), announcement, ended, seed, reason, warnings];
    return made(HTML, inputs, () => (list === "names" ? namesPage : orderPage)(view(), pageNumber(page)));
  }
  const listing = (): Listing => listingOf(ledger, draw);
  const cases = [listingKey(draw), state.status, warningOf(state, "replaced")];
  if (rest === "find/index.json") return made(JSON_TYPE, cases, () => findIndex(listing(), state));
  const [, folder, part] = /^(find|cases)\/([1-9]\d{0,3})\.json$/.exec(rest) ?? [];
  if (folder === "find") return made(JSON_TYPE, [listingKey(draw)], () => findPart(listing(), Number(part)));
  return folder ? made(JSON_TYPE, cases, () => casesPage(listing(), state, Number(part))) : null;
}

function tileResource(ledger: Ledger, path: string): Resource | null {
  const tile = readTile(ledger, path);
  if (!tile) return null;
  const version = sha256(tile).slice(0, 32);
  return { contentType: "application/octet-stream", caching: "immutable", version, body: () => [tile] };
}

/** What is at a path such as `/draws/ID/`, or null. It is quick, and never reads a problem. */
export function resourceAt(site: Site, path: string): Resource | null {
  const { ledger } = site;
  if (path === "/") {
    const open = ledger.openDrawIds().map((id) => drawStateOf(site, ledger.draw(id)));
    const times = open.map(({ overdue, takesReveals }) => [overdue, takesReveals]);
    return made(HTML, [settings(site), ledger.checkpoint(ledger.size()), times], () => frontPage(site));
  }
  if (path === "/checkpoint") {
    const note = ledger.checkpoint(ledger.size());
    return made("text/plain; charset=utf-8", [note], () => note);
  }
  if (path === "/transcript.jsonl") return made(TRANSCRIPT, wholeState(ledger), () => transcriptOf(ledger, null));
  if (path === "/feed.xml") {
    const inputs = [site.baseUrl, ledger.checkpoint(ledger.size())];
    return made("application/atom+xml; charset=utf-8", inputs, () => feed(site));
  }
  if (path === "/office.json") {
    // `verify.html` is the same file on every site, and learns the office's time zone from this one.
    const { name, timeZone } = settingsOf(ledger);
    return made(JSON_TYPE, [name, timeZone], () => JSON.stringify({ name, timeZone }));
  }
  if (path.startsWith("/tile/")) return tileResource(ledger, path.slice(1));

  const older = Number(/^\/older\/([1-9]\d*)\/$/.exec(path)?.[1]);
  if (older > 0 && older <= olderPageCount(ledger))
    return made(HTML, [settingsOf(ledger), olderDraws(site, older)], () => olderPage(site, older));

  const [, id, rest = ""] = /^\/draws\/([^/]+)\/(.*)$/.exec(path) ?? [];
  const draw = id === undefined ? null : ledger.findDraw(id);
  return draw ? drawResource(site, draw, rest) : fileAt(path);
}

export function extentOfDraw(ledger: Ledger, draw: StoredDraw): Extent {
  return extentOf(listingOf(ledger, draw));
}

function* drawPaths(draw: StoredDraw, extent: Extent): Generator<string> {
  yield "transcript.jsonl";
  for (let part = 1; part <= extent.find; part++) yield `find/${part}.json`;
  for (let page = 1; page <= extent.names; page++) yield `cases/${page}.json`;
  yield* ["find/index.json", "chart.svg", "embed/"];
  for (const list of ["order", "names"] as const) {
    for (let page = 1; page <= extent[list]; page++) yield `${list}/${page}/`;
    if (extent[list] > 0) yield `${list}/`;
  }
  if (draw.end?.type === "result") yield* ["outcome.csv", "certificate/"];
  yield* ["notice/", ""];
}

/**
 * Every path, in an order that is safe to publish in: the evidence before the pages that lead to it, and the
 * checkpoint last. A caller that remembers each draw's extent saves reading its problem.
 */
export function* allPaths({ ledger }: Site, extentFor = extentOfDraw): Generator<string> {
  yield "/transcript.jsonl";
  for (const path of tilesToPublish(ledger.size())) yield `/${path}`;
  yield* FILE_PATHS;
  for (const id of ledger.drawIds(ledger.drawCount())) {
    const draw = ledger.draw(id);
    for (const rest of drawPaths(draw, extentFor(ledger, draw))) yield `/draws/${id}/${rest}`;
  }
  for (let page = olderPageCount(ledger); page > 0; page--) yield `/older/${page}/`;
  yield* ["/office.json", "/feed.xml", "/", "/checkpoint"];
}
