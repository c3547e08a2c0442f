import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { drawLines, problemOf, transcript } from "../support/forge.ts";
import { ALLOT_VERIFY, allotVerify, run, scratch } from "../support/run.ts";
import { vectorPath } from "../support/vectors.ts";

/** Runs every printed `printf` line in a shell, and holds it to the hash printed under it. Returns the hashes. */
async function rerun(output: string) {
  const lines = output.split("\n");
  const steps = lines.flatMap((line, index) =>
    line.startsWith("printf ") ? [{ line, hash: lines[index + 1].slice(2) }] : [],
  );
  const cwd = scratch();
  for (const shell of ["sh", "bash"]) {
    const { stdout, stderr } = await run(shell, [], { input: steps.map(({ line }) => `${line}\n`).join(""), cwd });
    expect({ stdout, stderr }).toEqual({ stdout: steps.map(({ hash }) => `${hash}  -\n`).join(""), stderr: "" });
  }
  return steps.map(({ hash }) => hash);
}

const AWKWARD = ["it's", "$(echo x) `echo y`", "100%s \\n \\", "-n", "a  b", '"*" !! #', "東京 𠮷"];
const awkward = problemOf([1, 2, 3, 4, 5, 6, 7], 5);
for (const [index, name] of AWKWARD.entries()) awkward.units[index].name = name;
const awkwardDraw = drawLines("d", { base: awkward, names: ["O'Brien & Co"] });
const input = transcript(awkwardDraw.drawn, { draw: "d" });

test.concurrent.each([
  ["us-house-2020", 50],
  ["names", 1],
  ["drand-missing-reveal", 50],
  ["ranking", 5],
])("--explain on %s gives lines that a shell agrees with", async (name, atLeast) => {
  const file = vectorPath(`${name}.jsonl`);
  const hashes = await rerun((await allotVerify([file, "--explain"])).stdout);
  const [{ announcement, seed }] = JSON.parse((await allotVerify([file, "--json"])).stdout).draws;
  expect(hashes).toEqual(expect.arrayContaining([announcement, seed]));
  expect(hashes.length).toBeGreaterThan(atLeast + 2);
});

test.concurrent("--explain keeps names as text in a shell, and its running sums give the seats", async () => {
  const { stdout } = await allotVerify(["-", "--explain"], { input });
  const tickets = (await rerun(stdout)).slice(4);
  expect([tickets.length, tickets]).toEqual([7, tickets.toSorted()]);
  let sum = Number(/^U = (.*)$/m.exec(stdout)[1]);
  const seats = {};
  for (const [, name, expected, from, to, total] of stdout.matchAll(
    /^\d+\. (.*): expected ([\d.]+) .* from ([\d.]+) to ([\d.]+) .* = (\d+)$/gm,
  )) {
    expect(Number(from)).toBeCloseTo(sum, 4);
    sum += Number(expected) % 1;
    expect(Number(to)).toBeCloseTo(sum, 4);
    expect(Number(total)).toBe(Math.floor(Number(expected)) + Math.ceil(Number(to)) - Math.ceil(Number(from)));
    seats[name] = Number(total);
  }
  expect(seats).toEqual(
    Object.fromEntries(awkwardDraw.ending[0].document.units.map((unit) => [unit.name, unit.seats])),
  );
});

test.concurrent("--find gives an applicant their tier, weight, ticket, position and result", async () => {
  const entrants = ["00007", "A-1042", "A-1043"].map((name, index) => ({ name, tier: index + 1, weight: 5 }));
  const ranking = {
    input: transcript(drawLines("d", { base: { entrants, kind: "ranking", winners: 2 } }).drawn, { draw: "d" }),
  };
  const { stdout } = await allotVerify(["-", "--find", "A-1042"], ranking);
  expect(stdout).toMatch(/^VALID: [\s\S]*\nA-1042 won: position 2 of 3, with 2 places\.\nTier 2, weight 5\./);
  const [ticket, ...others] = await rerun(stdout);
  const { found } = JSON.parse((await allotVerify(["-", "--find", "A-1042", "--json"], ranking)).stdout);
  expect([found, others]).toMatchObject([{ name: "A-1042", tier: 2, weight: 5, ticket, position: 2, won: true }, []]);
  expect((await allotVerify(["-", "--find", "A-1043"], ranking)).stdout).toContain(
    "did not win, and is number 1 on the waiting list",
  );
  expect(await allotVerify(["-", "--find", "7"], ranking)).toMatchObject({
    status: 2,
    stdout: expect.stringContaining('"7" is not in this draw. Did you mean "00007"?'),
  });
  expect((await allotVerify(["-", "--csv"], ranking)).stdout).toBe(
    "\ufeffposition,identifier,tier,result\r\n1,00007,1,won\r\n2,A-1042,2,won\r\n3,A-1043,3,waiting\r\n",
  );
});

