import { describe, expect, test } from "vitest";
import { ranking } from "../../shared/kinds/ranking/rules.ts";
import { formatFraction } from "../../shared/lottery/fraction.ts";
import { rankingOdds } from "../../verifier/kinds/ranking/odds.ts";
import { leftOut, read, refusal, rowsRead, workbook } from "./support.ts";

const ONE = { winners: 1 };
const identifiers = async (file, options) => (await rowsRead(file, { ...ONE, ...options })).map(([name]) => name);
const LIST = "A-1\nA-2\nA-3\nA-4\nA-5\nA-6\n";

describe("a list of applicants", () => {
  test.each([
    LIST,
    `Application number\n${LIST}`,
    `Nº de expediente\n\n${LIST}`,
    `Housing lottery 2026\nID\n${LIST}\nSource: the housing office`,
    `Housing lottery 2026\n${LIST}`,
    `Applications\nSchool year 2026\n\nApplicant,Application ID,E-mail\n${LIST.replace(/^A.*/gm, "Jo Doe,$&,jo@example.org")}`,
    `Foo,Bar\n${LIST.replaceAll("\n", ",x\n")}`,
  ])("%j", async (file) => {
    expect(await rowsRead(file, ONE)).toEqual([1, 2, 3, 4, 5, 6].map((number) => [`A-${number}`, 1, 1]));
  });

  test.each([
    "id;tier;weight",
    "Solicitud;Prioridad;Peso",
    "N° de dossier;Priorité;Poids",
    "Antragsnummer;Stufe;Lose",
    "Ticket number;Priority group;Number of tickets",
  ])("under %s", async (headings) => {
    expect(await rowsRead(`${headings}\n00007;2;1\n8;1;3,0`, ONE)).toEqual([
      ["00007", 2, 1],
      ["8", 1, 3],
    ]);
  });

  test.each(["xlsx", "xls", "ods"])("an identifier is what its cell shows in %s", async (format) => {
    const book = workbook({ S: [["id"], [{ t: "n", v: 7, z: "00000" }], ["00008"], [9], [202600000000123]] }, format);
    expect(await identifiers(book)).toEqual(["00007", "00008", "9", "202600000000123"]);
  });

  test("a number too long for a workbook to hold is refused", async () => {
    expect((await refusal(workbook({ S: [["id"], [1234567890123450]] }), ONE)).message).toContain("last digits");
  });

  test("nothing but identifier, tier and weight leaves the file", async () => {
    const file = "id,name,tier\nA-1,Jo Doe,1\nA-2,Al Roe,2\nA-3,Bo Poe,2";
    const result = await read(file, { ...ONE, exclude: ["A-3"] });
    expect(JSON.stringify(result)).not.toMatch(/[DRP]oe/);
    expect(leftOut(result.reading)).toEqual([[4, "by --exclude"]]);
  });

  test.each([
    ["id\nA-1\nA-2\na-1", "row 2 and row 4"],
    ["id,tier\nA-1,1\nA-2,", 'Row 3, column B: the tier of "A-2" is missing'],
    ["id,tier\nA-1,1\nA-2,0", "must be 1 or more"],
    ["id,tier\nA-1,sibling\nA-2,1", '"sibling", is not a number. Number the tiers'],
    ["id,weight\nA-1,1\nA-2,1001", "must be from 1 to 1,000"],
    ["id,weight\nA-1,1.000\nA-2,1.000", "does not settle"],
    ["id,tier\nA-1,1\n,2", "the name is missing"],
    ["id\nA-1\n1.23457E+15", "last digits"],
    ["id\nA-1\nA,2\nA-3", "more cells"],
    [`Siblings\n${LIST}`, "does not look like the other identifiers"],
    [`id\n${LIST}Tier 2\nB-1`, "does not look like the other identifiers"],
    [`id\n${LIST}Total`, "Total"],
    [`A-0\nid\n${LIST}`, "above the headings"],
    ["A-1,2,1\nA-2,1,3", "--name-column A"],
  ])("%j is refused", async (file, words) => expect((await refusal(file, ONE)).message).toContain(words));

  test("a total of the weights is left out if it is their sum", async () => {
    const file = (total) => `id,tier,weight\nA-1,1,2\nA-2,2,3\nA-3,2,1\nTotal,,${total}`;
    expect(leftOut((await read(file(6), ONE)).reading)).toEqual([[5, "as a total"]]);
    expect((await refusal(file(7), ONE)).code).toBe("wrong-total");
  });

  test("a sheet of notes is passed over, and a sheet of one more applicant is not", async () => {
    const book = (...lines) => workbook({ Other: lines.map((line) => [line]), List: [["id"], ["A-1"], ["A-2"]] });
    const { reading } = await read(book("Exported from the register", "Contact: the housing office"), ONE);
    expect([reading.sheet, reading.notices]).toEqual(["List", ['The sheet "Other" is not read.']]);
    for (const late of [["A-3"], ["Application number 3"], ["Received after the closing date:", "00003"]])
      expect((await refusal(book(...late), ONE)).code).toBe("which-sheet");
  });

  test("identifiers that share a hash are no repeats, and hide none", async () => {
    const file = "id\nA-2806561\nA-6177485";
    expect(await identifiers(file)).toHaveLength(2);
    expect((await refusal(`${file}\na-6177485`, ONE)).message).toContain("row 3 and row 4");
  });

  test("a column of numbers that is not read is pointed out", async () => {
    const { reading } = await read("id,points\nA-1,2\nA-2,2", ONE);
    expect(reading.notices).toEqual([expect.stringContaining("--tier-column B or --weight-column B")]);
    expect(await rowsRead("A-1,2,1\nA-2,1,3", { ...ONE, tierColumn: "B", weightColumn: "C" })).toEqual([
      ["A-1", 2, 1],
      ["A-2", 1, 3],
    ]);
  });
});

