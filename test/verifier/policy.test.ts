import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { sha256 } from "../../shared/crypto/hash.ts";
import { noteKey, parseNoteKey } from "../../shared/log/keys.ts";
import { signerOf } from "../../shared/log/signer.ts";
import { parsePolicy } from "../../verifier/check/policy.ts";
import { canBeMetTwice, isMetBy } from "../../verifier/check/quorum.ts";
import { verdictLine } from "../../verifier/wording/verdict.ts";
import { checkpoint, drawLines, LEDGER, ownChain, reportOn, transcript } from "../support/forge.ts";
import { allotVerify, scratch } from "../support/run.ts";

const SIGNERS = Object.fromEntries([..."abcdef"].map((name) => [name, signerOf("witness", name, sha256(name))]));
const OTHER_LEDGER = signerOf("ledger", "other.example.org", sha256("other"));
const witnessLines = (names) => [...names].map((name) => `witness ${name} ${SIGNERS[name].key.text}\n`).join("");
const policyOf = (...lines) => `${witnessLines("abcdef")}${lines.join("\n")}\n`;
const TWO_OF_THREE = policyOf(`log ${LEDGER.key.text}`, "group most 2 a b c", "quorum most");
const cosigned = (names, time) => checkpoint(...[...names].map((name) => [SIGNERS[name], time]));
const codes = ({ warnings }) => warnings.map(({ code }) => code);

describe("the timing of a drand draw", () => {
  const chain = ownChain();
  const { open, ending } = drawLines("d", { drand: chain.round(1201), drandSignature: chain.sign(1201) });
  const textOf = (before, after) => transcript([...open, cosigned(before, 20), ...ending, cosigned(after, 900)]);

  test.each([
    ["is proven by two of three, who are named", "ac", "abc", {}, "ac", null],
    ["is not proven by one, who is named all the same", "bd", "abcd", {}, "", "b"],
    ["needs the same witnesses before and after the round", "ab", "bc", {}, "", "b"],
    [
      "also needs each witness that is named beside the policy",
      "ac",
      "ac",
      { witnesses: [SIGNERS.b.key.text] },
      "",
      "ac",
    ],
    ["counts such a witness once", "ab", "ab", { witnesses: [SIGNERS.b.key.text] }, "ba", null],
    ["is not proven by a quorum of none", "abc", "abc", { policy: policyOf("quorum none") }, "", ""],
  ])("%s", async (_name, before, after, options, vouchedBy, provenBy) => {
    const report = await reportOn(textOf(before, after), { policy: TWO_OF_THREE, chains: [chain.info], ...options });
    expect(report).toMatchObject({ valid: true, warnings: [] });
    expect(report.draws[0].drand.vouchedBy).toEqual([...vouchedBy]);
    const warnings = provenBy === null ? [] : [{ code: "timing-unproven", provenBy: [...provenBy] }];
    expect(report.draws[0].warnings).toMatchObject(warnings);
  });

  test.concurrent("is judged by the command from a policy file, whose faults name the file and the line", async () => {
    const cwd = scratch();
    const files = { t: textOf("ab", "ab"), chain: JSON.stringify(chain.info), good: TWO_OF_THREE, bad: "\nquorum x" };
    for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
    const run = (policy) => allotVerify(["t", "--policy", policy, "--trust-chain", "chain", "--strict"], { cwd });
    expect(await run("good")).toMatchObject({ status: 0, stdout: expect.stringContaining("vouched for by a, b") });
    expect(await run("bad")).toMatchObject({ status: 2, stdout: expect.stringContaining("bad: Line 2 of the policy") });
  });
});

const d = drawLines();
const reportWith = (names, options) =>
  reportOn(transcript([...d.drawn, cosigned(names, 900)]), { contributors: d.cards, ...options });

test("without drand, a quorum must have cosigned the result", async () => {
  expect(codes((await reportWith("bc", { policy: TWO_OF_THREE })).draws[0])).toEqual([]);
  expect(codes((await reportWith("", { policy: policyOf("quorum none") })).draws[0])).toEqual([]);
  expect((await reportWith("bd", { policy: TWO_OF_THREE })).draws[0].warnings).toMatchObject([
    {
      code: "unwitnessed",
      cosignedBy: ["b"],
      absent: ["a", "c"],
      message: expect.stringContaining("by b, but not by a and c"),
    },
  ]);
});

test("the log lines stand for the ledger key", async () => {
  const withLogs = (key, ...ledgers) =>
    reportWith("", { key, policy: policyOf(...ledgers.map((ledger) => `log ${ledger.key.text}`), "quorum none") });
  expect(codes(await withLogs(undefined))).toEqual(["key-unchecked"]);
  expect(await withLogs(undefined, OTHER_LEDGER, LEDGER)).toMatchObject({ valid: true, warnings: [] });
  expect((await withLogs(undefined, OTHER_LEDGER)).error.code).toBe("other-key");
  expect((await withLogs(OTHER_LEDGER.key.text, OTHER_LEDGER, LEDGER)).error.code).toBe("other-key");
  expect((await withLogs(LEDGER.key.text, OTHER_LEDGER)).error.code).toBe("usage");
});

