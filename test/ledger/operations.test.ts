import { describe, expect, test } from "vitest";
import { planAnnouncement } from "../../server/draws/announce.ts";
import { cancel } from "../../server/draws/cancel.ts";
import { cautionsFor } from "../../server/draws/cautions.ts";
import { complete } from "../../server/draws/complete.ts";
import { warningsOf } from "../../server/draws/warnings.ts";
import { withFlags } from "../../server/phrase.ts";
import { parseWhen } from "../../server/time/when.ts";
import { parseChainInfo } from "../../shared/beacon/chain-info.ts";
import { cardOf } from "../../shared/beacon/contributor.ts";
import { QUICKNET, roundTime } from "../../shared/beacon/drand.ts";
import { utf8 } from "../../shared/bytes.ts";
import { formatTime } from "../../shared/time.ts";
import { prepareReveal } from "../../verifier/contribute/reveal.ts";
import { factsOf } from "../../verifier/wording/verdict.ts";
import { at, contributor, drawLines, ownChain, problemOf, START, transcript } from "../support/forge.ts";
import { testLedger } from "../support/ledger.ts";

const refused = (promise, code) => expect(promise).rejects.toMatchObject({ code });

test("there is no way to draw twice, or to undo a result", async () => {
  const { context, ledger, wholeDraw, announce, reveal } = testLedger();
  const first = await wholeDraw("d");
  const again = await complete(context, "d");
  expect([first.isNew, again.isNew]).toEqual([true, false]);
  expect([again.result, again.outcome]).toEqual([first.result, first.outcome]);
  expect((await reveal("d", "Notary")).isNew).toBe(false);
  await refused(cancel(context, "d", "No."), "draw-closed");
  await expect(async () => announce("d")).rejects.toThrow(/already announced, with this problem and title.* is drawn/);
  expect(ledger.size()).toBe(4);
});

test("the ledger refuses what the verifier would reject, and stays as it was", async () => {
  const { context, ledger, announce, reveal } = testLedger();
  await announce("d");
  const notary = cardOf(contributor("Notary", "d"));
  await refused(announce("e", { contributors: [notary] }), "commitment-reused");
  await refused(announce("e", { problem: problemOf([1, 1, 7], 3, 1) }), "infeasible");
  await refused(announce("e", { replaces: "d" }), "bad-replaces");
  await refused(announce("e", { deadline: START }), "deadline-passed");
  await refused(announce("e", {}, []), "no-randomness");
  await refused(reveal("d", "Stranger"), "unknown-contributor");
  await refused(complete(context, "d"), "awaiting-reveals");
  expect(ledger.size()).toBe(1);
});

test("the writer refuses a key under which no signature could hold", async () => {
  const { announce } = testLedger();
  const card = cardOf(contributor("Notary"));
  // The identity, a y that is on no point, and a y above the field's prime.
  for (const key of ["01".padEnd(64, "0"), "02".padEnd(64, "0"), `f0${"ff".repeat(30)}7f`]) {
    await refused(async () => announce("d", { contributors: [{ ...card, key }] }), "bad-card");
  }
});

test("text is trimmed and composed before it is logged", async () => {
  const { context, announce } = testLedger();
  const contributors = [{ ...cardOf(contributor("N")), name: " Mu\u0308ller AG " }];
  const { announcement } = await announce("d", { title: " Zu\u0308rich\n", contributors });
  expect([announcement.title, announcement.contributors[0].name]).toEqual(["Zürich", "Müller AG"]);
  expect((await cancel(context, "d", " Anule\u0301 ")).draw.end.reason).toBe("Anulé");
});

test("a second rerun of one draw is pointed out before it is announced", async () => {
  const { context, ledger, announce } = testLedger();
  await announce("a");
  await cancel(context, "a", "Wrong figures");
  const contributors = [cardOf(contributor("Notary", "c"))];
  const request = { id: "c", title: "T", problem: problemOf([1, 2], 1), contributors, replaces: "a" };
  const cautions = () =>
    cautionsFor(ledger, planAnnouncement(context, request).entry, request.problem).map(withFlags).join();
  expect(cautions()).not.toContain("already replaces");
  await announce("b", { replaces: "a" });
  expect(cautions()).toContain('The draw "b" already replaces "a"');
});

test("the office and the site see a repeated problem wherever the verifier does", async () => {
  const { context, ledger, announce } = testLedger();
  const problem = problemOf([5, 7], 3);
  const reordered = { ...problem, rule: "equal", units: problem.units.toReversed() };
  await announce("a", { problem });
  const request = { id: "b", title: "T", problem: reordered, contributors: [cardOf(contributor("Notary", "b"))] };
  const cautions = cautionsFor(ledger, planAnnouncement(context, request).entry, reordered);
  expect(cautions.map(withFlags).join()).toContain('The draw "a" has this same problem');
  await announce("b", { problem: reordered });
  expect(["a", "b"].map((id) => warningsOf(ledger, ledger.draw(id), START))).toEqual([
    [{ code: "repeated-problem", others: ["b"] }],
    [{ code: "repeated-problem", others: ["a"] }],
  ]);
});

