import { beforeAll, describe, expect, test } from "vitest";
import { usePrimitives } from "../../shared/crypto/primitives.ts";
import { nodePrimitives } from "../../verifier/native/primitives.ts";
import { verify } from "../../verifier/verify.ts";
import { factsOf, verdictLine } from "../../verifier/wording/verdict.ts";
import {
  at,
  checkpoint,
  drawLines,
  ownChain,
  problemOf,
  reportOn,
  START,
  transcript,
  WITNESSES,
} from "../support/forge.ts";

beforeAll(() => usePrimitives(nodePrimitives));

const d = drawLines();
const [A, B] = WITNESSES;
const witnesses = WITNESSES.map(({ key }) => key.text);

/** Each draw's warning codes, by id. */
async function warningsOf(lines, options = {}) {
  const report = await reportOn(transcript(lines), options);
  expect(report.error).toBeNull();
  return Object.fromEntries(report.draws.map(({ id, warnings }) => [id, warnings.map(({ code }) => code).sort()]));
}

test("what only the reader can supply is asked for until it is given", async () => {
  const text = transcript(d.drawn, { draw: "d" });
  const bare = await reportOn(text, { key: undefined });
  expect(bare.warnings.map(({ code }) => code)).toEqual(["key-unchecked", "announcement-unchecked"]);
  expect(verdictLine(bare)).toMatch(
    /^VALID: .* Not checked: who signed it; that it is the draw published beforehand; who the contributors are\.$/,
  );
  expect(verdictLine(bare)).not.toContain("signed by");
  expect(await reportOn(text, { strict: true })).toMatchObject({
    valid: false,
    verdict: "invalid",
    error: { code: "strict" },
  });

  const full = await reportOn(text, { announcement: d.hash, contributors: [d.cards[1]], strict: true });
  expect(full).toMatchObject({ valid: true, warnings: [], draws: [{ warnings: [] }] });
  expect(verdictLine(full)).toBe(
    'VALID: the result of "Draw d" is the one that its announcement and its randomness give. It is signed by draws.example.org.',
  );
});

test.each([{ pin: [] }, { key: null }, { now: Number.NaN }, { strict: "no" }, { witnesses: "key" }])(
  "the mistaken option %j is refused, and does not lapse",
  async (options) => {
    const { verdict, error } = await reportOn(transcript(d.drawn), options);
    expect([verdict, error.code]).toEqual(["cannot-check", "usage"]);
    expect(error.message).toContain(Object.keys(options)[0]);
  },
);

test("a card counts by its key and commitment together, never by its name", async () => {
  const [notary, observer] = d.cards;
  expect(await warningsOf(d.drawn, { contributors: [{ ...notary, name: "Other" }] })).toEqual({ d: [] });
  expect(await warningsOf(d.drawn, { contributors: [{ ...notary, key: observer.key }] })).toEqual({
    d: ["contributors-unchecked"],
  });
});

describe("a card of the reader's that no announcement lists", () => {
  const chain = ownChain();
  const drand = { drand: chain.round(1201), drandSignature: chain.sign(1201) };
  const [notary] = d.cards;
  const newer = (id, changes = {}) =>
    drawLines(id, { ...changes, announce: (entry) => Object.assign(entry, { protocol: "allot/v2" }) }).announced;

  test("fails a strict check of a drand draw that lists an impostor under the same name", async () => {
    const { open, ending, hash, cards } = drawLines("d", { ...drand, secretsOf: "impostor" });
    const text = transcript([...open, checkpoint([A, 20]), ...ending, checkpoint([A, 900])], { draw: "d" });
    const options = { announcement: hash, witnesses: [A.key.text], chains: [chain.info], strict: true };
    expect(await reportOn(text, { ...options, contributors: cards })).toMatchObject({ valid: true, warnings: [] });
    const contributors = [notary, cards[1], notary];
    expect(await reportOn(text, { ...options, contributors })).toMatchObject({
      error: { code: "strict" },
      warnings: [{ code: "card-not-listed", card: notary, message: expect.stringContaining('"Notary"') }],
    });
    expect(verdictLine(await reportOn(text, { ...options, contributors, strict: false }))).toMatch(
      /There is 1 warning\.$/,
    );
  });

  test("is not one that an unchecked draw lists", async () => {
    const report = await reportOn(transcript(newer("d")), { contributors: [notary, drawLines("e").cards[1]] });
    expect(report.warnings.map(({ code, card }) => [code, card.name])).toEqual([["card-not-listed", "Observer"]]);
  });

  test("cannot be hidden in an entry that a draw's transcript only hashes", async () => {
    const decoy = drawLines("e", { secretsOf: "d" }).announced[1];
    const text = transcript([...drawLines("d", { secretsOf: "impostor" }).open, decoy], { draw: "d" });
    expect((await reportOn(text, { contributors: [notary] })).warnings.at(-1).code).toBe("card-not-listed");
  });
});

