import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { sha256 } from "../../shared/crypto/hash.ts";
import { drawLines, problemOf, transcript } from "../support/forge.ts";
import { scratch } from "../support/run.ts";
import { VECTORS, vector, vectorPath } from "../support/vectors.ts";
import { python, saved } from "./both.ts";

/** What the Python verifier prints without --json. */

const pythonOn = (text: string) => python([saved(text)]);

const drawsIn = (stdout: string) =>
  [...stdout.matchAll(/^draw '(.+)': (\w+)\n {2}announcement \w+\n(?: {2}seed (\w+))?/gm)].map(
    ([, id, status, seed = null]) => ({ id, status, seed }),
  );

const set = (fields) => (value) => Object.assign(value, fields);
const forged = (changes) => transcript(drawLines("d", changes).drawn);
const good = drawLines();
const STRAY = { document: { kind: "apportionment", units: [] } };

describe("verify.py", () => {
  const valid = VECTORS.filter(({ exit }) => exit === 0);

  test.each(valid)("agrees on $file", async ({ file, draws }) => {
    const { status, stdout, stderr } = await python([vectorPath(file)]);
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
    expect(drawsIn(stdout)).toEqual(draws.map(({ id, status, seed }) => ({ id, status, seed })));
    expect(stdout).toMatch(/NOT checked.*\n.*any signature/);
  });

  test("agrees on 90 draws in which minimums lift small units, under each rule", async () => {
    const lines = Array.from({ length: 90 }, (_, n) => {
      const populations = [0, 1, 2, 3, 4, 5].map((unit) => Number.parseInt(sha256(`${n} ${unit}`).slice(0, 2), 16));
      const rule = ["keep-quota", "equal", "scaled"][n % 3];
      // The lifted unit needs less than one seat, so every problem is feasible.
      const base = problemOf([1, 300, ...populations], 8 + n, [1, 0, 0, 0, 0, 0, 0, 0], rule);
      return drawLines(`d${n}`, { base, names: ["Notary"] }).drawn;
    });
    const { status, stdout } = await pythonOn(transcript(lines.flat()));
    expect(status, stdout).toBe(0);
    expect(drawsIn(stdout)).toHaveLength(90);
  });

  test.each([
    ["seat-moved", /the seed gives another outcome/],
    ["u-chosen", /the seed gives another outcome/],
    ["ranking-queue-jumped", /the seed gives another outcome/],
    ["seed-chosen", /the seed should be/],
    ["entry-edited", /signature does not hold for this announcement/],
    ["secret-swapped", /does not match its commitment/],
    ["secret-left-out", /a secret is missing/],
    ["two-results", /already drawn/],
    ["id-reused", /announced before/],
    ["population-edited", /the problem does not have the hash/],
    ["cancel-hidden", /the checkpoint is not that of the entries/],
    ["no-checkpoint", /does not end with a checkpoint/],
    ["newer-protocol", /^CANNOT CHECK: .*newer/],
    ["duplicate-key", /^CANNOT CHECK: line 2 is not canonical/],
  ])("rejects %s", async (name, reason) => {
    const { file, exit } = vector(name);
    expect(await python([vectorPath(file)])).toEqual({
      status: exit,
      stdout: expect.stringMatching(reason),
      stderr: "",
    });
  });

  // biome-ignore format: a table
  test.each([
    ["a seat added", () => forged({ outcome: ({ units }) => units[0].seats++ }), /another outcome/],
    ["another outcome logged", () => forged({ result: set({ outcome: sha256("x") }) }), /outcome does not have the hash/],
    ["a chosen seed", () => forged({ seed: sha256("x") }), /the seed should be/],
    ["a chosen secret", () => forged({ reveal: set({ secret: sha256("x") }) }), /commitment/],
    ["a drand signature that was not announced", () => forged({ drandSignature: "ab".repeat(48) }), /no drand round/],
    ["a result edited after it was signed", () => forged({}).replace("08:15:00Z", "08:15:01Z"), /checkpoint is not/],
    ["another past", () => transcript(drawLines().drawn, { draw: "d", before: drawLines("c").drawn, header: { frontier: [sha256("x")] } }), /checkpoint is not/],
    ["a whole ledger with its start cut off", () => transcript(good.drawn, { before: drawLines("c").cancelled }), /must start at its first/],
    ["a false outcome above the true one", () => transcript([...good.open, STRAY, ...good.ending]), /does not name it/],
    ["a false outcome above a reveal", () => transcript([...good.announced, STRAY, good.open[2]]), /does not name it/],
    ["a false outcome above the checkpoint", () => transcript([...good.open, STRAY]), /does not name it/],
    ["a false outcome above another draw's entry", () => transcript([...good.open, STRAY, { entry: {} }], { draw: "d" }), /does not name it/],
    ["an entry whose type is a number", () => transcript([...good.open, { entry: { draw: "d", type: 5 } }]), /no type/],
    ["a reveal with no secret", () => forged({ reveal: (entry) => delete entry.secret }), /wrong form/],
  ])("rejects %s", async (_name, text, reason) => {
    expect(await pythonOn(text())).toEqual({ status: 1, stdout: expect.stringMatching(reason), stderr: "" });
  });

  test("only hashes another draw's entries, whatever JSON they hold", async () => {
    const around = (entry) => pythonOn(transcript([...good.open, { entry }, ...good.ending], { draw: "d" }));
    expect(await around({ half: "\ud800", negative: -1 })).toMatchObject({ status: 0 });
    expect(await around({ small: 1e-7 })).toMatchObject({ status: 0 });
  });

  test("cannot check what is no transcript", async () => {
    const results = await Promise.all([pythonOn(""), pythonOn("[]"), python([join(scratch(), "absent")]), python([])]);
    expect(results.map(({ status }) => status)).toEqual([2, 2, 2, 2]);
    expect(results.map(({ stderr }) => stderr).join("")).not.toMatch("Traceback");
  });
});
