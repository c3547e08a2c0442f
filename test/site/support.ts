import { readFileSync } from "node:fs";
import { join } from "node:path";
import express from "express";
import { complete } from "../../server/draws/complete.ts";
import { resourceAt } from "../../server/web/site/resources.ts";
import { ownChain, START } from "../support/forge.ts";
import { listen } from "../support/relay.ts";
import { ROOT } from "../support/run.ts";

export const BASE_URL = "https://example.org/record/";

export const siteOf = (desk, baseUrl = BASE_URL) => ({ ledger: desk.ledger, now: desk.clock.time, baseUrl });

/** Null where the site has nothing. */
export function textAt(desk, path: string) {
  const body = resourceAt(siteOf(desk), path)?.body();
  return body ? Buffer.concat([...body].map((part) => Buffer.from(part))).toString() : null;
}

/** A page's words, as a reader without styles would have them. */
export const wordsAt = (desk, path: string) =>
  textAt(desk, path)
    .replace(/<(p|strong)[^>]* hidden>.*?<\/\1>/g, "")
    .replace(/<\/?(strong|time|a|q|bdi|span|code)\b[^>]*>/g, "")
    .replace(/<[^>]+>/g, " ")
    .replace(/\s+/g, " ");

/** A web server that knows nothing of Allot, with the folder under a prefix. */
export async function fileServer(folder: string) {
  const { url } = await listen(express().use("/some/prefix", express.static(folder)));
  return `${url}/some/prefix/`;
}

export function usHouse() {
  const lines = readFileSync(join(ROOT, "docs/examples/us-house-2020.csv"), "utf8").trim().split(/\r?\n/).slice(1);
  const units = lines.map((line) => ({ minimum: 1, name: line.split(",")[0], population: Number(line.split(",")[1]) }));
  return { kind: "apportionment", rule: "keep-quota", seats: 435, units };
}

export function wards(count: number) {
  const units = Array.from({ length: count }, (_, at) => ({
    minimum: 0,
    name: `Ward ${count - at}`,
    population: 1000 + ((at * 7919) % 5003),
  }));
  return { kind: "apportionment", rule: "keep-quota", seats: 3 * count, units };
}

export function applicants(count: number, winners: number) {
  const entrants = Array.from({ length: count }, (_, at) => ({
    name: `A-${count - at}`,
    tier: at % 9 === 0 ? 1 : 2,
    weight: at % 4 === 0 ? 2 : 1,
  }));
  return { entrants, kind: "ranking", winners };
}

const CHAIN = ownChain();

/** Announces a draw whose drand round comes out in an hour. */
export function announceWithDrand(desk, id: string, request = {}) {
  const { public_key: publicKey, genesis_time: genesisTime, period, hash } = CHAIN.info;
  const chain = { publicKey, genesisTime, period, hash };
  return desk.announce(id, { chain, drandAt: Math.max(START, desk.clock.time) + 3600, ...request });
}

export function completeWithDrand(desk, id: string) {
  desk.clock.time += 3700;
  return complete(desk.context, id, CHAIN.sign(desk.ledger.draw(id).announcement.drand.round));
}
