import { createRequire } from "node:module";
import { compileFunction } from "node:vm";
import { parentPort } from "node:worker_threads";
import { bls12_381 } from "@noble/curves/bls12-381.js";
import * as edwards from "@noble/curves/ed25519.js";
import fc from "fast-check";
import { expect } from "vitest";

/**
 * Runs bundled test files, and stops at the first failure. Vitest would load every library again for each mutant,
 * so this thread keeps them loaded and stands in for `describe`, `test` and the hooks. `expect` is Vitest's own.
 */

const require = createRequire(import.meta.url);
fc.configureGlobal({ seed: 2020, endOnFailure: true });

/** Doing the libraries' curve arithmetic again on the same test data would be most of the work. */
function remembering(library, ...names) {
  const results = new Map();
  const remembered =
    (name) =>
    (...given) => {
      const key = name + JSON.stringify(given, (_, value) => (typeof value === "bigint" ? `${value}` : value));
      if (!results.has(key)) results.set(key, library[name](...given));
      return results.get(key);
    };
  return { ...library, ...Object.fromEntries(names.map((name) => [name, remembered(name)])) };
}
const shortSignatures = remembering(bls12_381.shortSignatures, "hash", "keygen", "sign");
const CURVES = {
  "@noble/curves/ed25519.js": { ...edwards, ed25519: remembering(edwards.ed25519, "sign", "getPublicKey") },
  "@noble/curves/bls12-381.js": { bls12_381: { ...remembering(bls12_381, "pairingBatch"), shortSignatures } },
};

/** Each message carries the probes that were reached since the last one. */
const reached = new Set();
function tell(message) {
  parentPort.postMessage({ ...message, reached });
  reached.clear();
}

/** A file's tests, each a function that also runs the hooks around it. */
function collect(bundle, file) {
  const tests = [];
  let scopes = [{ before: [], after: [] }];
  const withEach = (define) =>
    Object.assign(define, {
      each: (rows) => (name, body) => {
        for (const row of rows) define(name, () => (Array.isArray(row) ? body(...row) : body(row)));
      },
    });
  const describe = withEach((_name, body) => {
    scopes = [...scopes, { before: [], after: [] }];
    body();
    scopes = scopes.slice(0, -1);
  });
  const test = withEach((_name, body) => {
    const around = scopes;
    tests.push(async () => {
      for (const hook of around.flatMap(({ before }) => before)) await hook();
      await body();
      for (const hook of around.flatMap(({ after }) => after)) await hook();
    });
  });
  // The concurrent tests start the built command, which holds no mutant.
  test.concurrent = withEach(() => {});
  const beforeAll = (hook) => scopes.at(-1).before.push(hook);
  const afterAll = (hook) => scopes.at(-1).after.push(hook);

  const module = { exports: {} };
  const provided = {
    ...CURVES,
    "fast-check": fc,
    vitest: { afterAll, beforeAll, describe, expect, test },
  };
  bundle(
    (name) => provided[name] ?? require(name),
    module,
    (probe) => reached.add(probe),
  );
  module.exports.files[file]();
  return tests;
}

/** `plan` lists `{ file, index }`; without an index, that is all of the file's tests. */
parentPort.on("message", async ({ code, plan }) => {
  const bundle = compileFunction(code, ["require", "module", "reached"]);
  const collected = new Map();
  try {
    for (const { file, index } of plan) {
      if (!collected.has(file)) {
        tell({ starting: { file, index: null } });
        collected.set(file, collect(bundle, file));
      }
      const tests = collected.get(file);
      for (const each of index === undefined ? tests.keys() : [index]) {
        tell({ starting: { file, index: each } });
        await tests[each]();
      }
    }
    tell({ result: "survived" });
  } catch (error) {
    tell({ result: "killed", error: String(error?.stack) });
  }
});