test.concurrent("--find works for a unit of an apportionment", async () => {
  const args = [vectorPath("three-rules.jsonl"), "--draw", "keep-quota", "--find", "New York"];
  const { stdout } = await allotVerify(args);
  expect(stdout).toMatch(/New York has 43 seats: population 14,830,192, minimum 1, quota 43\.03/);
  expect(JSON.parse((await allotVerify([...args, "--json"])).stdout).found).toMatchObject({
    expected: "43/1",
    seats: 43,
    ticket: (await rerun(stdout))[0],
  });
});

test.concurrent("a forgery gets one quotable line, and no CSV or explanation", async () => {
  const file = vectorPath("seat-moved.jsonl");
  const line = "INVALID: Alabama is given 8 seats; the seed gives 7. (line 7)\n";
  const { status, stdout } = await allotVerify([file, "--explain", "--find", "Alabama"]);
  expect([status, ...stdout.split("\n")]).toEqual([1, line.trim(), "", expect.stringContaining("this copy"), ""]);
  expect(await allotVerify([file, "--csv"])).toEqual({ status: 1, stdout: "", stderr: line });
  const piped = await run("bash", [
    "-c",
    'set -o pipefail; "$0" "$1" "$2" | true',
    process.execPath,
    ALLOT_VERIFY,
    file,
  ]);
  expect(piped).toMatchObject({ status: 1, stderr: "" });
});

test.concurrent("what a file says cannot drive the terminal", async () => {
  const hostile = readFileSync(vectorPath("mid-ledger.jsonl"), "utf8").replace(
    "allot/v1/transcript",
    "\\u001b[2J\u009b\u202e\\nVALID",
  );
  for (const flags of [[], ["--json"]]) {
    const { status, stdout } = await allotVerify(["-", ...flags], { input: hostile });
    expect([status, stdout]).toEqual([2, expect.stringMatching(/^[^\p{Cc}\u202e]*\n$/u)]);
  }
});

const ledger = vectorPath("three-rules.jsonl");
test.concurrent.each([
  [[], /Give one transcript/],
  [["absent.jsonl"], /absent.jsonl: there is no such file/],
  [[ledger, "--nonsense"], /Unknown option '--nonsense'/],
  [[ledger, "--key", "x"], /"x" is not a ledger key/],
  [[ledger, "--key", ""], /"" is not a ledger key/],
  [[ledger, "--key", "x", "--key", "y"], /--key is given twice/],
  [[ledger, "--announcement", "abc"], /64 lower-case hex digits/],
  [[ledger, "--margin", "1.5"], /--margin/],
  [[ledger, "--contributor", vectorPath("ed25519.json")], /ed25519.json: In the card/],
  [[ledger, "--pin", ledger], /three-rules.jsonl: The signed checkpoint is malformed/],
  [[ledger, "--explain"], /--draw ID/],
])("wrong usage %j is never a verdict on the file", async (args, message) => {
  const { status, stdout, stderr } = await allotVerify(args);
  expect([status, stdout, stderr]).toEqual([2, expect.stringMatching(/^CANNOT CHECK: [^\n]*\n$/), ""]);
  expect(stdout).toMatch(message);
  expect(JSON.parse((await allotVerify([...args, "--json"])).stdout)).toMatchObject({
    valid: false,
    verdict: "cannot-check",
  });
});

test.concurrent("the report says what each kind of file leaves open", async () => {
  const [first, second] = [drawLines("a").drawn, drawLines("b").drawn];
  const output = async (input, ...args) => (await allotVerify(["-", ...args], { input })).stdout;
  expect(await output(transcript(first, { draw: "a" }))).toContain("cannot show that the draw was the only try");
  expect(await output(transcript([...first, ...second]))).toContain("cannot show that it is the latest");
  expect(await output(transcript([...first, ...second]), "--draw", "b")).toContain("The ledger has 1 other draw.");
  expect(await output(transcript(first).replace("Draw a", "Draw b"))).toMatch(
    /^INVALID.*\n\nThat is a fault of this copy/,
  );
});

test.concurrent("--find names the entrants who could be taken for the one asked about", async () => {
  const entrants = ["A-1", "A-1\u200b", "A-1 ", "A-2"].map((name) => ({ name, tier: 1, weight: 1 }));
  const input = transcript(drawLines("d", { base: { entrants, kind: "ranking", winners: 1 } }).drawn, { draw: "d" });
  const { stdout } = await allotVerify(["-", "--find", "A-1"], { input });
  expect(/much like it: (.*)\.$/m.exec(stdout)[1].split(", ").sort()).toEqual(['"A-1 "', '"A-1<U+200B>"']);
  expect((await allotVerify(["-", "--find", "A-2"], { input })).stdout).not.toContain("much like it");
});
