import { describe, expect, test } from "vitest";
import { utf8 } from "../../shared/bytes.ts";
import { sha256 } from "../../shared/crypto/hash.ts";
import { sign } from "../../shared/crypto/signing.ts";
import { sealOf } from "../../shared/kinds/seals.ts";
import { signerOf } from "../../shared/log/signer.ts";
import { signLink } from "../../shared/record/link.ts";
import { formatTime } from "../../shared/time.ts";
import { parseHeldSince } from "../../verifier/check/held.ts";
import { prepareReveal } from "../../verifier/contribute/reveal.ts";
import { checklistOf } from "../../verifier/wording/checklist.ts";
import { csvChunks } from "../../verifier/wording/csv.ts";
import { headlineOf } from "../../verifier/wording/plain.ts";
import { caveatsOf, verdictLine } from "../../verifier/wording/verdict.ts";
import {
  at,
  checkpoint,
  contributor,
  drawLines,
  LEDGER,
  ownChain,
  reportOn,
  transcript,
  WITNESSES,
} from "../support/forge.ts";

/** What a link, the reader's own date and a register prove, on transcripts that a dishonest office could sign. */

const PEOPLE = ["Okafor, Ada", '=Lée, "Min"', "ada OKAFOR"].map((details, index) => ({
  name: `A-${index}`,
  details,
  salt: sha256(details).slice(0, 32),
}));
const base = {
  applicants: PEOPLE.map(({ name, details, salt }) => ({
    choices: [{ pool: "K", tier: 1 }],
    family: null,
    name,
    seal: sealOf(salt, name, details),
    weight: 1,
  })),
  families: null,
  kind: "placement",
  pools: [{ drum: 1, name: "K", places: 1, spill: null }],
  rule: "in-turn",
  tiers: [],
};

/** Its round 1201 is due 600 seconds after the announcement. */
const chain = ownChain();
const withDrand = { base, drand: chain.round(1201), drandSignature: chain.sign(1201) };
const [drand, plain] = [drawLines("d", withDrand), drawLines("d", { base })];

const linkTo = ({ hash }, person = null, { draw = "d", signer = LEDGER } = {}) =>
  signLink("https://draws.example.org/", { draw, key: signer.key, announcement: hash, person }, (text) =>
    sign(signer.privateKey, text),
  );
const check = (lines, options, draw = "d") =>
  reportOn(transcript(lines, { draw }), { key: undefined, chains: [chain.info], ...options });
const codes = (report) =>
  [...report.warnings, ...report.draws.flatMap((draw) => draw.warnings)].map(({ code }) => code);

describe("the page's words", () => {
  test("do not speak of a link where the key came from a policy", async () => {
    const options = { policy: `log ${LEDGER.key.text}\nquorum none\n` };
    const [signer] = checklistOf(await check(plain.drawn, options), options, String);
    expect(signer.words).toMatch(/with a key that your policy accepts\.$/);
  });

  test("tell a contributor who revealed that the draw was made without their secret", async () => {
    const lines = drawLines("d", { ...withDrand, revealers: ["Observer"] });
    const reveal = (revealedFor) =>
      prepareReveal({ ...contributor("Notary"), revealedFor }, [utf8(transcript(lines.drawn, { draw: "d" }))], {});
    await expect(reveal(lines.hash)).rejects.toThrow(/without your secret, although you revealed it/);
    await expect(reveal(null)).rejects.toThrow(/already drawn\. Your secret was not revealed/);
  });

  test("do not tell a receipt's holder that a sound record breaks the rules", async () => {
    const notice = linkTo(plain, PEOPLE[0]);
    expect(headlineOf(await check(plain.drawn, { notice, strict: true }), 0).reason).toMatch(/^Every rule holds/);
    const mistaken = await check(plain.drawn, { notice, announcement: drand.hash });
    expect(headlineOf(mistaken, 0).reason).toMatch(/no draw announced with your hash/);
  });
});

