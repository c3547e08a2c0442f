import { describe, expect, test } from "vitest";
import { sign } from "../../shared/crypto/signing.ts";
import { signNote } from "../../shared/log/signer.ts";
import { documentOf } from "../../shared/record/document.ts";
import { signLink } from "../../shared/record/link.ts";
import { DeferredChecks } from "../../verifier/check/deferred.ts";
import { Draws } from "../../verifier/check/draws.ts";
import { heldGap, isHeldInTime } from "../../verifier/check/held.ts";
import { readerOf } from "../../verifier/check/reader.ts";
import { Relations } from "../../verifier/check/relations.ts";
import { EXIT_STATUS } from "../../verifier/check/report.ts";
import { canStillClose, TranscriptCosignatures, timingGap } from "../../verifier/check/timing.ts";
import { isSlipOf } from "../../verifier/check/typos.ts";
import { verify } from "../../verifier/verify.ts";
import { checkpoint, drawLines, LEDGER, ownChain, reportOn, START, transcript, WITNESSES } from "../support/forge.ts";

/** The corners of `verifier/check` that whole transcripts seldom reach. */

const [a, b, c] = ["a", "b", "c"].map((id) => drawLines(id));
const newer = (fields) => ({ entry: { draw: "n", protocol: "allot/v2", type: "announce", ...fields } });

describe("a whole ledger, under limits that are made small", () => {
  const { length } = documentOf(a.announced[0].document).text;

  function replay(lines, limits) {
    const all = { draws: 9, commitments: 9, openCharacters: 9 * length, ...limits };
    const draws = new Draws(
      LEDGER.key.name,
      true,
      readerOf({}),
      () => false,
      () => {},
      all,
    );
    for (const [at, { entry }] of lines.entries()) {
      const document = lines[at - 1]?.document;
      if (entry) draws.judge(entry, document ? documentOf(document) : null, at);
    }
    return draws;
  }

  test.each([
    ["draws", 3, "more than 2 draws"],
    ["commitments", 6, "more than 5 commitments"],
    ["openCharacters", 2 * length, "problems open at once"],
  ])("may reach its limit on %s, but not pass it", (limit, most, words) => {
    const lines = [...a.drawn, ...b.open, ...c.announced];
    expect(replay(lines, { [limit]: most }).summaries.size).toBe(3);
    expect(() => replay(lines, { [limit]: most - 1 })).toThrow(words);
  });

  test("keeps nothing of a draw's problem once the draw has ended", () => {
    const draws = replay([...a.drawn, ...b.cancelled, ...c.open], { openCharacters: length });
    expect([..."abc"].map((id) => draws.openDraw(id)?.reveals.length)).toEqual([undefined, undefined, 2]);
  });
});

test("reading waits for the deferred checks at 2,048, and finishing them empties the list", async () => {
  const deferred = new DeferredChecks();
  const fault = new Error();
  const add = (line) =>
    deferred.add({ scheme: "ed25519", key: "", message: "", signature: "", fault: () => fault }, line);
  for (let line = 1; line < 2048; line++) add(line);
  expect(deferred.isFull()).toBe(false);
  add(2048);
  expect(deferred.isFull()).toBe(true);
  expect([await deferred.finish(), await deferred.finish()]).toEqual([{ fault, line: 1 }, null]);
});

test("a stream's own error is thrown, and is no verdict", async () => {
  function* chunks() {
    yield Buffer.from(transcript(a.open));
    throw new RangeError("The connection was lost.");
  }
  await expect(verify(chunks())).rejects.toThrow(RangeError);
});

test.each([
  ["text", "x"],
  ["lists of anything", [null, 7, {}, { commitment: 7 }, { commitment: a.cards[0].commitment, key: [a.cards[0].key] }]],
])("a newer draw's contributors may be %s, and list nobody", async (_name, contributors) => {
  const report = await reportOn(transcript([newer({ contributors })]), { contributors: [a.cards[0]] });
  expect(report).toMatchObject({ valid: true, warnings: [{ code: "card-not-listed" }] });
});

test("only an announcement whose protocol is a string can be newer", async () => {
  const reveal = { entry: { ...a.open[2].entry, protocol: "allot/v2" } };
  for (const lines of [[newer({ protocol: 2 })], [...a.announced, reveal]]) {
    expect((await reportOn(transcript(lines))).error.code).toBe("bad-shape");
  }
});

test("the draw that is shown has a null outcome until it is drawn", async () => {
  const { shown, report } = await verify([Buffer.from(transcript(a.open, { draw: "a" }))]);
  expect([shown.outcome, report.draws[0].outcome]).toEqual([null, null]);
});

