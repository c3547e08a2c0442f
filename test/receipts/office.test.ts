import { cpSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, describe, expect, test, vi } from "vitest";
import { readLink, verifyTranscript } from "../../server/index.ts";
import { inProcess } from "../reliability/processes.ts";
import { expectRefusal, withLedger } from "../reliability/workplace.ts";
import { markedFiles, ROWS, RULES, rowsIn, school, sheet, WHO } from "./school.ts";

afterEach(() => vi.restoreAllMocks());

const problemOf = ({ dir }, id: string) => withLedger(dir, (ledger) => ledger.draw(id).problem());

describe("before the list is fixed", () => {
  const preview = async (rows: string[], ...more: string[]) => {
    const office = await school();
    return office.attempt("preview", office.file("list.csv", sheet(rows)), ...RULES, ...WHO, ...more);
  };

  test("the same details twice are refused, with both rows and the way out", async () => {
    expectRefusal(
      await preview([...ROWS, ROWS[3]]),
      /Rows 5 and 10 are both "QzxjvkO'Neil, QzxjvkDev, 2021-07-08".*--exclude "row 10"/s,
    );
    expect((await preview([...ROWS, ROWS[3]], "--exclude", "row 10")).status).toBe(0);
  });

  test("details that cannot be sealed are refused", async () => {
    expectRefusal(await preview([...ROWS, ",,,K,no,,"]), /Row 10: the details that say who this is are empty/);
    expectRefusal(
      await preview([...ROWS, `${"é".repeat(250)},Al,2021-01-01,K,no,,`]),
      /Row 10: .* longer than 500 bytes/,
    );
  });

  test("a column that says who somebody is, and would be published too, is warned of", async () => {
    const warnings = async (...more: string[]) =>
      JSON.parse((await preview(ROWS, ...more, "--json")).stdout).reading.notices.filter((words) =>
        words.includes("will not stay private"),
      );
    expect(await warnings("--person-column", "Grade")).toEqual([expect.stringContaining('Column D "Grade"')]);
    expect(await warnings("--person-column", "Family")).toEqual([]);
  });

  test("seeming repeats, unique rows and rare priorities are pointed out, and nothing is sealed", async () => {
    const { problem, reading } = JSON.parse(
      (await preview([...ROWS, "qzxjvkzoe,QZXJVKNUNEZ,6 May 2021,K,no,,"], "--json")).stdout,
    );
    const notices = reading.notices.join("\n");
    expect(notices).toMatch(/entered more than once: row 4 .* and row 10/);
    expect(notices).toMatch(/4 of the 9 rows are unlike any other in what is published: row 4 \(K \(Sibling\)\)/);
    expect(notices).toMatch(/Only 1 applicant for "K" has the priority "Sibling".*--hide-priorities/);
    expect(problem.applicants.map(({ seal }) => seal)).toEqual(Array(9).fill(null));
  });
});