describe("the reader's own date", () => {
  test("proves a drand draw's timing up to the margin, and the report says whose word that is", async () => {
    const report = await check(drand.drawn, { notice: linkTo(drand, PEOPLE[0]), heldSince: at(540), strict: true });
    expect(report).toMatchObject({ valid: true, receipt: { name: "A-0", details: "Okafor, Ada" } });
    expect(report.draws[0].drand).toMatchObject({ vouchedBy: [], heldSince: at(540) });
    expect(verdictLine(report)).toContain("rests on your own date");
  });

  test.each([
    ["a second too late", { heldSince: at(541) }],
    ["too late for a wider margin", { heldSince: at(540), margin: 61 }],
    ["not given", {}],
  ])("proves nothing if it is %s", async (_, options) => {
    const report = await check(drand.drawn, { notice: linkTo(drand), ...options });
    expect(codes(report)).toEqual(["announcement-unchecked", "timing-unproven"]);
    expect(report.draws[0].drand.heldSince).toBeUndefined();
  });

  test("counts for a hash as it does for a link", async () => {
    expect(
      codes(await check(drand.drawn, { key: LEDGER.key.text, announcement: drand.hash, heldSince: at(0) })),
    ).toEqual([]);
  });

  test("counts for the link's draw alone in a whole ledger", async () => {
    const other = drawLines("e", { ...withDrand, problem: (problem) => problem.applicants.pop(), drawEdited: true });
    const report = await check([...drand.drawn, ...other.drawn], { notice: linkTo(drand), heldSince: at(0) }, null);
    expect(report.draws.map(({ warnings }) => warnings.map(({ code }) => code))).toEqual([[], ["timing-unproven"]]);
  });

  test("is needed as much in a whole ledger, which the office could serve in place of the draw's own file", async () => {
    const options = { notice: linkTo(plain, PEOPLE[0]) };
    const report = await check(plain.drawn, options, null);
    expect(report.warnings).toMatchObject([{ code: "announcement-unchecked", heldBy: expect.any(String) }]);
    expect(checklistOf(report, options, String)).toContainEqual(
      expect.objectContaining({ title: "That it is the draw that was published beforehand", isDone: false }),
    );
    expect((await check(plain.drawn, { ...options, heldSince: at(0) }, null)).warnings).toEqual([]);
  });

  test("does not outweigh a witness who saw the result before the round, but stands in for one who was silent", async () => {
    const options = { notice: linkTo(drand), heldSince: at(0), witnesses: [WITNESSES[0].key.text] };
    const early = await check([...drand.drawn, checkpoint([WITNESSES[0], 100])], options);
    expect(early.draws[0].warnings).toMatchObject([
      { code: "timing-unproven", held: { reason: "result-cosigned-early" } },
    ]);
    expect(codes(await check(drand.drawn, options))).toEqual([]);
  });

  test("is not called proof where the chain is not trusted", async () => {
    const report = await check(drand.drawn, { notice: linkTo(drand), heldSince: at(0), chains: [] });
    expect(codes(report)).toEqual(["untrusted-chain"]);
    expect(report.draws[0].drand.heldSince).toBeUndefined();
  });

  test.each([
    ["drawn", at(899), ["contributors-unchecked"]],
    ["drawn", at(900), ["announcement-unchecked", "contributors-unchecked"]],
    ["cancelled", at(19), ["cancelled"]],
    ["cancelled", undefined, ["announcement-unchecked", "cancelled"]],
    ["open", undefined, []],
  ])("without drand, a link to a draw that is %s, held since %s, leaves %j", async (state, heldSince, expected) => {
    expect(codes(await check(plain[state], { notice: linkTo(plain), heldSince }))).toEqual(expected);
  });

  test.each([
    ["2027-03-01T12:00:30Z", "2027-03-01T12:00:30Z"],
    ["2027-03-01T12:00:30.250Z", "2027-03-01T12:00:30Z"],
    ["2027-03-01 12:00+01:00", "2027-03-01T11:00:00Z"],
    ["2027-03-01T12:00-0530", "2027-03-01T17:30:00Z"],
    ["2027-03-01", "2027-03-02T11:59:59Z"],
  ])("%s is read as %s", (typed, time) => {
    expect(formatTime(parseHeldSince(typed))).toBe(time);
  });

  test.each(["2027-03-01T12:00", "2027-02-30", "01/03/2027", "yesterday", ""])("%j is refused", async (heldSince) => {
    expect((await check(plain.drawn, { notice: linkTo(plain), heldSince })).error.code).toBe("usage");
  });
});

