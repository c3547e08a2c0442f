import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { desk } from "../support/ceremony.ts";
import { ownChain } from "../support/forge.ts";
import { ALLOT, ROOT, scratch } from "../support/run.ts";
import { background } from "./servers.ts";

test("a ledger, a witness and a relay get a draw past a contributor who stays away", async () => {
  const clockFile = join(scratch(), "seconds");
  const setClocksAhead = (seconds) => writeFileSync(clockFile, `${seconds}`);
  setClocksAhead(0);
  const preload = pathToFileURL(join(ROOT, "test/remote/shared-clock.mjs"));
  const env = { NODE_OPTIONS: `--import ${preload}`, SECONDS_AHEAD_FILE: clockFile };
  const [official, newspaper] = [desk(env), desk(env)];

  const genesis = Math.floor(Date.now() / 1000) - 1000;
  const relay = background(["--import", "tsx", "test/remote/relay-process.ts", `${genesis}`, "another round"], {
    cwd: ROOT,
    env,
  });
  writeFileSync(official.path("chain.json"), JSON.stringify(ownChain(genesis).info));
  const { key } = await official.json("init", "--origin", "draws.example.org");

  const witnessKey = (await newspaper.json("witness", "init", "--name", "news.example.net", "--ledger", key)).key;
  const startWitness = async () => {
    const witness = background([ALLOT, "witness", "serve", "--port", "0"], { cwd: newspaper.cwd, env });
    const added = await official.json("witness", "add", await witness.url(), witnessKey);
    expect(added.witnesses).toMatchObject([{ state: "current" }]);
    return witness;
  };
  const first = await startWitness();
  expect(existsSync(newspaper.path("allot-data"))).toBe(false);

  await Promise.all(["Notary", "Absentee"].map(official.commit));
  const { announcement, timing } = await official.json(
    ..."announce wards.csv --seats 21 --id council --title Council --drand-at 2h --chain chain.json".split(" "),
    ..."--contributor Notary.card --contributor Absentee.card".split(" "),
  );
  expect(timing.state).toBe("proven");

  // The witness dies. The reveal is logged all the same, and the official is told while there is time.
  await first.stop("SIGKILL");
  await official.ok("export", "council", "--out", "open.jsonl");
  await official.ok("reveal", "Notary.secret", "open.jsonl", "--key", key, "--out", "Notary.reveal");
  expect((await official.ok("accept", "Notary.reveal")).stderr).toContain("Not yet proven: news.example.net must");
  const status = await official.ok("status");
  expect(status.stdout).toContain(`must still cosign the announcement and the reveals by ${timing.by}`);
  expect(status.stderr).toContain("allot witness sync");
  expect((await official.attempt("witness", "sync")).status).toBe(1);
  const second = await startWitness();
  expect((await official.ok("witness", "sync")).stderr).toContain("Proven so far by news.example.net.");

  const drawing = ["draw", "council", "--relay", await relay.url()];
  expect(await official.attempt(...drawing)).toMatchObject({ status: 1, stderr: expect.stringContaining("Come back") });
  setClocksAhead(2 * 3600 + 3);
  expect((await official.ok(...drawing)).stderr).toContain('Timing of "council": Proven by news.example.net.');
  expect(await second.stop()).toBe(0);

  await official.ok("export", "council", "--out", "council.jsonl");
  const known = ["--key", key, "--announcement", announcement, "--trust-chain", "chain.json", "--witness", witnessKey];
  const verified = await official.verify("council.jsonl", ...known, "--json");
  expect(verified.status).toBe(0);
  expect(JSON.parse(verified.stdout)).toMatchObject({
    warnings: [],
    draws: [{ status: "drawn", drand: { vouchedBy: ["news.example.net"] }, warnings: [{ code: "missing-reveal" }] }],
  });
});
