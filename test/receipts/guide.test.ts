import { appendFileSync, copyFileSync, readdirSync, readFileSync } from "node:fs";
import { afterEach, expect, test, vi } from "vitest";
import { QUICKNET, roundTime } from "../../shared/beacon/drand.ts";
import { formatTime } from "../../shared/time.ts";
import { blocksOf, reader } from "../guides/reader.ts";
import { inProcess } from "../reliability/processes.ts";
import { listen } from "../support/relay.ts";
import { allotVerify, ROOT } from "../support/run.ts";
import { vectorPath } from "../support/vectors.ts";
import { rowsIn } from "./school.ts";

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
  process.chdir(ROOT);
});

/**
 * The commands are run as they are printed, but in this process, which saves starting Node twenty times. The clock is
 * put back to a week before a real quicknet round, and the site's address becomes loopback.
 */
test("a clerk, a parent and an auditor follow the guide to receipts", async () => {
  const vector = readFileSync(vectorPath("receipt.jsonl"), "utf8");
  const round = Number(/"round":(\d+)/.exec(vector)[1]);
  const signature = /"drandSignature":"(\w+)"/.exec(vector)[1];
  const due = roundTime({ ...QUICKNET, round });
  const clock = vi.spyOn(Date, "now").mockReturnValue((due - 7 * 86_400) * 1000);
  const { cwd } = reader();
  process.chdir(cwd);
  const relay = await listen((_request, response) => response.end(JSON.stringify({ round, signature })));
  const site = await listen((request, response) => response.end(readFileSync(`site${request.url}`)));
  vi.stubEnv("ALLOT_RELAYS", relay.url);

  const typed = (word: string) => {
    if (word === "$LINK") return rowsIn(readFileSync("receipts.csv", "utf8")).at(-1).link;
    return word === "$RECEIVED" ? formatTime(due - 86_400) : word.replace("https://draws.example.org", site.url);
  };
  const script = ["receipts.md", "privacy.md"].flatMap((page) => blocksOf(page).map(({ code }) => code)).join("");
  let printed = "";
  for (const line of script.replaceAll("\\\n", "").trim().split("\n")) {
    const [program, ...args] = [...line.matchAll(/"([^"]*)"|\S+/g)].map(([word, quoted]) => typed(quoted ?? word));
    if (program === "cp") copyFileSync(args[0], args[1]);
    else if (program === "echo") appendFileSync(args[2], `${args[0]}\n`);
    else {
      if (args[0] === "draw") clock.mockReturnValue(due * 1000);
      const result = await (program === "allot" ? inProcess(...args) : allotVerify(args, { cwd }));
      expect(result.status, `${line}\n${result.stdout}${result.stderr}`).toBe(0);
      printed += result.stdout;
    }
  }
  expect(printed).toContain("20 places among 30 applicants");
  expect(printed).toMatch(/^VALID: .*rests on your own date.*\n\nThe receipt is for Quist, Tove, 2021-05-17/m);
  expect(printed).toContain("The register opens 31 of the 31 seals.");
  expect(readdirSync("allot-data/registers")).toEqual(["draw-entry-2027-2.erased", "draw-entry-2027.erased"]);
});