describe("an announcement's hash that the file does not have", () => {
  const errorFor = async (announcement, draw) =>
    (await reportOn(transcript(a.drawn, { draw }), { announcement })).error;

  test("is called a typing mistake only if it is nearly a draw's", async () => {
    const slip = `${a.hash[0] === "0" ? "1" : "0"}${a.hash.slice(1)}`;
    expect(await errorFor(slip, null)).toMatchObject({ code: "announcement-missing", isLikelyTypo: true });
    expect(await errorFor(b.hash, null)).toEqual({
      code: "announcement-missing",
      line: null,
      message: expect.stringMatching(`${b.hash}\\.$`),
    });
    expect((await errorFor(b.hash, "a")).message).toContain(`Its draw was announced with ${a.hash}.`);
  });

  test.each([
    ["changed", (count) => "x".repeat(count) + "0123456789".slice(count)],
    ["dropped from the start", (count) => "0123456789".slice(count)],
    ["dropped from the end", (count) => "0123456789".slice(0, -count)],
    ["added at the start", (count) => `${"x".repeat(count)}0123456789`],
    ["added at the end", (count) => `0123456789${"x".repeat(count)}`],
  ])("is nearly another with four characters %s, but not five", (_name, typed) => {
    expect([4, 5].map((count) => isSlipOf(typed(count), "0123456789"))).toEqual([true, false]);
  });
});

describe("the report", () => {
  const members = [..."ABC"].map((name) => ({ household: null, name, seal: null, values: [] }));
  const panels = [1, 1, 98].map((tickets, at) => ({ members: [at], tickets }));
  const panel = drawLines("p", { base: { categories: [], kind: "panel", members, panels, rule: "listed", size: 1 } });

  test("has only the fields that apply", async () => {
    const report = await reportOn(transcript([...a.drawn, ...b.drawn]), { draw: "a" });
    expect(Object.keys(report).join(" ")).toBe("valid verdict scope origin size warnings draws error");
    expect(report.scope).toBe("ledger");
    expect(Object.keys(report.draws[0]).join(" ")).toBe("id title announcement status seed drand warnings outcome");
  });

  test("gives a panel's range of chances, and its kind's warning", async () => {
    expect((await reportOn(transcript(panel.open, { draw: "p" }))).draws).toMatchObject([
      { chances: { lowest: "1/100", highest: "49/50" }, warnings: [{ code: "low-chance", members: 2 }] },
    ]);
  });

  test("counts the warnings that fail a strict check", async () => {
    const strictly = async (lines) => (await reportOn(transcript(lines), { strict: true })).error.message;
    expect(await strictly(a.drawn)).toContain("there is 1 warning.");
    expect(await strictly([...a.drawn, ...b.drawn])).toContain("there are 4 warnings.");
  });

  test("on a newer draw is cannot check, whatever else the reader gave", async () => {
    const text = transcript([newer({})], { draw: "n" });
    const { announcement } = (await reportOn(text)).draws[0];
    const report = await reportOn(text, {
      announcement,
      heldSince: "2027-01-01",
      register: `name,details,salt\r\nA,B,${"0".repeat(32)}\r\n`,
    });
    expect(report).toMatchObject({ error: { code: "newer" }, draws: [{ outcome: null }] });
  });

  test("on a ledger with no entries is valid", async () => {
    expect(await reportOn(transcript([]))).toMatchObject({ valid: true, size: 0 });
  });
});

test("a caller may pick the draw to show, unless the options name one", async () => {
  const shownWith = async (options) => {
    const chunks = [Buffer.from(transcript([...a.drawn, ...b.drawn]))];
    return (await verify(chunks, options, (draw) => draw.hash === b.hash)).shown.draw.hash;
  };
  expect([await shownWith({}), await shownWith({ draw: "a" })]).toEqual([b.hash, a.hash]);
});

describe("the reader's options", () => {
  const link = { draw: "a", key: LEDGER.key, announcement: a.hash, person: null };
  const notice = signLink("https://draws.example.org/", link, (text) => sign(LEDGER.privateKey, text));

  test("default to the system's clock, no quorum and no strictness", () => {
    const before = Math.floor(Date.now() / 1000);
    const reader = readerOf({});
    expect(reader).toMatchObject({ quorum: null, strict: false });
    expect(reader.now).toBeGreaterThanOrEqual(before);
    expect(reader.now).toBeLessThanOrEqual(Date.now() / 1000);
  });

  test("are refused with a pin that is no checkpoint, or a draw that is not the link's", () => {
    expect(() => readerOf({ pins: [signNote(LEDGER, "Any text\n")] })).toThrow("an origin, a size");
    expect(readerOf({ notice, draw: "a" }).draw).toBe("a");
    expect(() => readerOf({ notice, draw: "b" })).toThrow(/"b"|"a"/);
  });
});