test("a quorum that two histories could both meet is a warning", async () => {
  const policy = policyOf("group half 2 a b c d", "quorum half");
  const report = await reportWith("abcd", { policy });
  expect(codes(report)).toEqual(["small-quorum"]);
  expect(verdictLine(report)).toMatch(/There is 1 warning\.$/);
  expect(codes(await reportWith("abcd", { policy, witnesses: [SIGNERS.a.key.text] }))).toEqual([]);
});

test("which quorums are small agrees with trying every way to divide six witnesses", () => {
  const keys = Object.values(SIGNERS).map(({ key }) => key);
  const side = (division, bit) => keys.filter((_, at) => ((division >> at) & 1) === bit);
  const found = new Set();
  for (const x of ["any", 2, "all"])
    for (const y of ["any", "all"])
      for (const top of [1, 2, 3]) {
        const { quorum } = parsePolicy(
          policyOf(`group x ${x} a b c`, `group y ${y} d e`, `group top ${top} x y f`, "quorum top"),
        );
        const divides = (_, division) => isMetBy(quorum, side(division, 0)) && isMetBy(quorum, side(division, 1));
        expect(canBeMetTwice(quorum), `${x} ${y} ${top}`).toBe(Array.from({ length: 64 }).some(divides));
        found.add(canBeMetTwice(quorum));
      }
  expect(found.size).toBe(2);
});

describe("a policy file", () => {
  const [a, b] = [SIGNERS.a.key, SIGNERS.b.key];

  test("may have comments, addresses, tabs, a byte-order mark and CRLF", () => {
    const text = `\ufeff # Ours\r\n\r\n\tlog ${LEDGER.key.text} https://x/\r\nwitness é\t${a.text}  https://y/ \r\nwitness b ${b.text}\ngroup g all é b\nquorum g`;
    expect(parsePolicy(text)).toEqual({ ledgers: [LEDGER.key], quorum: { needed: 2, members: [a, b] } });
  });

  test("may ask for any one of a group", () => {
    expect(parsePolicy(policyOf("group g any a b", "quorum g")).quorum).toEqual({ needed: 1, members: [a, b] });
  });

  test.each([
    ["", "no quorum line"],
    ["quorum a\nquorum b", "Line 8 of the policy: There is already a quorum"],
    ["quorum none\nquorum none", "already a quorum"],
    ["quorum g\ngroup g any a", 'named "g" is defined on an earlier line'],
    ["group g any g", 'named "g" is defined'],
    ["group g any none", 'named "none" is defined'],
    ["group none any a", 'The name "none"'],
    ["group a any b", '"a" is already taken'],
    ["group g 2 a a", "only once"],
    ["group g any a\ngroup h any a b", "only once"],
    ["group g 0 a b", "from 1 to 2"],
    ["group g 3 a b", "from 1 to 2"],
    ["group g 1e0 a b", "from 1 to 2"],
    ["group g any", "the form: group"],
    ["quorum", "the form: quorum"],
    ["quorum a # the paper", "the form: quorum"],
    ["log", "the form: log"],
    [`log ${LEDGER.key.text} x y`, "the form: log"],
    [`witness ${a.text}`, "the form: witness"],
    [`witness z ${a.text} x y`, "the form: witness"],
    [`witness z ${noteKey("witness", "alias", a.publicKey).text}`, "already on an earlier line"],
    [`log ${LEDGER.key.text}\nlog ${LEDGER.key.text}`, "already on an earlier line"],
    [`log ${a.text}`, "it is a witness's"],
    ["constructor a", "must start with log"],
    ["# a\rquorum a", "control character"],
  ])("with %j is refused", async (lines, words) => {
    const { verdict, error } = await reportWith("", { policy: policyOf(lines) });
    expect([verdict, error.code, error.message]).toEqual(["cannot-check", "usage", expect.stringContaining(words)]);
  });

  test("may have 256 logs, and 256 witnesses and groups", () => {
    const many = (count, line) => `${Array.from({ length: count }, (_, at) => line(at)).join("\n")}\nquorum none`;
    const log = (at) => `log ${noteKey("ledger", "l", sha256(`${at}`)).text}`;
    const nested = (at) => (at === 0 ? `witness 0 ${a.text}` : `group ${at} any ${at - 1}`);
    for (const line of [log, nested]) {
      expect(parsePolicy(many(256, line)).quorum).toBeNull();
      expect(() => parsePolicy(many(257, line))).toThrow(/Line 257 .* more than 256/);
    }
  });
});

test("a sound key of another algorithm is called unsupported, and a damaged one is not", () => {
  const keyOf = (type, bytes) => `pq.example+0123abcd+${Buffer.alloc(1 + bytes, type).toString("base64")}`;
  expect(() => parseNoteKey("witness", keyOf(6, 1312))).toThrow(/"pq.example" uses ML-DSA-44, which is unsupported/);
  expect(() => parseNoteKey("ledger", keyOf(2, 91))).toThrow(/uses ECDSA, which is unsupported/);
  expect(() => parseNoteKey("witness", keyOf(6, 1311))).toThrow(/is not a witness key/);
  expect(() => parseNoteKey("witness", keyOf(4, 1312))).toThrow(/is not a witness key/);
});
