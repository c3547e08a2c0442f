import { describe, expect, test } from "vitest";
import { leftOut, offered, read, readAsAdvised, refusal, rowsRead, sample, warnings } from "./support.ts";

/** Election returns, as they are published. */

const returns = (headings, ...others) =>
  [
    headings,
    "Harbour;41213",
    "Farm;30877",
    "Green;12090",
    ...others.map((name, at) => `${name};${3_115 + 911 * at}`),
  ].join("\n");

describe("rows that are not contestants", () => {
  test("blank and invalid votes are asked about", async () => {
    const { reading, exclude } = await readAsAdvised(sample("blank-ballots.csv"));
    expect([exclude, reading.rows, reading.total]).toEqual([["Blank votes", "Invalid votes"], 3, "84180"]);
  });

  test.each([
    [
      "Party;Votes",
      "Spoilt ballot papers",
      "Rejected",
      "Total valid votes",
      "Registered voters",
      "Turnout",
      "Others",
      "None of the above",
      "Write-ins",
    ],
    ["Partido;Votos", "Votos en blanco", "Nulos", "Votos válidos", "Censo", "Abstención", "Otros"],
    ["Partido;Votos", "Brancos", "Votos nulos", "Eleitorado", "Abstenções", "Outros"],
    ["Liste;Voix", "Blancs et nuls", "Inscrits", "Votants", "Suffrages exprimés", "Autres listes", "Divers"],
    ["Partei;Zweitstimmen", "Ungültige Stimmen", "Gültige", "Wahlberechtigte", "Wähler", "Wahlbeteiligung", "Sonstige"],
    [
      "Partij;Stemmen",
      "Blanco",
      "Ongeldige stemmen",
      "Geldige stemmen",
      "Kiesgerechtigden",
      "Opkomst",
      "Overige partijen",
    ],
    [
      "Lista;Voti",
      "Schede bianche",
      "Schede nulle",
      "Schede non valide",
      "Voti validi",
      "Elettori",
      "Votanti",
      "Altri",
    ],
    ["Parti;Stemmer", "Blanke stemmer", "Ugyldige", "Gyldige stemmer i alt", "Stemmeberettigede", "Øvrige"],
    ["Partinavn;Antall stemmer", "Blanke", "Forkastede stemmer", "Godkjente stemmer", "Frammøte", "Andre"],
    [
      "Parti;Röster",
      "Blanka röster",
      "Ogiltiga",
      "Giltiga röster",
      "Röstberättigade",
      "Valdeltagande",
      "Övriga partier",
    ],
    ["Puolue;Äänet", "Tyhjät", "Hylätyt äänet", "Hyväksytyt äänet", "Äänioikeutetut", "Muut"],
    ["Flokkur;Atkvæði", "Auðir seðlar", "Ógildir seðlar", "Gild atkvæði", "Á kjörskrá", "Aðrir"],
    ["name;population", "Invalid votes", "Blank ballots", "Other parties"],
  ])("under %s, such as %s", async (headings, ...names) => {
    const file = returns(headings, ...names);
    expect(offered(await refusal(file), "keep").sort()).toEqual(names.toSorted());
    expect(await rowsRead(file, { keep: names })).toHaveLength(3 + names.length);
  });

  test.each([
    ["County;Population", "Blanco", "Blanca", "Nulles", "Other"],
    ["County;Votes", "Blanco", "Andre"],
    ["Party;Votes", "Freie Wähler", "Lista Blanca", "Voters' Party", "The Other Way"],
  ])("under %s, %s passes", async (headings, ...names) => {
    expect(await rowsRead(returns(headings, ...names))).toHaveLength(3 + names.length);
  });

  test("the valid votes are the contestants' total", async () => {
    const file = (valid) => `${returns("Party;Votes", "Others")}\nValid votes;${valid}\nElectorate;150000`;
    expect((await readAsAdvised(file(87_295))).reading).toMatchObject({ total: "84180", notices: [] });
    expect(warnings((await readAsAdvised(file(88_000))).reading)).toEqual([
      expect.stringContaining("less than the 88,000"),
    ]);
  });
});

