import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { readProblem, sealProblem } from "../../server/index.ts";
import { allOptions, checkOptions, optionsOfKind } from "../../server/kinds/options.ts";
import { KIND_NAMES } from "../../server/kinds/registry.ts";
import { flagOf } from "../../server/phrase.ts";
import { placeholderOf } from "../../server/tables/options.ts";
import { problemOf } from "../support/forge.ts";
import { allot, scratch } from "../support/run.ts";
import { announcing, testServer } from "../support/server.ts";
import { EXAMPLES, problemOfExample } from "./examples.ts";

/** One description of an option serves the command line, a rules file, the library, the API and the reference. */

test("kinds that share an option agree on its form", () => {
  const formOf = ({ type, isRepeated, choices }) => [type, Boolean(isRepeated), choices?.map(({ value }) => value)];
  const all = allOptions();
  for (const kind of KIND_NAMES) {
    for (const [name, spec] of Object.entries(optionsOfKind(kind)))
      expect(formOf(spec), name).toEqual(formOf(all[name]));
  }
});

test("options of two kinds, or of none, are refused", async () => {
  expect(() => checkOptions({ seats: 3, winners: 2 })).toThrow(
    "--seats is for sharing seats and --winners for ranking",
  );
  expect(() => checkOptions({ winners: 0 })).toThrow("--winners must be at least 1.");
  await expect(readProblem("a,1", {})).rejects.toMatchObject({
    code: "usage",
    message: expect.stringContaining("Say what is drawn"),
  });
});

describe("a rules file", () => {
  function saved(kind, rules = {}) {
    const { sheet, options, tables = {} } = EXAMPLES[kind];
    const folder = join(scratch(), "office");
    mkdirSync(folder);
    writeFileSync(join(folder, "sheet.csv"), sheet);
    for (const [option, text] of Object.entries(tables)) writeFileSync(join(folder, `${option}.csv`), text);
    const files = Object.fromEntries(Object.keys(tables).map((option) => [option, `${option}.csv`]));
    writeFileSync(join(folder, "rules.json"), JSON.stringify({ ...options, ...files, ...rules }));
    return ["preview", join(folder, "sheet.csv"), "--rules", join(folder, "rules.json"), "--json"];
  }

  test.each(KIND_NAMES)("gives the options of %s, with further tables from its own folder", async (kind) => {
    expect(JSON.parse((await allot(saved(kind))).stdout).problem).toEqual(await problemOfExample(kind));
  });

  test("gives way to an option that is typed", async () => {
    expect(JSON.parse((await allot([...saved("apportionment"), "--seats", "7"])).stdout).problem.seats).toBe(7);
  });

  test.each([
    [{ seets: 3 }, 'has a field that does not belong: \\"seets\\"'],
    [{ seats: "ten" }, "seats must be a whole number"],
    [{ rule: "fair" }, "rule must be"],
  ])("with %j is refused", async (rules, words) => {
    const { status, stdout, stderr } = await allot(saved("apportionment", rules));
    expect([status, stdout + stderr]).toEqual([1, expect.stringContaining(words)]);
  });
});

describe("the library", () => {
  test.each(KIND_NAMES)("reads %s", async (kind) => {
    const { sheet, options, tables } = EXAMPLES[kind];
    expect((await readProblem(sheet, options, tables)).problem).toEqual(await problemOfExample(kind));
  });

  test("hands back people who can be sealed", async () => {
    const { problem, people } = await readProblem("Name\nMade-up One\nMade-up Two", {
      winners: 1,
      personColumn: "Name",
    });
    const { register } = sealProblem(problem, people, { renumber: true });
    expect(register.map(({ details }) => details)).toEqual(["Made-up One", "Made-up Two"]);
  });

  test("refuses a table that no option takes, and a file that is named but not given", async () => {
    await expect(readProblem("A-1", { winners: 1 }, { quota: "" })).rejects.toThrow('no table "quota"');
    await expect(readProblem("A-1", { places: "places.csv" })).rejects.toThrow("not sent with it");
  });

  test("a fault is data: a code, a place, and options that are still to be worded", async () => {
    const { report } = await readProblem("name,population\nA,5\nB,x", { seats: 1 }).catch((error) => error);
    expect(report.faults).toMatchObject([
      { code: "bad-number", row: 3, remedy: expect.arrayContaining([{ option: "exclude", value: '"B"' }]) },
    ]);
    const places = "Grade,Places\nK,2\nFirst,many";
    const further = await readProblem(EXAMPLES.placement.sheet, {}, { places }).catch((error) => error);
    expect(further.report.faults).toMatchObject([
      { option: "places", row: 3, message: expect.stringMatching(/^In "places": Row 3/) },
    ]);
  });

  test("an infeasible apportionment comes with its remedy", async () => {
    await expect(readProblem("A,1\nB,1\nC,7", { seats: 3, minimum: 1 })).rejects.toThrow(
      /takes 4 seats.* has 3.*--rule equal/,
    );
  });
});

