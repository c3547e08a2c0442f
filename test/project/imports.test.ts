import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../support/run.ts";

/** Imports go one way, server → verifier → shared, and what a sceptic must read stays pure. */

const LAYERS = ["shared", "verifier", "server"];
const SCEPTICS_LIBRARIES = /^(@noble\/(hashes|curves)|zod)(\/|$)/;

function faultsIn(file: string, source: string) {
  const layer = file.split("/")[0];
  const code = source.replace(/\/\*[\s\S]*?\*\/|^\s*\/\/.*$/gm, "");
  const mayUseNode = layer === "server" || /^verifier\/(files|http|terminal|native|cli|watch)\//.test(file);
  const faults = [...code.matchAll(/(?:\bfrom |^import |\bimport\(|\brequire\()"([^"\s]+)"/gm)].flatMap(([, name]) => {
    if (name.startsWith("node:")) return mayUseNode ? [] : `imports ${name}`;
    if (!name.startsWith(".")) return layer === "server" || SCEPTICS_LIBRARIES.test(name) ? [] : `imports ${name}`;
    const target = posix.join(posix.dirname(file), name);
    if (!mayUseNode && /^verifier\/(files|http|terminal|native|cli)\//.test(target)) return `imports ${target}`;
    const rank = target === "package.json" ? 2 : LAYERS.indexOf(target.split("/")[0]);
    return rank >= 0 && rank <= LAYERS.indexOf(layer) ? [] : `imports ${target}`;
  });
  const forbidden =
    layer === "shared"
      ? /Math\.random|localeCompare|toLocale|\bIntl\.|Date\.now|new Date\(\)|\bprocess\.|\bBuffer\b|\bfetch\(/
      : /Math\.random/;
  const found = forbidden.exec(code);
  return [...faults, ...(found ? [`uses ${found[0]}`] : [])].map((fault) => `${file} ${fault}`);
}

test("every source file keeps to its layer", () => {
  const files = LAYERS.flatMap((layer) =>
    readdirSync(join(ROOT, layer), { recursive: true }).map((file) => `${layer}/${file}`),
  );
  const sources = files.filter((file) => /\.tsx?$/.test(file) && !/\/(dist|node_modules)\//.test(file));
  expect(sources.length).toBeGreaterThan(60);
  expect(sources.flatMap((file) => faultsIn(file, readFileSync(join(ROOT, file), "utf8")))).toEqual([]);
});

test.each([
  ["shared/log/a.ts", 'import { x } from "../../verifier/verify.ts";'],
  ["shared/a.ts", 'import { hash } from "node:crypto";'],
  ["shared/a.ts", "const now = Date.now();"],
  ["verifier/a.ts", 'export type { Ledger } from "../server/ledger/ledger.ts";'],
  ["verifier/a.ts", 'import { print } from "./terminal/terminal.ts";'],
  ["verifier/cli/a.ts", 'const express = await import("express");'],
  ["server/a.ts", 'import "../test/support/forge.ts";'],
])("the check would catch %s with %s", (file, source) => {
  expect(faultsIn(file, source)).toHaveLength(1);
});
