import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { QUICKNET, roundTime } from "../../shared/beacon/drand.ts";
import { formatTime } from "../../shared/time.ts";
import { background } from "../remote/servers.ts";
import { listen } from "../support/relay.ts";
import { ALLOT, ROOT, scratch } from "../support/run.ts";
import { vectorPath } from "../support/vectors.ts";
import { blocksOf, reader } from "./reader.ts";

/** The manual's commands, run as they are printed. */

test.concurrent.each([
  ["rankings.md", /^A-1042 (won|did not win)/m],
  [
    "shares.md",
    /Spain .* 82\.6534 +82 +65\.3%.*Antwerp +70 .* 28\.3050 +28 or 29.*PASS.*P-103 was (not )?selected. The chance was 45%/s,
  ],
  ["analysis.md", /Alabama/],
  ["method.md", /1970/],
])("the commands of %s run", async (page, expected) => {
  const commands = blocksOf(page).map(({ code }) => code);
  expect(await reader().type(commands.join(""))).toMatch(expected);
});

/**
 * One story through the three guides and the library's page. Addresses become loopback, and the clocks are put back
 * to a day before a real quicknet round, which a stand-in relay then serves.
 */
test.concurrent("an official, two contributors, a witness and a checker follow their guides", async () => {
  const vector = readFileSync(vectorPath("drand-missing-reveal.jsonl"), "utf8");
  const round = Number(/"round":(\d+)/.exec(vector)[1]);
  const signature = /"drandSignature":"(\w+)"/.exec(vector)[1];
  const due = roundTime({ ...QUICKNET, round });
  const clockFile = join(scratch(), "seconds");
  const setClocks = (time: number) => writeFileSync(clockFile, `${time - Math.floor(Date.now() / 1000)}`);
  setClocks(due - 86_400);

  const relay = await listen((_request, response) => response.end(JSON.stringify({ round, signature })));
  const { cwd, env, type } = reader({
    ALLOT_RELAYS: relay.url,
    NODE_OPTIONS: `--import ${pathToFileURL(join(ROOT, "test/remote/shared-clock.mjs"))}`,
    SECONDS_AHEAD_FILE: clockFile,
  });
  const site = await listen((request, response) => {
    try {
      response.end(readFileSync(join(cwd, "site", request.url)));
    } catch {
      response.writeHead(404).end();
    }
  });
  const swaps = { "https://draws.example.org": site.url, "2027-03-01T12:00+01:00": formatTime(due) };

  const unread = new Set(
    ["official-commands", "contributors", "checking"].flatMap((page) =>
      blocksOf(`${page}.md`).map((block) => ({ ...block, place: `${page} ${block.heading}` })),
    ),
  );
  async function follow(place: string, retype = (commands: string) => commands) {
    const blocks = [...unread].filter((block) => block.place.startsWith(place));
    expect(blocks, place).not.toEqual([]);
    for (const block of blocks) unread.delete(block);
    const printed = blocks.map(({ code }) => code).join("");
    const commands = Object.entries(swaps).reduce((text, [from, to]) => text.replaceAll(from, to), printed);
    expect(commands).not.toContain("https://");
    return type(retype(commands));
  }
  const twice = (commands: string) => commands + commands.replaceAll("notary", "league").replace("Notary", "League");

  env.KEY = /draws\.example\.org\+\S+/.exec(await follow("official-commands 1."))[0];
  const [witnessInit] = blocksOf("witnesses.md")
    .find(({ heading }) => heading === "Running a witness")
    .code.split("\n");
  env.WITNESS = /witness\.example\.net\+\S+/.exec(await type(witnessInit.replace("LEDGERKEY", env.KEY)))[0];
  const witness = background([ALLOT, "witness", "serve", "--port", "0"], { cwd, env });
  swaps["https://witness.example.net"] = await witness.url();
  await follow("official-commands 2.");
  await follow("contributors 1.", twice);
  await follow("official-commands 4.");
  env.HASH = /Announcement's hash +(\w+)/.exec(await follow("official-commands 5."))[1];
  await follow("contributors 2.", twice);
  expect(await follow("official-commands 6.")).toContain("Proven so far by witness.example.net");
  setClocks(due + 3);
  await follow("official-commands 7.");

  expect(await follow("contributors 3.")).toContain("[revealed, your card] Notary");
  expect((await follow("checking Check one")).split("\n")[0]).toBe(
    'VALID: the result of "Seats in the House, 2027" is the one that its announcement and its randomness give. It is signed by draws.example.org.',
  );
  expect(await follow("checking Why")).toMatch(/^Alabama has [67] seats/m);
  expect(readFileSync(join(cwd, "seats.csv"))).toEqual(readFileSync(join(cwd, "house-2027.csv")));
  expect(await follow("checking Audit")).toContain("VALID: this ledger of 4 entries and 1 draw follows every rule.");
  expect(await follow("checking Get a second")).toMatch(/^VALID/m);
  expect([...unread]).toEqual([]);

  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(ROOT, join(cwd, "node_modules/allot"));
  for (const page of ["library", "analysis"])
    writeFileSync(join(cwd, `${page}.mjs`), blocksOf(`${page}.md`, "js")[0].code);
  expect(await type("node analysis.mjs; node library.mjs")).toMatch(/expected: '21\/10'.*^valid \{ name: 'Alabama'/ms);
});