test.each([
  ["protocol", { protocol: "allot/v2" }, {}],
  ["kind", {}, { kind: "auction" }],
])("a draw is replaced by one of a newer %s as by any other", async (_, entryFields, problemFields) => {
  const newer = (id, replaces) =>
    drawLines(id, {
      announce: (entry) => Object.assign(entry, entryFields, { replaces }),
      problem: (problem) => Object.assign(problem, problemFields),
    }).announced;
  const lines = [...d.drawn, ...newer("e", "d"), ...newer("f", "f"), ...newer("g", 7)];
  expect(await warningsOf(lines, { contributors: d.cards })).toEqual({
    d: ["replaced"],
    e: ["rerun", "unchecked-draw"],
    f: ["unchecked-draw"],
    g: ["unchecked-draw"],
  });
});

test("the first line never lets an open or cancelled draw pass for a result", async () => {
  const line = async (lines) => verdictLine(await reportOn(transcript(lines, { draw: "d" })));
  expect(await line(d.open)).toContain("holds no result");
  expect(await line(d.cancelled)).toMatch(/was cancelled and has no result\..* There is 1 warning\./);
});

test("a draw is overdue only after its deadline or, with drand, its round", async () => {
  expect(await warningsOf(d.open, { now: START + 300 })).toEqual({ d: [] });
  expect(await warningsOf(d.open, { now: START + 301 })).toEqual({ d: ["overdue"] });
  expect(await warningsOf(d.cancelled, { now: START + 301 })).toEqual({ d: ["cancelled"] });
  const { open } = drawLines("d", { drand: ownChain().round(1201) });
  expect(await warningsOf(open, { now: START + 600 })).toEqual({ d: ["untrusted-chain"] });
  expect(await warningsOf(open, { now: START + 601 })).toEqual({ d: ["overdue", "untrusted-chain"] });
});

test("a round too far off for any date is still reported", async () => {
  const report = await reportOn(
    transcript(drawLines("d", { drand: { ...ownChain().round(2 ** 53 - 1), period: 2 ** 53 - 1 } }).open),
  );
  expect(report.draws[0].drand.time).toBe("a time after the year 9999");
});

test("without drand, every witness named must have seen the result", async () => {
  const options = { witnesses, contributors: d.cards };
  expect(await warningsOf([...d.drawn, checkpoint([A, 1], [B, 9999])], options)).toEqual({ d: [] });
  expect(await warningsOf([...d.open, checkpoint([B, 1]), ...d.ending, checkpoint([A, 1])], options)).toEqual({
    d: ["unwitnessed"],
  });
});

describe("the timing of a drand draw whose round is at 600", () => {
  const chain = ownChain();
  const drand = { drand: chain.round(1201), drandSignature: chain.sign(1201) };
  const { announced, open, ending } = drawLines("d", drand);
  const options = { witnesses, chains: [chain.info] };
  const both = (time) => checkpoint([A, time], [B, time]);
  const other = drawLines("e", { base: problemOf([1, 2], 1) }).announced;

  // biome-ignore format: a table
  test.each([
    ["is proven at the margin", [...open, both(540), ...ending, both(900)], {}, true],
    ["is not proven a second inside it", [...open, both(541), ...ending, both(900)], {}, false],
    ["is proven with the reader's own margin", [...open, both(600), ...ending, both(900)], { margin: 0 }, true],
    ["is not proven with a wider one", [...open, both(540), ...ending, both(900)], { margin: 61 }, false],
    ["is proven by later checkpoints, a witness each", [...open, checkpoint([A, 20]), ...other, checkpoint([B, 30]), ...ending, both(900)], {}, true],
    ["is proven by the earliest of several cosignatures", [...open, checkpoint([A, 700], [A, 20], [A, 800], [B, 30]), ...ending, both(900)], {}, true],
    ["is not proven by one witness of two", [...open, checkpoint([A, 20]), ...ending, both(900)], {}, false],
    ["is not proven if a reveal came after the cosignature", [...announced, open[2], both(20), open[3], ...ending, both(900)], {}, false],
    ["is not proven if one witness never saw the result", [...open, both(20), ...ending, checkpoint([A, 900])], {}, false],
    ["is proven by a witness whose clock is slow by the margin", [...open, both(20), ...ending, both(540)], {}, true],
    ["is not proven by one that dates the result earlier still", [...open, both(20), ...ending, checkpoint([A, 539], [B, 900])], {}, false],
    ["is not proven to a reader who names no witness", [...open, both(20), ...ending, both(900)], { witnesses: [] }, false],
  ])("%s", async (_name, lines, more, isProven) => {
    const [draw] = (await reportOn(transcript(lines), { ...options, ...more })).draws;
    expect(draw.warnings.map(({ code }) => code)).toEqual(isProven ? [] : ["timing-unproven"]);
    expect(draw.drand).toEqual({ round: 1201, time: at(600), vouchedBy: isProven ? ["a.example.net", "b.example.net"] : [] });
  });

  test("names the witnesses that do vouch, when another does not", async () => {
    const text = transcript([...open, checkpoint([A, 20], [B, 541]), ...ending, both(900)], { draw: "d" });
    const verification = await verify([Buffer.from(text)], options);
    expect(verification.report.draws[0].warnings).toMatchObject([
      {
        provenBy: ["a.example.net"],
        gaps: [{ witness: "b.example.net", reason: "inputs-cosigned-late", time: at(541) }],
        message: expect.stringContaining("is vouched for by a.example.net, but not by enough"),
      },
    ]);
    expect(new Map(factsOf(verification, options)).get("Timing")).toContain("only a.example.net vouches");
  });

  test("names a missing contributor, and a chain that the reader has not trusted", async () => {
    const lines = drawLines("d", { ...drand, revealers: ["Observer"] });
    const report = await reportOn(transcript([...lines.open, both(20), ...lines.ending, both(900)]), { witnesses });
    expect(report.draws[0].warnings).toMatchObject([
      { code: "untrusted-chain" },
      { code: "missing-reveal", message: expect.stringContaining("Notary") },
    ]);
    expect(report.draws[0].drand.vouchedBy).toEqual([]);
  });

  test("holds a trusted chain to its own clock", async () => {
    const shifted = drawLines("d", { drand: { ...drand.drand, genesisTime: START } }).open;
    expect((await reportOn(transcript(shifted), options)).error.code).toBe("chain-clock");
  });
});