describe("a link", () => {
  const stranger = signerOf("ledger", "draws.example.org", sha256("stranger"));
  const unsealed = drawLines("d");
  const missing = { ...PEOPLE[0], name: "A-9" };

  test.each([
    [
      "signed by a stranger accuses nobody",
      plain,
      { notice: linkTo(plain, missing, { signer: stranger }) },
      "cannot-check",
      "link-mismatch",
    ],
    ["for another draw", plain, { notice: linkTo(plain, null, { draw: "e" }) }, "cannot-check", "link-mismatch"],
    ["for another list", plain, { notice: linkTo(drand, PEOPLE[0]) }, "invalid", "link-contradicted"],
    [
      "with another person's number",
      plain,
      { notice: linkTo(plain, { ...PEOPLE[0], name: "A-1" }) },
      "invalid",
      "not-entered",
    ],
    [
      "for a list that has no seals",
      unsealed,
      { notice: linkTo(unsealed, { ...PEOPLE[0], name: "unit 1" }) },
      "invalid",
      "not-entered",
    ],
    [
      "does not overrule the reader's key",
      plain,
      { notice: linkTo(plain), key: stranger.key.text },
      "invalid",
      "other-key",
    ],
    [
      "does not overrule the reader's hash",
      plain,
      { notice: linkTo(plain), announcement: drand.hash },
      "invalid",
      "announcement-missing",
    ],
    ["with another draw's id", plain, { notice: linkTo(plain), draw: "e" }, "cannot-check", "usage"],
    ["is needed for a date", plain, { heldSince: at(0) }, "cannot-check", "usage"],
  ])("%s", async (_, lines, options, verdict, code) => {
    expect(await check(lines.drawn, options)).toMatchObject({ verdict, error: { code } });
  });

  test("shows its details even when the person was not entered, and a notice says what it does not show", async () => {
    expect((await check(plain.open, { notice: linkTo(plain, missing) })).receipt).toEqual({
      name: "A-9",
      details: "Okafor, Ada",
    });
    const notice = await check(plain.open, { notice: linkTo(plain) });
    expect(notice.receipt).toBeNull();
    expect(caveatsOf(notice)[0]).toContain("does not show that anybody was entered");
  });

  test("to a draw that is newer than the verifier is not called a forgery", async () => {
    const newer = drawLines("d", { base, problem: (problem) => Object.assign(problem, { rule: "later" }) });
    expect((await check(newer.open, { notice: linkTo(newer, missing) })).error.code).toBe("newer");
  });
});

describe("a register", () => {
  const csv = (people) => [...csvChunks(["name", "details", "salt"], people.map(Object.values))].join("");
  const audit = (register, lines = plain.drawn, draw = "d") => check(lines, { register }, draw);

  test("that opens every seal is valid, and has its seeming repeats listed", async () => {
    const report = await audit(csv(PEOPLE));
    const enteredTwice = [[0, 2].map((index) => ({ name: PEOPLE[index].name, details: PEOPLE[index].details }))];
    expect(report.register).toEqual({ opened: 3, unopened: [], leftOver: [], enteredTwice });
    expect(verdictLine(report)).toMatch(/^VALID.*1 person seems to be entered more than once/);
  });

  test("may have been saved again with semicolons, a title, its columns moved and its accents taken apart", async () => {
    const rows = PEOPLE.map(
      ({ name, details, salt }) => `${salt};x;${name};"${details.replaceAll('"', '""').normalize("NFD")}"\r`,
    );
    expect((await audit(`Register\rSalt;seen;Name;Details\r${rows.join("")};;;\r`)).register.opened).toBe(3);
  });

  test.each([
    ["lacks somebody", PEOPLE.slice(1), ["A-0"], []],
    ["has somebody extra", [...PEOPLE, { ...PEOPLE[0], name: "A-9" }], [], [{ row: 5, name: "A-9" }]],
    ["has a row twice", [...PEOPLE, PEOPLE[0]], [], [{ row: 5, name: "A-0" }]],
    [
      "gives a number to somebody else",
      PEOPLE.with(2, { ...PEOPLE[2], details: "Bo" }),
      ["A-2"],
      [{ row: 4, name: "A-2" }],
    ],
  ])("that %s is invalid", async (_, people, unopened, leftOver) => {
    expect(await audit(csv(people))).toMatchObject({
      verdict: "invalid",
      error: { code: "register-differs" },
      register: { unopened, leftOver },
    });
  });

  test.each([
    ["with no headings", () => audit("A-0,Ada,00"), "bad-register"],
    ["whose salt a spreadsheet has spoilt", () => audit("name,details,salt\nA-0,Ada,1.2E+31"), "bad-register"],
    ["for a draw without seals", () => audit(csv(PEOPLE), drawLines("d").drawn), "no-seals"],
    ["for a whole ledger", () => audit(csv(PEOPLE), plain.drawn, null), "usage"],
  ])("%s cannot be checked", async (_, run, code) => {
    expect(await run()).toMatchObject({ verdict: "cannot-check", error: { code } });
  });
});