describe("announcing", () => {
  test("orders rows and families by the new numbers, and keeps the register for its owner", async () => {
    const office = await school();
    await office.ok(...office.announcing("k"));
    const { applicants } = problemOf(office, "k");
    const names = applicants.map(({ name }) => name);
    expect(names).toEqual(names.toSorted());
    expect([...new Set(applicants.flatMap(({ family }) => family ?? []))]).toEqual([1, 2]);
    const receipts = await office.receipts("k");
    expect(Object.keys(receipts[0])).toEqual([
      "Surname",
      "First name",
      "Born",
      "Grade",
      "Sibling",
      "Family",
      "Note",
      "number",
      "link",
    ]);
    const rows = receipts.map(({ number }) => applicants.find(({ name }) => name === number));
    expect(rows.map(({ choices }) => choices[0].pool)).toEqual(receipts.map(({ Grade }) => Grade));
    expect([rows[0].family, rows[4].family]).toEqual([rows[1].family, rows[5].family]);
    const modes = ["registers", "registers/draw-k.jsonl"].map((name) => statSync(join(office.dir, name)).mode & 0o777);
    expect(modes).toEqual([0o700, 0o600]);
  });

  test("--winners with the office's own numbers is a placement with one pool", async () => {
    const office = await school();
    const file = office.file("own.csv", "Number,Child\n10,Ada Okafor\n9,Ben Imrie\n11,Cleo Hollis\n");
    const options = ["--winners", "1", "--name-column", "Number", "--person-column", "Child", "--drand-at", "2d"];
    await office.ok("announce", file, ...options, "--id", "own", "--title", "Own numbers");
    expect(problemOf(office, "own")).toMatchObject({
      kind: "placement",
      applicants: ["9", "10", "11"].map((name) => ({ name })),
    });
    expect((await office.receipts("own"))[0]).toMatchObject({ "Number 2": "10", number: "10" });
  });

  test("a draw without seals has a notice and no receipts", async () => {
    const office = await school();
    await office.wholeDraw("old");
    const { link } = await office.answer("status", "old", "--url", "https://example.org/draws");
    expect(link).toMatch(/^https:\/\/example\.org\/draws\/verify\.html#draw=old&/);
    expect(await verifyTranscript(await office.transcript("old"), { notice: link })).toMatchObject({
      valid: true,
      receipt: null,
    });
    for (const command of ["receipts", "forget"])
      expectRefusal(await office.attempt(command, "old"), /has no register/);
    rmSync(join(office.dir, "ledger.key"));
    expect(await office.answer("status", "old")).toMatchObject({ status: "drawn", link: null });
  });
});

describe("letters", () => {
  test("say who, which number, which priority, when, and whom to tell by when", async () => {
    vi.spyOn(Date, "now").mockReturnValue(Date.parse("2027-02-23T16:00:00Z"));
    const office = await school();
    await office.ok("settings", "--name", "Riverside School", "--time-zone", "America/Chicago");
    await office.ok(...office.announcing("k"), "--hide-priorities");
    expect(await office.transcript("k")).not.toContain("Sibling");
    const { number, link } = (await office.receipts("k"))[2];
    const html = (await office.ok("receipts", "k", "--contact", "Ms Rivera")).stdout;
    const letters = html.split("<article>").slice(1);
    expect(letters).toHaveLength(8);
    const text = letters[2].replace(/<[^>]*>/g, "").replaceAll("&amp;", "&");
    for (const words of [
      "Riverside School Tuesday 23 February 2027",
      "About: QzxjvkNúñez, QzxjvkZoë, 2021-05-06",
      `Your number is ${number}.`,
      "Priority 1 stands for “Sibling”.",
      "will be made on Tuesday 2 March 2027 at 10:00 Chicago time",
      "tell Ms Rivera by Monday 1 March 2027 at 10:00 Chicago time",
      link,
    ]) {
      expect(text).toContain(words);
    }
    expect(letters[3]).not.toMatch(/stands for|QzxjvkNúñez/);
  });

  test("take the official's own text, and names stay text in them and in the CSV", async () => {
    const office = await school();
    const hostile = '"=HYPERLINK(""x"")","<img src=x onerror=alert(1)>{link}$&",2021-01-01,K,no,,@SUM(1)';
    await office.ok(...office.announcing("k", [...ROWS, hostile]));
    const receipt = (await office.receipts("k"))[8];
    expect(receipt).toMatchObject({ Surname: `'=HYPERLINK("x")`, Note: "'@SUM(1)" });
    expect(readLink(receipt.link).receipt.details).toBe(
      '=HYPERLINK("x"), <img src=x onerror=alert(1)>{link}$&, 2021-01-01',
    );
    const register = (await office.ok("receipts", "k", "--register")).stdout;
    expect((await verifyTranscript(await office.transcript("k"), { register })).register).toMatchObject({
      opened: 9,
      leftOver: [],
    });

    const letter = (text: string) =>
      office.attempt("receipts", "k", "--number", receipt.number, "--letter", office.file("text.txt", text));
    const { stdout } = await letter("# Hola\r\n<b>{ first NAME }</b>, {number}");
    expect(stdout).toContain("<h1>Hola</h1><p>&lt;b><bdi>&lt;img src=x onerror=alert(1)>{link}$&amp;</bdi>&lt;/b>, ");
    expect(stdout.match(/<svg/g)).toHaveLength(1);
    expect(await letter("Dear {Parent}")).toMatchObject({
      status: 2,
      stdout: "",
      stderr: expect.stringMatching(/"\{Parent\}".*\{Surname\}/),
    });
    expect((await letter("{result}")).stderr).toContain("has not been made yet");
    expect((await office.attempt("receipts", "k", "--by", "8d")).stderr).toContain("--by is after the draw is due");
    expect((await office.ok("receipts", "k", "--show-letter")).stdout).toContain("tell {contact} by {by}");
  });
});

test.each([
  ["a sample", ["--sample", "3"]],
  ["a panel", ["--panel", "2", "--quotas", "QUOTAS", "--household-column", "Family"]],
])("%s is sealed, has receipts and can be corrected", async (_, rules) => {
  const office = await school();
  const quotas = office.file("quotas.csv", "category,name,min,max\nGrade,K,1,1\nGrade,1,1,1\n");
  const options = [...rules.map((each) => each.replace("QUOTAS", quotas)), ...WHO, "--title", "Draw"];
  await office.ok(
    "announce",
    office.file("list.csv", sheet()),
    ...options,
    "--id",
    "d",
    ...office.step.announce("d").slice(-2),
  );
  const before = await office.receipts("d");
  await office.ok(
    "correct",
    "d",
    office.file("list.csv", sheet(ROWS.slice(1))),
    ...office.step.announce("d-2").slice(-2),
  );
  await office.ok(...office.step.accept("d-2"));
  await office.ok(...office.step.draw("d-2"));
  const after = await office.receipts("d-2");
  expect(after.map(({ number }) => number)).toEqual(before.slice(1).map(({ number }) => number));
  expect(new Set(after.map(({ result }) => result)).size).toBe(2);
  const transcript = await office.transcript();
  expect(transcript).not.toContain("Qzxjvk");
  expect(await verifyTranscript(transcript, { notice: after[0].link })).toMatchObject({
    valid: true,
    receipt: { name: after[0].number },
  });
});

describe("correcting", () => {
  const corrected = [
    "QzxjvkQuist,QzxjvkTove,2021-05-17,K,no,,Qzxjvk note 9",
    ...ROWS.toSpliced(7, 1)
      .with(2, "QzxjvkNunez,QzxjvkZoe,6 May 2021,K,yes,,Qzxjvk new note")
      .with(3, ROWS[3].replace("QzxjvkDev", "QzxjvkDevi"))
      .with(6, ROWS[6].replace("yes", "no")),
  ];

  test("shows the changes, keeps the numbers and the round, and cancels and replaces in one step", async () => {
    const office = await school();
    const first = await office.answer(...office.announcing("k"));
    const before = await office.receipts("k");
    const file = office.file("corrected.csv", sheet(corrected));
    const { changes } = await office.answer("correct", "k", file, "--dry-run");
    expect(office.entries()).toHaveLength(1);
    expect(changes).toMatchObject({
      added: [{ details: "QzxjvkQuist, QzxjvkTove, 2021-05-17" }],
      dropped: [{ name: before[7].number }],
      unchanged: 4,
      rules: [],
    });
    expect(changes.changed.map(({ name }) => name)).toEqual([2, 3, 6].map((at) => before[at].number).sort());
    expect(changes.changed.find(({ name }) => name === before[6].number).how[0]).toBe(
      'Sibling was "yes", and is now "no"',
    );

    expect(await office.answer("correct", "k", file)).toMatchObject({
      id: "k-2",
      drand: first.drand,
      deadline: first.deadline,
    });
    const after = await office.receipts("k-2");
    expect(after.slice(1).map(({ number }) => number)).toEqual(before.slice(0, 7).map(({ number }) => number));
    expect(before.map(({ number }) => number)).not.toContain(after[0].number);
    const ledger = await office.transcript();
    const report = await verifyTranscript(ledger, { notice: after[4].link });
    expect(report.draws.map(({ status, warnings }) => [status, warnings.map(({ code }) => code)])).toEqual([
      ["cancelled", ["cancelled", "replaced"]],
      ["open", ["rerun"]],
    ]);
    expect(ledger).toContain("Entries: 1 added, 1 dropped and 3 changed.");
    expect((await office.ok("receipts", "k-2", "--format", "html")).stdout).toContain("this letter replaces any");

    expectRefusal(await office.attempt("correct", "k", file), /cancelled.*"k-2" has replaced it/);
    expectRefusal(await office.attempt("receipts", "k"), /was cancelled/);
    expectRefusal(await office.attempt("correct", "k-2", file), /the very list/);
    expect((await office.answer("correct", "k-2", file, "--places", "K=3", "--places", "1=1")).id).toBe("k-3");
    expect(await office.answer("forget", "k-3")).toMatchObject({ erased: ["k", "k-2", "k-3"] });
    expect(markedFiles(office.dir)).toEqual([]);
  });

  test("does not leave out whoever has moved into a row that was excluded", async () => {
    const office = await school();
    await office.ok(...office.announcing("k", [ROWS[0], ...ROWS]), "--exclude", "row 3");
    const { changes } = await office.answer(
      "correct",
      "k",
      office.file("c.csv", sheet([...ROWS, corrected[0]])),
      "--dry-run",
    );
    expect(changes).toMatchObject({ dropped: [], unchanged: 8 });
  });

  test("puts no name from the register into a public reason, and nor does cancelling", async () => {
    const office = await school();
    await office.ok(...office.announcing("k"));
    const correcting = ["correct", "k", office.file("corrected.csv", sheet(corrected)), "--reason"];
    for (const [reason, found] of [
      ["The QzxjvkQuist form was mislaid.", "QzxjvkQuist"],
      ["QZXJVKIMRIE's family withdrew.", "QZXJVKIMRIE"],
      ["As QzxjvkAda QzxjvkAbara pointed out.", "QzxjvkAda QzxjvkAbara"],
      ["See the message from ada@example.org today.", "ada@example.org"],
    ]) {
      expectRefusal(await office.attempt(...correcting, reason), new RegExp(`The reason has "${found}" in it`));
    }
    expectRefusal(await office.attempt("cancel", "k", "--reason", "QzxjvkZoe QzxjvkNunez appealed."), /The reason has/);
    expect(office.entries()).toHaveLength(1);
    await office.ok(...correcting, "One form was mislaid in May.");
    writeFileSync(join(office.dir, "registers", "draw-k-2.jsonl"), "damaged");
    await office.ok("cancel", "k-2", "--reason", "The Board has withdrawn the places.");
  });

  test("asks again for leave to publish personal data, which was given for another file", async () => {
    const office = await school();
    const rules = ["--winners", "1", "--name-column", "Number", "--person-column", "Who", "--allow-personal-data"];
    const first = office.file("a.csv", "Number,Who\nA-1,Ada\nA-2,Ben\n");
    await office.ok("announce", first, ...rules, "--id", "k", "--title", "Places", "--drand-at", "7d");
    const second = office.file("b.csv", "Number,Who\nA-1,Ada\nA-2,Ben\ncy@example.org,Cy\n");
    expectRefusal(await office.attempt("correct", "k", second), /looks like an e-mail address/);
  });

  test("is refused once the round is due, and allowed until then", async () => {
    const office = await school();
    const due = Date.parse((await office.answer(...office.announcing("k"))).drand.time);
    const file = office.file("corrected.csv", sheet(corrected));
    const clock = vi.spyOn(Date, "now").mockReturnValue(due);
    expectRefusal(await office.attempt("correct", "k", file), /can no longer be corrected: its drand round was due/);
    clock.mockReturnValue(due - 1000);
    await office.ok("correct", "k", file);
  });

  test("without drand needs new cards, and is refused once anybody has revealed", async () => {
    const office = await school();
    await office.ok(...office.step.announce("d"));
    const correcting = [
      "correct",
      "d",
      office.file("w.csv", "name,population\nNorth,3100\nSouth,2500\n"),
      "--seats",
      "9",
    ];
    expectRefusal(await office.attempt(...correcting), /Notary must make new ones/);
    expectRefusal(await office.attempt(...correcting, ...office.step.announce("d").slice(-2)), /commitment/);
    expect(office.entries()).toHaveLength(1);
    const { changes } = await office.answer(...correcting, ...office.step.announce("d-2").slice(-2));
    expect(changes.changed).toMatchObject([{ name: "South", how: [expect.stringMatching(/2450.*2500/)] }]);
    await office.ok(...office.step.accept("d-2"));
    expectRefusal(await office.attempt(...correcting.with(1, "d-2")), /a contributor has revealed/);
  });
});

describe("backup and restore", () => {
  const receiptsIn = async (dir: string) => rowsIn((await inProcess("--dir", dir, "receipts", "k")).stdout);

  test("carry the register, from a backup or a copied folder, and a transcript cannot", async () => {
    const office = await school();
    await office.ok(...office.announcing("k"));
    const receipts = await office.receipts("k");
    expect(await office.answer("backup", office.path("backup"))).toMatchObject({ registers: 1 });
    cpSync(office.dir, office.path("copy"), { recursive: true });
    for (const source of ["backup", "copy"]) {
      expect(
        (await inProcess("--dir", office.path(`from-${source}`), "restore", office.path(source))).stdout,
      ).toContain("Brought back 1 register.");
      expect(await receiptsIn(office.path(`from-${source}`))).toEqual(receipts);
      expect(markedFiles(office.path(`from-${source}`))).toEqual(["registers/draw-k.jsonl"]);
    }
    const bare = ["--dir", office.path("bare")];
    await inProcess(
      ...bare,
      "restore",
      office.file("all.jsonl", await office.transcript()),
      "--key-file",
      join(office.dir, "ledger.key"),
    );
    expectRefusal(await inProcess(...bare, "receipts", "k"), /has seals, but its register is not in/);
    await inProcess(...bare, "restore", office.path("backup"));
    expect(await receiptsIn(office.path("bare"))).toEqual(receipts);
  });

  test.each([
    ["an altered name", (text) => text.replaceAll("QzxjvkHugo", "QzxjvkHuge"), /line 9 opens none/],
    ["a lost line", (text) => text.replace(/.*\n$/, ""), /lacks 1 person/],
    ["a cut", (text) => text.slice(0, -20), /line 9 opens none/],
    ["nothing in it", () => "", /lacks 8 people/],
  ])("a register with %s signs nothing, is found by check, and is mended", async (_, damage, words) => {
    const office = await school();
    await office.ok(...office.announcing("k"));
    await office.ok("backup", office.path("backup"));
    const path = join(office.dir, "registers/draw-k.jsonl");
    const whole = readFileSync(path, "utf8");
    writeFileSync(path, damage(whole));
    for (const command of [["receipts", "k"], ["check"]]) {
      const result = await office.attempt(...command);
      expectRefusal(result, words);
      expect(result.stdout + result.stderr).not.toContain("Qzxjvk");
    }
    expect((await office.ok("backup", office.path("later"))).stderr).toContain("is not in this backup");
    await office.ok("restore", office.path("backup"));
    expect(readFileSync(path, "utf8")).toBe(whole);
  });

  test("never bring back a register that was erased", async () => {
    const office = await school();
    await office.ok(...office.announcing("k"));
    await office.ok("backup", office.path("before"));
    await office.ok("forget", "k");
    expect((await office.ok("forget", "k")).stdout).toContain("already erased");
    await office.ok("backup", office.path("after"));
    await office.ok("restore", office.path("before"));
    const elsewhere = ["--dir", office.path("elsewhere")];
    for (const backup of ["after", "before"]) await inProcess(...elsewhere, "restore", office.path(backup));
    expectRefusal(await inProcess(...elsewhere, "receipts", "k"), /was erased at/);
    expect(markedFiles(office.home)).toEqual(["before", "k.csv"]);
  });
});