test("the API holds a problem to the personal-data guard, and names the remedy for an infeasible one", async () => {
  const site = await testServer();
  const post = async (changes) => (await site.official("api/v1/draws", announcing("a", changes))).json();
  const problem = { kind: "ranking", winners: 1, entrants: [{ name: "p1@example.org", tier: 1, weight: 1 }] };
  expect(await post({ problem: problemOf([1, 1, 7], 3, 1) })).toMatchObject({
    code: "infeasible",
    detail: expect.stringContaining("rule equal"),
  });
  expect(await post({ problem, allowPersonalData: false })).toMatchObject({
    status: 422,
    code: "personal-data",
    detail: expect.stringContaining("allowPersonalData"),
  });
  expect(await post({ problem, allowPersonalData: true })).toMatchObject({ status: "open" });
  // A request that an earlier release took is still taken. A newer kind has no such programs to keep working.
  const unasked = await post(announcing("b", { problem }));
  expect([unasked.status, unasked.cautions[0]]).toEqual([
    "open",
    expect.stringContaining("looks like an e-mail address"),
  ]);
  const placement = JSON.parse(JSON.stringify(await problemOfExample("placement")).replace("A-101", "p1@example.org"));
  expect(await post(announcing("c", { problem: placement }))).toMatchObject({ status: 422, code: "personal-data" });
});

test("precincts whose codes look like identity numbers can share seats", async () => {
  const { problem } = await readProblem(Buffer.from("Precinct,Population\n012-34-5678,10\n012-34-5679,20\n"), {
    seats: 3,
  });
  expect(problem.units).toHaveLength(2);
});

test("docs/options.md lists every option as it is described", async () => {
  const kindsWith = (name) => KIND_NAMES.filter((kind) => name in optionsOfKind(kind));
  const rows = Object.entries(allOptions()).map(([name, spec]) => {
    const value =
      spec.choices?.map((choice) => choice.value).join("\\|") ??
      placeholderOf(spec)?.toUpperCase().replaceAll("|", "\\|");
    const kinds = kindsWith(name).length === KIND_NAMES.length ? "all" : kindsWith(name).join(", ");
    return `| \`${[flagOf(name), value ?? []].flat().join(" ")}\` | \`${name}\`${spec.isRepeated ? ", a list" : ""} | ${kinds} | ${spec.help} |`;
  });
  const page = `# Options

These options tell Allot how to read your spreadsheet, and what the rules of the draw are. \`allot preview\`, \`announce\`
and \`correct\` all take them. [Commands](commands.md) lists each command's other options.

One option says which [kind of draw](glossary.md#what-is-drawn) you want: \`--places\`, \`--seats\`, \`--panel\`, \`--sample\` or
\`--winners\`. The third column says which kinds each option is for. The second gives its name in
[a rules file](spreadsheets.md#a-rules-file), [the API](api.md) and [the library](library.md).

For a COLUMN, give its heading or its letter, as in \`--pool-column Grade\` or \`--pool-column B\`. Put quotation marks around
anything that has a space in it.

| option | name | kinds | does |
|---|---|---|---|
${rows.join("\n")}

This table is made from the options' own descriptions. After changing one, run
\`npx vitest run --project main test/kinds/options.test.ts --update\`.
`;
  await expect(page).toMatchFileSnapshot("../../docs/options.md");
});
