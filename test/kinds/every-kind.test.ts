import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { readProblem } from "../../server/kinds/read-problem.ts";
import { KIND_NAMES } from "../../server/kinds/registry.ts";
import { allPaths } from "../../server/web/site/resources.ts";
import { sha256 } from "../../shared/crypto/hash.ts";
import { kindOf, parseProblem } from "../../shared/kinds/registry.ts";
import { viewOf } from "../../verifier/kinds/registry.ts";
import { siteOf, textAt, wordsAt } from "../site/support.ts";
import { drawLines, reportOn, transcript } from "../support/forge.ts";
import { testLedger } from "../support/ledger.ts";
import { allot, allotVerify, run, scratch } from "../support/run.ts";
import { EXAMPLES, problemOfExample } from "./examples.ts";

/** What every kind of problem must do. `every-kind.browser.test.ts` has the console and verify.html. */

const NONSENSE = /\bNaN\b|undefined|Infinity|\[object /;

function stringsIn(value): string[] {
  if (typeof value === "string") return [value];
  return typeof value === "object" && value !== null ? Object.values(value).flatMap(stringsIn) : [];
}

test("every kind has an example", () => {
  expect(Object.keys(EXAMPLES).sort()).toEqual(KIND_NAMES.toSorted());
});

describe.each(Object.keys(EXAMPLES))("%s", (kind) => {
  let problem: object;
  let names: string[];
  let desk: ReturnType<typeof testLedger>;
  let file: string;
  let sentences: string[];

  beforeAll(async () => {
    problem = await problemOfExample(kind);
    names = kindOf(problem)
      .rows(problem)
      .map(({ name }) => name);
    desk = testLedger();
    await desk.announce("open", { problem });
    await desk.wholeDraw("d", { problem });
    file = join(scratch(), "d.jsonl");
    writeFileSync(file, desk.transcript("d"));
    const draw = desk.ledger.draw("d");
    const results = viewOf(problem).results(problem, { seed: draw.end.seed, outcome: desk.ledger.outcome(draw) });
    sentences = names.map((_, row) => results.sentence(row));
  });

  test("the outcome of another seed is refused, and the first difference is named", async () => {
    expect(problem.kind).toBe(kind);
    const forge = (outcome) => {
      const others = Array.from({ length: 50 }, (_, seed) => kindOf(problem).draw(problem, sha256(`${seed}`)));
      Object.assign(
        outcome,
        others.find((other) => JSON.stringify(other) !== JSON.stringify(outcome)),
      );
    };
    const { verdict, error } = await reportOn(transcript(drawLines("d", { base: problem, outcome: forge }).drawn));
    expect([verdict, error.code]).toEqual(["invalid", "wrong-outcome"]);
    expect(error.message).toMatch(/the seed (gives|draws|puts|places)/);
  });

  test("a rule that this release does not have leaves the draw unchecked", async () => {
    // A ranking has no rule, and its bytes are fixed: a new way to rank would be a new kind.
    const newer = (edited) =>
      Object.assign(edited, "rule" in problem ? { rule: "from-the-future" } : { kind: `${kind}-2` });
    const lines = drawLines("d", { base: problem, problem: newer }).drawn;
    const { valid, draws } = await reportOn(transcript(lines));
    expect([valid, draws[0].status, draws[0].warnings.map(({ code }) => code)]).toEqual([
      true,
      "unchecked",
      ["unchecked-draw"],
    ]);
    expect((await reportOn(transcript(lines, { draw: "d" }))).verdict).toBe("cannot-check");
  });

  test("the personal-data guard sees every text that the problem publishes", async () => {
    const guarded = [];
    for (const text of new Set(stringsIn(problem))) {
      const edited = JSON.stringify(problem, (_, value) => (value === text ? "someone@example.org" : value));
      try {
        parseProblem(JSON.parse(edited));
      } catch {
        continue; // It is one of the protocol's own words, such as the rule's.
      }
      await expect(readProblem(Buffer.from(edited), {}), text).rejects.toMatchObject({ code: "personal-data" });
      guarded.push(text);
    }
    expect(guarded).toEqual(expect.arrayContaining(names));
  });

  test("the office's CSV, the verifier's and the site's are the same, and have every name", async () => {
    const { stdout } = await allotVerify([file, "--csv"]);
    for (const name of names) expect(stdout).toContain(name);
    expect(textAt(desk, "/draws/d/outcome.csv")).toBe(stdout);
    expect((await allot(["export", "d", "--format", "csv", "--dir", desk.dir])).stdout).toBe(stdout);
  });

  test("--find gives each case, and --explain's commands give the hashes that it prints", async () => {
    const { status, stdout } = await allotVerify([file, "--json", "--find", names.at(-1), "--explain"]);
    const { found, explanation } = JSON.parse(stdout);
    expect([status, found.name]).toEqual([0, names.at(-1)]);
    const commands = explanation.filter((line) => line.endsWith("| sha256sum"));
    const hashes = explanation.flatMap((line, at) =>
      line.endsWith("| sha256sum") ? explanation[at + 1].slice(2, 66) : [],
    );
    // The announcement, two commitments and the seed come first in every kind.
    expect(commands.length).toBeGreaterThan(4);
    expect((await run("bash", ["-c", commands.join("\n")])).stdout.match(/^\w{64}/gm)).toEqual(hashes);
    for (const [row, name] of names.entries()) expect(sentences[row]).toContain(name);
    expect([...explanation, ...sentences].join("\n")).not.toMatch(NONSENSE);
  });

  test("the preview gives the rules and the chances", async () => {
    const json = join(scratch(), "problem.json");
    writeFileSync(json, JSON.stringify(problem));
    const { stdout } = await allot(["preview", json]);
    const words = stdout.replace(/\s+/g, " ");
    for (const rule of viewOf(problem).rules(problem)) expect(words).toContain(rule);
    expect(stdout).toMatch(/\d%/);
    expect(stdout).not.toMatch(NONSENSE);
  });

  test("the site shows every name before and after the draw, with its case and a chart", () => {
    for (const id of ["open", "d"]) {
      for (const name of names) expect(wordsAt(desk, `/draws/${id}/`)).toContain(name);
      expect(textAt(desk, `/draws/${id}/chart.svg`)).toMatch(/<g transform[^>]*>.*<text/);
    }
    const casesOf = (id: string) => JSON.parse(textAt(desk, `/draws/${id}/find/index.json`)).cases;
    expect(casesOf("d").sort()).toEqual(sentences.toSorted());
    expect(casesOf("open")).toHaveLength(names.length);
    for (const path of allPaths(siteOf(desk)))
      if (path.startsWith("/draws/")) expect(textAt(desk, path), path).not.toMatch(NONSENSE);
  });
});
