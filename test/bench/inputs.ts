import { createPrivateKey, generateKeyPairSync, sign } from "node:crypto";
import { readFileSync } from "node:fs";
import { commitmentOf, revealMessage, seedOf } from "../../shared/beacon/seed.ts";
import { sha256 } from "../../shared/crypto/hash.ts";
import { usePrimitives } from "../../shared/crypto/primitives.ts";
import { kindOf } from "../../shared/kinds/registry.ts";
import { Frontier, leafHash } from "../../shared/log/merkle.ts";
import { signCheckpoint } from "../../shared/log/signer.ts";
import { documentOf } from "../../shared/record/document.ts";
import { canonicalJson } from "../../shared/record/json.ts";
import { checkpointLine, documentLine, entryLine, headerLine } from "../../shared/record/transcript.ts";
import { nodePrimitives } from "../../verifier/native/primitives.ts";
import { at, LEDGER } from "../support/forge.ts";

/** Problems and transcripts for the benchmarks. */

usePrimitives(nodePrimitives);

const STATES = readFileSync(new URL("../../docs/examples/us-house-2020.csv", import.meta.url), "utf8")
  .trim()
  .split("\n")
  .slice(1)
  .map((line) => line.split(","));

/** The 2020 House, in which `variant` more people live in each state, so that no two draws repeat a problem. */
export function house(variant = 0) {
  const units = STATES.map(([name, population]) => ({ minimum: 1, name, population: Number(population) + variant }));
  return { kind: "apportionment", rule: "keep-quota", seats: 435, units };
}

/** Nine seats a unit and a minimum of 1, which about one unit in twenty needs, so that pinning has work to do. */
export function manyUnits(count: number) {
  const units = Array.from({ length: count }, (_, index) => ({
    minimum: 1,
    name: `District ${index + 1}`,
    population: 1 + Number.parseInt(sha256(`${index}`).slice(0, 5), 16),
  }));
  return { kind: "apportionment", rule: "keep-quota", seats: 9 * count, units };
}

/** Three tiers; one entrant in four has weight 2. */
export function manyEntrants(count: number) {
  const entrants = Array.from({ length: count }, (_, index) => ({
    name: `A-${index + 1}`,
    tier: 1 + (index % 3),
    weight: index % 4 === 0 ? 2 : 1,
  }));
  return { entrants, kind: "ranking", winners: 500 };
}

/** The steps of one finished draw. With `beacon` it uses drand alone, and otherwise three new contributors. */
export function* stepsOf(id: string, problem, beacon = null) {
  const people = (beacon ? [] : ["Notary", "Party observer", "Newspaper"]).map((name) => {
    const jwk = generateKeyPairSync("ed25519", {
      privateKeyEncoding: { format: "jwk" },
      publicKeyEncoding: { format: "jwk" },
    }).privateKey;
    const key = Buffer.from(jwk.x, "base64url").toString("hex");
    return { name, key, privateKey: createPrivateKey({ format: "jwk", key: jwk }), secret: sha256(key) };
  });
  const document = documentOf(problem);
  const entry = {
    contributors: people.map(({ key, name, secret }) => ({ commitment: commitmentOf(key, secret), key, name })),
    deadline: at(-9e6 + 300),
    drand: beacon?.round ?? null,
    draw: id,
    origin: LEDGER.key.name,
    problem: document.hash,
    protocol: "allot/v1",
    replaces: null,
    time: at(-9e6),
    title: `Draw ${id}`,
    type: "announce",
  };
  yield { entry, document };
  const hash = leafHash(canonicalJson(entry));
  for (const { key, privateKey, secret } of people) {
    const signature = sign(null, Buffer.from(revealMessage(hash)), privateKey).toString("hex");
    yield { entry: { draw: id, key, secret, signature, time: entry.time, type: "reveal" }, document: null };
  }
  const drandSignature = beacon?.signature ?? null;
  const seed = seedOf(
    hash,
    people.map(({ secret }) => secret),
    drandSignature,
  );
  const outcome = documentOf(kindOf(problem).draw(problem, seed));
  yield {
    entry: { drandSignature, draw: id, outcome: outcome.hash, seed, time: at(-8e6), type: "result" },
    document: outcome,
  };
}

export function* manyDraws(count: number, chain = null) {
  for (let index = 1; index <= count; index++) {
    yield* stepsOf(
      `d${index}`,
      house(index),
      chain && { round: chain.round(1000 + index), signature: chain.sign(1000 + index) },
    );
  }
}

export function* transcriptOfSteps(steps, draw: string | null) {
  const tree = new Frontier();
  yield headerLine({ draw, frontier: [], key: LEDGER.key.text, start: 0 });
  for (const { entry, document } of steps) {
    const text = canonicalJson(entry);
    tree.append(leafHash(text));
    yield (document ? documentLine(document.text) : "") + entryLine(text);
  }
  yield checkpointLine(signCheckpoint(LEDGER, tree.size, tree.root()));
}

/** Rows as a clean CSV file, in which the names have the heading `nameHeading`. */
export function csvOf(rows: { name: string }[], nameHeading = "name"): string {
  const fields = Object.keys(rows[0]).filter((field) => field !== "name");
  const lines = rows.map((row) => [row.name, ...fields.map((field) => row[field])].join());
  return `${[nameHeading, ...fields].join()}\n${lines.join("\n")}\n`;
}