test("draws with one problem are named a family each, and five at most", () => {
  const relations = new Relations();
  const draw = (id, replaces = null, fingerprint = "same") => ({ id, replaces, fingerprint });
  for (const each of [draw("a"), draw("a2", "a"), ...[..."bcdefg"].map((id) => draw(id))]) relations.add(each);
  expect(relations.repeatsOf(draw("a"))).toEqual([..."bcdef"]);
  expect(relations.repeatsOf(draw("g"))).toEqual([..."abcde"]);
  // These have not been added, as when the office asks before it announces.
  expect(relations.repeatsOf(draw("new", "a2"))).toEqual([..."bcdef"]);
  expect(relations.repeatsOf(draw("new", null, "other"))).toEqual([]);
});

describe("the reader's own date", () => {
  test("is in time for a draw without drand that is still open", () => {
    expect(isHeldInTime({ announcement: { drand: null }, end: null }, START, 60)).toBe(true);
  });

  test("proves no timing while a secret is missing", () => {
    const announcement = { contributors: a.cards, drand: ownChain().round(1201) };
    const gapWith = (reveals) => heldGap({ announcement, reveals }, START, { margin: 60, gaps: [] });
    expect([gapWith([{}])?.reason, gapWith([{}, {}])]).toEqual(["reveal-missing", null]);
  });

  test("adds nothing to a drand draw that has no timing to prove yet", async () => {
    const { open, hash } = drawLines("a", { drand: ownChain().round(1201) });
    const report = await reportOn(transcript(open), { announcement: hash, heldSince: "2027-01-01" });
    expect(Object.keys(report.draws[0].drand)).toEqual(["round", "time", "vouchedBy"]);
  });
});

test("the exit statuses are the protocol's", () => {
  expect(EXIT_STATUS).toEqual({ valid: 0, invalid: 1, "cannot-check": 2 });
});

test("a report gives a result's seed and a cancellation's reason", async () => {
  expect((await reportOn(transcript([...a.drawn, ...b.cancelled]))).draws).toMatchObject([
    { seed: a.ending[1].entry.seed },
    { seed: null, warnings: [{ code: "cancelled", reason: b.cancel.entry.reason }, {}] },
  ]);
});

// biome-ignore format: a table
test.each([
  ["open", null, null, "inputs-not-cosigned", [true, false]],
  ["drawn", 101, 200, "inputs-cosigned-late", [false, false]],
  ["drawn", 100, null, "result-not-cosigned", [true, true]],
  ["drawn", 50, 99, "result-cosigned-early", [false, false]],
  ["drawn", 100, 100, undefined, undefined],
  ["open", 100, null, undefined, undefined],
])("a draw that is %s, whose inputs are cosigned at %s and result at %s, has the gap %s", (status, inputs, result, reason, canClose) => {
  const times = { firstCosigned: (_witness, size) => (size === 1 ? inputs : result) };
  const gap = timingGap({ status, sizeWithInputs: 1, sizeAtEnd: 2 }, null, 100, times);
  expect(gap?.reason).toBe(reason);
  expect(gap ? [100, 101].map((now) => canStillClose(gap, 100, now)) : undefined).toEqual(canClose);
});

test("a witness's first cosignature of a size is the earliest in time of all that cover it", () => {
  const [witness, other] = [{ text: "w" }, { text: "x" }];
  const times = new TranscriptCosignatures();
  for (const [at, time] of [5, 0, 10, 30, 20].entries()) times.add({ size: at + 1, cosignatures: [{ witness, time }] });
  expect([1, 2, 3, 4, 5, 6].map((size) => times.firstCosigned(witness, size))).toEqual([0, 0, 10, 20, 20, null]);
  expect(times.firstCosigned(other, 1)).toBeNull();
});

test("nobody is said to vouch for the timing of a draw that has no result", async () => {
  const chain = ownChain();
  const text = transcript([...drawLines("a", { drand: chain.round(1201) }).open, checkpoint([WITNESSES[0], 20])]);
  const report = await reportOn(text, { chains: [chain.info], witnesses: [WITNESSES[0].key.text] });
  expect(report.draws[0].drand.vouchedBy).toEqual([]);
});