describe("--add-up", () => {
  const ADDING = { nameColumn: ["B"], addUp: true };
  const file = sample("party-by-district.csv").toString();

  test("is offered, and sums each party's districts", async () => {
    expect(offered(await refusal(file, { nameColumn: ["B"] }), "addUp")).toEqual([true]);
    expect(await rowsRead(file, ADDING)).toEqual([
      ["Harbour", 8_144],
      ["Farm", 9_498],
    ]);
    expect((await read(file, ADDING)).reading.notices).toEqual(["6 rows are added up to 2 names."]);
  });

  test("leaves out each district's total, and asks once about the blank votes", async () => {
    const withTotals =
      "District,Party,Votes\nN,A,50\nN,B,31\nN,Blank,2\nN,Total,83\nS,A,20\nS,B,44\nS,Blank,3\nS,Total,67";
    const { problem, exclude } = await readAsAdvised(withTotals, ADDING);
    expect([exclude, problem.units.map(({ population }) => population)]).toEqual([["Blank"], [70, 75]]);
  });

  test("finds a total whose label is not in the column of names", async () => {
    expect(leftOut((await read(`${file}Total,,17642`, ADDING)).reading)).toEqual([[8, "as a total"]]);
  });

  test("does not count the country along with its districts", async () => {
    const doubled = `${file}Country,Harbour,8144\nCountry,Farm,9498`;
    const where = offered(await refusal(doubled, ADDING), "where");
    expect(await rowsRead(doubled, { ...ADDING, where })).toEqual(await rowsRead(file, ADDING));
  });

  test.each([
    [`${file}Total,Harbour,8140\nTotal,Farm,9498`, 'The rows with "Total" in column A "District" may be totals'],
    [
      `${file}East,Farm,901`,
      'Rows 7 and 8 are the same in every column, and both are added. To leave one out, add --exclude "row 8".',
    ],
    [`${file}West,Farm.,12`, '"Farm", in row 3, and "Farm.", in row 8, differ only in punctuation'],
    ["Year,Party,Votes\n2017,A,5\n2017,B,7\n2021,A,6\n2021,B,9", 'add --where "A=2021"'],
  ])("warns of votes that may count twice: %#", async (text, words) => {
    expect(warnings((await read(text, ADDING)).reading)).toEqual([expect.stringContaining(words)]);
  });

  test.each([
    ["District,Party,Votes,Minimum\nN,A,5,1\nS,A,6,2\nN,B,9,0", 'the minimum of "A" is "2", but "1" in its first row'],
    ["District,Party,Votes\nN,A,9007199254740991\nS,A,6\nN,B,9", "add up to more than 2^53"],
    ["District,Party,Votes\nN,A,5\nS,A,n/a\nN,B,9", '--exclude "row 3"'],
  ])("refuses %j", async (text, words) => {
    expect((await refusal(text, ADDING)).message).toContain(words);
  });
});

describe("--threshold", () => {
  const file = sample("threshold.csv").toString();
  const names = async (text, options) => (await rowsRead(text, options)).map(([name]) => name).join(" ");

  test("leaves out and reports those under it", async () => {
    const { reading } = await read(file, { threshold: "4%" });
    expect(leftOut(reading)).toEqual([[5, "as under the threshold of 4%"]]);
    expect(reading.notices).toEqual([
      "Of 100,000 it takes 4,000 to reach the threshold. It leaves out 1 name, with 3,500 in all.",
    ]);
  });

  test.each([
    ["3.5%", "Rot Blau Gelb Lila"],
    ["3,5001 %", "Rot Blau Gelb"],
    ["7501 votes", "Rot Blau"],
  ])("%s is met exactly", async (threshold, passed) => {
    expect(await names(file, { threshold })).toBe(passed);
  });

  test("is a share of the valid votes: the others count, and the invalid do not", async () => {
    const options = (name) => ({ threshold: "3.5%", exclude: [name] });
    expect(await names(`${file}Sonstige,6000`, options("Sonstige"))).toBe("Rot Blau Gelb");
    expect(await names(`${file}Ungültige,6000`, options("Ungültige"))).toBe("Rot Blau Gelb Lila");
  });

  test("applies to the sums, and spares the exempt", async () => {
    const options = { nameColumn: ["B"], addUp: true, threshold: "50%" };
    expect(await names(sample("party-by-district.csv"), options)).toBe("Farm");
    expect(await names(file, { threshold: "10%", exempt: ["lila"] })).toBe("Rot Blau Lila");
  });

  test.each([
    [{ threshold: "5" }, "such as 5%"],
    [{ threshold: "100%" }, "below 100"],
    [{ threshold: "60%" }, "Nobody has as many"],
    [{ threshold: "5%", exempt: ["Grün"] }, '--exempt "Grün" names no row'],
    [{ exempt: ["Lila"] }, "--exempt needs --threshold"],
  ])("%j is refused", async (options, words) => {
    await expect(read(file, options)).rejects.toThrow(words);
  });

  test("does not hide a name that repeats", async () => {
    expect((await refusal(`${file}Gelb,10`, { threshold: "4%" })).code).toBe("duplicate-name");
  });
});