describe("a repeated problem", () => {
  const draw = (id, replaces = null, problem?) =>
    drawLines(id, { announce: (entry) => Object.assign(entry, { replaces }), problem }).cancelled;
  const repeated = async (...draws) =>
    Object.entries(await warningsOf(draws.flat())).flatMap(([id, codes]) =>
      codes.includes("repeated-problem") ? id : [],
    );

  test("is seen through another order, rule or minimum", async () => {
    const disguise = (problem) =>
      Object.assign(problem, {
        rule: "equal",
        units: problem.units.reverse().map((unit) => ({ ...unit, minimum: 1 })),
      });
    expect(await repeated(draw("a"), draw("b", null, disguise))).toEqual(["a", "b"]);
  });

  test("is not another house, population or name", async () => {
    const edits = [(p) => p.seats++, (p) => p.units[0].population++, (p) => Object.assign(p.units[0], { name: "x" })];
    expect(await repeated(draw("a"), ...edits.map((edit, index) => draw(`b${index}`, null, edit)))).toEqual([]);
  });

  test("is excused among draws that go back to one first draw, and only there", async () => {
    const family = [draw("a"), draw("b", "a"), draw("c", "b"), draw("e", "a")];
    expect(await repeated(...family)).toEqual([]);
    expect(await repeated(...family, draw("f"))).toEqual(["a", "b", "c", "e", "f"]);
    expect((await warningsOf(family.flat())).b).toEqual(["cancelled", "replaced", "rerun"]);
  });

  test("between two reruns of one draw is named on each of the three", async () => {
    const report = await reportOn(transcript([draw("a"), draw("b", "a"), draw("c", "a")].flat()));
    expect(report.draws.map(({ warnings }) => warnings.at(-1))).toMatchObject([
      { by: { ids: ["b", "c"], more: 0 }, message: expect.stringContaining('The draws "b" and "c" each replace it') },
      { otherReruns: { ids: ["c"], more: 0 }, message: expect.stringContaining('also replaced by "c"') },
      { otherReruns: { ids: ["b"], more: 0 }, message: expect.stringContaining('also replaced by "b"') },
    ]);
  });

  test("among many reruns of one draw names five, and counts the rest", async () => {
    const reruns = [..."bcdefghi"].map((id) => draw(id, "a"));
    const { draws } = await reportOn(transcript([draw("a"), ...reruns].flat()));
    expect(draws[0].warnings.at(-1).message).toContain('"b", "c", "d", "e", "f" and 3 more each');
    expect(draws[1].warnings.at(-1).otherReruns).toEqual({ ids: [..."cdefg"], more: 2 });
    expect(draws[8].warnings.at(-1).otherReruns).toEqual({ ids: [..."bcdef"], more: 2 });
  });

  test("in a ranking, ignores tiers but not weights or winners", async () => {
    const ranking = (id, tier, weight, winners) =>
      drawLines(id, { base: { entrants: [{ name: "A", tier, weight }], kind: "ranking", winners } }).cancelled;
    expect(
      await repeated(ranking("a", 1, 1, 1), ranking("b", 2, 1, 1), ranking("c", 1, 2, 1), ranking("e", 1, 1, 2)),
    ).toEqual(["a", "b"]);
  });
});
