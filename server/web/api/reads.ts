import { sha256 } from "../../../shared/crypto/hash.ts";
import { grouped, quote } from "../../../shared/text.ts";
import { statusOfDraw } from "../../draws/status.ts";
import { HttpError } from "../http-error.ts";
import { MAX_PAGE_LENGTH } from "../limits.ts";
import type { Resource, Site } from "../site/resources.ts";
import { openApiDocument } from "./openapi.ts";

/** What the API gives to anybody, as resources like the site's. */

const PAGE_LENGTH = 50;

function json(version: unknown, body: () => string[]): Resource {
  return {
    contentType: "application/json; charset=utf-8",
    caching: "short",
    version: sha256(JSON.stringify(version)),
    body,
  };
}

function numberIn(query: URLSearchParams, name: string, min: number, max: number): number | null {
  const text = query.get(name);
  if (text === null) return null;
  if (/^\d{1,16}$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
  throw new HttpError(
    400,
    "usage",
    `${name} must be a whole number from ${min} to ${grouped(max)}; found ${quote(text)}.`,
  );
}

function drawList({ ledger, now }: Site, query: URLSearchParams): Resource {
  const limit = numberIn(query, "limit", 1, MAX_PAGE_LENGTH) ?? PAGE_LENGTH;
  const offset = numberIn(query, "offset", 0, Number.MAX_SAFE_INTEGER) ?? 0;
  return json([ledger.size(), now], () => {
    const total = ledger.drawCount();
    const draws = ledger.drawIds(limit, offset).map((id) => statusOfDraw(ledger.draw(id), now, ledger));
    const next = offset + limit < total ? `?limit=${limit}&offset=${offset + limit}` : null;
    return [JSON.stringify({ origin: ledger.key.name, key: ledger.key.text, total, draws, next })];
  });
}

function oneDraw({ ledger, now }: Site, id: string): Resource {
  const draw = ledger.findDraw(id);
  if (!draw) throw new HttpError(404, "unknown-draw", `The ledger has no draw ${quote(id)}.`);
  const status = statusOfDraw(draw, now, ledger);
  // The outcome is stored as JSON, and may be too large to parse only to print it again.
  const outcome = (): string => (draw.end?.type === "result" ? ledger.document(draw.end.outcome) : "null");
  return json(status, () => [`${JSON.stringify(status).slice(0, -1)},"outcome":`, outcome(), "}"]);
}

/** `address` is what follows `/api/v1/`. */
export function apiResourceAt(site: Site, address: string): Resource | null {
  const [path = "", query] = address.split("?");
  if (path === "openapi.json") return json(null, () => [JSON.stringify(openApiDocument(), null, 2)]);
  if (path === "draws") return drawList(site, new URLSearchParams(query));
  const id = /^draws\/([^/]+)\/?$/.exec(path)?.[1];
  return id === undefined ? null : oneDraw(site, id);
}
