import { cpSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { buildPage } from "../../scripts/build-page.mjs";
import { ROOT, scratch } from "../support/run.ts";

const PAGE = "verifier/dist/verify.html";
const page = readFileSync(join(ROOT, PAGE), "utf8");

test("a copy of the sources in another folder builds the same bytes", async () => {
  const copy = join(scratch(), "some where", "else");
  for (const path of ["shared", "verifier", "package.json", "tsconfig.json"]) {
    cpSync(join(ROOT, path), join(copy, path), { recursive: true });
  }
  symlinkSync(join(ROOT, "node_modules"), join(copy, "node_modules"), "junction");
  rmSync(join(copy, PAGE));
  await buildPage(copy);
  expect(readFileSync(join(copy, PAGE), "utf8") === page).toBe(true);
});

test("the page holds only the verifier, noble and zod, under a policy that allows nothing else", () => {
  const sources = [...page.matchAll(/^ {2}\/\/ (node_modules\/(?:@[^/]+\/)?[^/]+|\w+)\/\S+\.(?:js|ts|json)$/gm)];
  expect(new Set(sources.map(([, source]) => source.replace("node_modules/", "")))).toEqual(
    new Set(["@noble/curves", "@noble/hashes", "shared", "verifier", "zod"]),
  );
  const [, policy] = /http-equiv="Content-Security-Policy" content="(.*)"/.exec(page);
  expect(policy.replaceAll(/'sha256-.{44}'/g, "HASH")).toBe(
    "default-src 'none'; script-src HASH; style-src HASH; worker-src blob:; connect-src 'self'; img-src data:; " +
      "base-uri 'none'; form-action 'none'",
  );
  expect(page).not.toMatch(/innerHTML|outerHTML|insertAdjacentHTML|document\.write/);
});
