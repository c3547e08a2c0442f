import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../support/run.ts";

/** No file imports itself through others, even for a type, and only `server/ledger` knows the ledger's tables. */

const SOURCES = new Map(
  ["shared", "verifier", "server"]
    .flatMap((layer) => readdirSync(join(ROOT, layer), { recursive: true }).map((file) => `${layer}/${file}`))
    .filter((file) => /\.tsx?$/.test(file) && !/\/(dist|node_modules)\//.test(file))
    .map((file) => [file, readFileSync(join(ROOT, file), "utf8")]),
);

function importsOf(file: string, source = "") {
  const names = [...source.matchAll(/(?:\bfrom |^import |\bimport\()"(\.[^"\s]+)"/gm)];
  return names.map(([, name]) => posix.join(posix.dirname(file), name));
}

/** Each circle that a depth-first walk closes, as "a → b → a". */
function circlesIn(sources: Map<string, string>) {
  const circles: string[] = [];
  const finished = new Set<string>();
  function visit(file: string, path: string[]) {
    if (path.includes(file)) circles.push([...path.slice(path.indexOf(file)), file].join(" → "));
    else if (!finished.has(file)) {
      for (const next of importsOf(file, sources.get(file))) visit(next, [...path, file]);
      finished.add(file);
    }
  }
  for (const file of sources.keys()) visit(file, []);
  return circles;
}

test("imports make no circle", () => {
  expect(SOURCES.size).toBeGreaterThan(60);
  expect(circlesIn(SOURCES)).toEqual([]);
});

test("the check would catch a circle of types, and one that is loaded late", () => {
  const sources = new Map([
    ["a/x.ts", 'import type { Y } from "../b/y.ts";'],
    ["b/y.ts", 'export { z } from "./z.ts";'],
    ["b/z.ts", 'const x = await import("../a/x.ts");'],
  ]);
  expect(circlesIn(sources)).toEqual(["a/x.ts → b/y.ts → b/z.ts → a/x.ts"]);
});

const SQL = /["`]\s*(SELECT|INSERT|UPDATE|DELETE FROM|CREATE TABLE|PRAGMA) |\bledger\.store\b/;
/** A witness's state and the publisher's cache are databases of their own. */
const MAY_USE_SQL = /^server\/(ledger\/|witness\/|web\/publish\/cache\.ts)/;

test("the ledger's SQL is in server/ledger alone", () => {
  const users = [...SOURCES].filter(([, source]) => SQL.test(source)).map(([file]) => file);
  expect(users).toContain("server/ledger/queries.ts");
  expect(users.filter((file) => !MAY_USE_SQL.test(file))).toEqual([]);
});