describe("personal data", () => {
  test.each([
    ["Jo Doe", "Al Roe"],
    ['"Doe, Jo"', '"de la Peña, José"'],
    ["A-1 Jo Doe", "A-2 Al Roe"],
    ["Anna", "Bruno", "Chloé"],
    ["王伟", "李娜"],
    ["A-1", "A-2", "jo@example.org"],
    ["+44 7700 900123", "A-2"],
    ["(202) 555-0143", "202-555-0188"],
    ["07700900123", "07700900456"],
    ["2025550143", "4155550188", "6175550101"],
    ["000-12-3456", "A-2"],
    ["00000000T", "00000001R"],
    ["QQ123456C", "QQ654321A"],
    ["Passport", "X1234", "X9876"],
  ])("%s, %s… needs the flag", async (...rows) => {
    const { code, report } = await refusal(rows.join("\n"), ONE);
    expect([code, report.questions[0].choices[0].option]).toEqual(["personal-data", "allowPersonalData"]);
    const { reading } = await read(rows.join("\n"), { ...ONE, allowPersonalData: true });
    expect(reading.notices.join()).toContain("publishes every identifier for good");
  });

  test.each([
    ["A-1042", "B-7"],
    ["00007", "00008"],
    ["2026-000123", "2026-000124"],
    ["2026000123", "2025000001", "2026009999"],
    ["000000007", "000000008"],
    ["APP 2026/17", "APP 2026/18"],
    ["Applicant A", "Applicant B"],
    ["Application 1", "Application 2"],
    ["9f1c2e3a-0b7d-4c55-8e21-5a6b7c8d9e0f", "deadbeef-0b7d-4c55-8e21-5a6b7c8d9e0f"],
    ["A", "B", "C"],
  ])("%s, %s… does not", async (...rows) => expect(await identifiers(rows.join("\n"))).toEqual(rows));
});

describe("the odds", () => {
  const problem = (winners, ...groups) => ({
    entrants: groups.flatMap(([tier, weight, count]) =>
      Array.from({ length: count }, (_, at) => ({ name: `${tier}-${weight}-${at}`, tier, weight })),
    ),
    kind: "ranking",
    winners,
  });

  test("are exact where weights are equal, or a tier is all in or all out", () => {
    const { tiers } = rankingOdds(problem(7, [10, 1, 2], [10, 3, 1], [2, 4, 6], [1, 1, 2], [1, 2, 1]));
    const chances = ({ weights }) => weights.map(({ chance, isExact }) => isExact && formatFraction(chance));
    expect(tiers.map((each) => [each.tier, each.entrants, each.tickets, each.placesLeft, chances(each)])).toEqual([
      [1, 3, 4, 7, ["1/1", "1/1"]],
      [2, 6, 24, 4, ["2/3"]],
      [10, 3, 5, 0, ["0/1", "0/1"]],
    ]);
  });

  const chancesOf = (lottery) =>
    rankingOdds(lottery).tiers[0].weights.map(({ chance }) => Number(chance.numerator) / Number(chance.denominator));

  test.each([
    [problem(1, [1, 1, 1], [1, 3, 1]), [1 / 4, 3 / 4]],
    [problem(1, [1, 1, 3], [1, 1000, 1]), [1 / 1003, 1000 / 1003]],
    // The heavy entrant loses only if both light ones come first: 2/4 × 1/3.
    [problem(2, [1, 1, 2], [1, 2, 1]), [7 / 12, 5 / 6]],
  ])("are right in small tiers of mixed weights", (lottery, exact) => {
    expect(chancesOf(lottery)).toEqual(exact.map((chance) => expect.closeTo(chance, 9)));
  });

  test("are otherwise estimates, which real draws bear out", () => {
    const lottery = problem(60, [1, 1, 90], [1, 3, 40]);
    expect(rankingOdds(lottery).tiers[0].weights.map(({ isExact }) => isExact)).toEqual([false, false]);
    const winners = Array.from({ length: 150 }, (_, seed) =>
      ranking.draw(lottery, `${seed}`.padStart(64, "0")).order.slice(0, 60),
    );
    const heavy = winners.flat().filter((name) => name.startsWith("1-3-")).length / 150 / 40;
    expect(Math.abs(chancesOf(lottery)[1] - heavy)).toBeLessThan(0.02);
  });
});