describe("with drand", () => {
  const plan = (context, request) =>
    planAnnouncement(context, { id: "d", title: "T", problem: problemOf([1, 2], 1), contributors: [], ...request });

  test("the round is quicknet's first from the time given, and reveals close five minutes before it", () => {
    const { context, ledger } = testLedger();
    const { entry } = plan(context, { drandAt: START + 3601 });
    expect(entry.drand.publicKey).toBe(QUICKNET.publicKey);
    expect([roundTime(entry.drand) - START, entry.deadline]).toEqual([3603, at(3303)]);
    expect(cautionsFor(ledger, entry, problemOf([1, 2], 1)).map(withFlags)).toEqual([
      expect.stringContaining("no witness"),
    ]);
  });

  test("a nearer round needs a deadline, and gets a notice; a past one is refused", () => {
    const { context, ledger } = testLedger();
    expect(() => plan(context, { drandAt: START + 300 })).toThrow(/--deadline/);
    expect(
      cautionsFor(ledger, plan(context, { drandAt: START + 90, deadline: START + 60 }).entry, problemOf([1, 2], 1))[0],
    ).toContain("only 30 seconds before the round");
    expect(() => plan(context, { drandAt: START, deadline: START + 60 })).toThrow(/not in the future/);
  });

  test("a late reveal is refused, and the result waits for the round and takes no other's signature", async () => {
    const { context, clock, announce, reveal } = testLedger();
    const chain = ownChain();
    await announce("d", { chain: parseChainInfo(chain.info), drandAt: START + 600 });
    await reveal("d", "Notary");
    clock.time = START + 300;
    await refused(reveal("d", "Observer"), "late-reveal");
    await expect(complete(context, "d", chain.sign(1201))).rejects.toThrow(at(600));
    clock.time = START + 600;
    await refused(complete(context, "d", chain.sign(1202)), "bad-drand-signature");
    expect((await complete(context, "d", chain.sign(1201))).result.drandSignature).toBe(chain.sign(1201));
  });
});

describe("a contributor reveals", () => {
  const secret = contributor("Notary");
  const d = drawLines();
  const attempt = (lines, file = secret, now = START) => prepareReveal(file, [utf8(transcript(lines))], { now });

  test("for the draw that lists their card, even in a whole ledger, and again for the same one", async () => {
    const ledger = [...drawLines("c").drawn, ...d.announced, ...drawLines("e").open];
    const { reveal, spent, verification } = await attempt(ledger);
    expect(factsOf(verification, {})).toContainEqual(["Draw", "d: Draw d"]);
    const { time: _time, type: _type, ...expected } = d.open[2].entry;
    expect([reveal, spent.revealedFor]).toEqual([expected, d.hash]);
    expect((await attempt(d.open, spent)).reveal).toEqual(expected);
  });

  test("never for a second announcement, a forged or finished one, or one without their card", async () => {
    const rewritten = drawLines("d", { announce: (entry) => Object.assign(entry, { title: "Another" }) });
    await refused(attempt(rewritten.announced, { ...secret, revealedFor: d.hash }), "secret-spent");
    await refused(attempt(d.announced.slice(1)), "bad-transcript");
    await refused(attempt([...d.announced, d.cancel]), "draw-closed");
    await refused(attempt(drawLines("e").announced), "not-listed");
  });

  test("never after a drand draw's deadline by their own clock", async () => {
    const { announced } = drawLines("d", { drand: ownChain().round(1201) });
    expect((await attempt(announced, secret, START + 299)).reveal.draw).toBe("d");
    await refused(attempt(announced, secret, START + 300), "late-reveal");
    expect((await attempt(d.announced, secret, START + 9999)).reveal.draw).toBe("d");
  });
});

test("a typed time needs an offset, or is a span from now", () => {
  const when = (text) => formatTime(parseWhen("--deadline", text, START));
  expect(["90s", "5m", "2h", "7d"].map(when)).toEqual([90, 300, 7200, 604_800].map(at));
  const noon = [
    "2027-03-01T12:00Z",
    "2027-03-01T13:00:00+01:00",
    "2027-03-01 06:30-0530",
    "2027-03-01T11:59:59.2Z",
    "2027-03-01T12:00:00.000Z",
  ];
  expect(new Set(noon.map(when))).toEqual(new Set(["2027-03-01T12:00:00Z"]));
  expect(() => when("2027-03-01T12:00")).toThrow(/no offset/);
  for (const text of ["2027-02-30T12:00Z", "2027-03-01", "tomorrow", "-1h", "1.5h"])
    expect(() => when(text)).toThrow(/not a real date/);
  expect(() => when("99999999d")).toThrow(/9999/);
});
