import { spawnSync } from "node:child_process";
import { randomUUID } from "node:crypto";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cancel } from "../../server/draws/cancel.ts";
import { Ledger } from "../../server/ledger/ledger.ts";
import { publish } from "../../server/web/publish/publish.ts";
import { listedWitness } from "../remote/servers.ts";
import { testLedger } from "../support/ledger.ts";
import { allot, allotVerify, scratch } from "../support/run.ts";
import { testServer } from "../support/server.ts";
import { announceWithDrand, applicants, completeWithDrand, fileServer, siteOf, wards } from "./support.ts";

const filesIn = (folder: string) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => statSync(join(folder, name)).isFile())
    .sort();
const eachFile = (folder: string, read) =>
  Object.fromEntries(filesIn(folder).map((name) => [name, read(join(folder, name))]));
const contents = (folder: string) => eachFile(folder, (file) => readFileSync(file, "latin1"));
const stamps = (folder: string) => eachFile(folder, (file) => `${statSync(file, { bigint: true }).ctimeNs}`);
const differing = (before, after) => Object.keys(after).filter((name) => before[name] !== after[name]);

function refusal(desk, folder: string) {
  const before = stamps(folder);
  try {
    publish(siteOf(desk), folder);
  } catch (error) {
    expect(stamps(folder)).toEqual(before);
    return error.code;
  }
}

test("behind a plain file server and a prefix, the verifier reads the site and watch follows it", async () => {
  const desk = testLedger();
  const [folder, cwd] = [join(scratch(), "new", "site"), scratch()];
  const url = await fileServer(folder);
  const publishIt = async () => {
    const { status, stdout, stderr } = await allot(["publish", folder, "--url", url, "--dir", desk.dir, "--json"]);
    expect(status, stderr).toBe(0);
    return JSON.parse(stdout);
  };
  const verify = async (...args: string[]) => {
    const { status, stdout, stderr } = await allotVerify([...args, "--key", desk.key, "--json"], { cwd });
    expect(status, stdout + stderr).toBe(0);
    return stdout;
  };

  await desk.wholeDraw("first");
  expect(await publishIt()).toMatchObject({ folder, url, size: 4, unchanged: 0 });
  const draws = [{ id: "first", status: "drawn", seed: desk.ledger.draw("first").end.seed }];
  expect(JSON.parse(await verify(url))).toMatchObject({ valid: true, scope: "ledger", size: 4, draws });
  expect(JSON.parse(await verify(`${url}draws/first/`))).toMatchObject({ valid: true, scope: "draw", draws });
  expect(await verify("watch", url, "--once")).toContain('"first"');

  const printed = /<pre>allot-verify (.*?)<\/pre>/.exec(await (await fetch(`${url}draws/first/notice/`)).text())[1];
  expect((await allotVerify(printed.split(" "))).stdout).toContain("It is signed by draws.example.org");

  await desk.wholeDraw("second");
  await publishIt();
  const news = await verify("watch", url, "--once");
  expect(news).toContain('"second"');
  expect(news).not.toContain('"id":"first"');
  expect((await publishIt()).written).toEqual([]);
});

test("after each kind of change, it rewrites just the files that differ from a fresh copy, the checkpoint last", async () => {
  const desk = testLedger();
  const folder = scratch();
  const long = { problem: applicants(501, 20) };
  const changes = {
    "an empty ledger": () => {},
    "an announcement": () => desk.announce("long", long),
    "a reveal": () => desk.reveal("long", "Notary"),
    "a deadline passing": () => {
      desk.clock.time += 8 * 86_400;
    },
    "a witness being listed": () => listedWitness(desk),
    "a cosigned draw with drand": () => announceWithDrand(desk, "beacon"),
    "reveals closing": () => {
      desk.clock.time += 3400;
    },
    "a result": () => completeWithDrand(desk, "beacon"),
    "a twin": () => desk.announce("twin", long),
    "a cancellation": () => cancel(desk.context, "long", "Mistyped."),
    "a rerun": () => desk.wholeDraw("again", { problem: applicants(502, 20), replaces: "long" }),
    "a second rerun": () => desk.announce("rival", { replaces: "long" }),
  };
  for (const [change, make] of Object.entries(changes)) {
    await make();
    const [before, stamped, fresh] = [contents(folder), stamps(folder), scratch()];
    const { written } = publish(siteOf(desk), folder);
    publish(siteOf(desk), fresh);
    const wanted = contents(fresh);
    expect(differing(contents(folder), wanted), change).toEqual([]);
    expect(written.toSorted(), change).toEqual(differing(before, wanted));
    expect(differing(stamped, stamps(folder)), change).toEqual(written.toSorted());
    if (written.includes("checkpoint")) expect(written.at(-1), change).toBe("checkpoint");
  }
});

test("a finished draw's files are left alone by later draws", async () => {
  const desk = testLedger();
  const folder = scratch();
  await desk.wholeDraw("first", { problem: wards(5) });
  publish(siteOf(desk), folder);
  await desk.wholeDraw("second");
  const { written } = publish(siteOf(desk), folder);
  expect(written.filter((name) => !/^(draws\/second|tile)\//.test(name))).toEqual([
    "transcript.jsonl",
    "feed.xml",
    "index.html",
    "checkpoint",
  ]);
});

test("it mends what was changed or removed, needs no cache, and clears a killed run's drafts", async () => {
  const desk = testLedger();
  const folder = scratch();
  await desk.wholeDraw("d");
  publish(siteOf(desk), folder);
  writeFileSync(join(folder, "robots.txt"), "The owner's.");
  const whole = contents(folder);
  writeFileSync(join(folder, "draws/d/index.html"), whole["draws/d/index.html"].replace("Drawn", "Wrong"), "latin1");
  rmSync(join(folder, "feed.xml"));
  const { pid } = spawnSync(process.execPath, ["--version"]);
  writeFileSync(join(folder, `draws/d/.outcome.csv.${pid}.${randomUUID()}.tmp`), "half");
  expect(publish(siteOf(desk), folder).written).toEqual(["draws/d/index.html", "feed.xml"]);
  rmSync(join(desk.dir, "publish-cache.sqlite"));
  expect(publish(siteOf(desk), folder).written).toEqual([]);
  expect(contents(folder)).toEqual(whole);
});

test("a run that fails part-way leaves the old checkpoint, and the next one finishes", async () => {
  const desk = testLedger();
  const folder = scratch();
  await desk.announce("d");
  publish(siteOf(desk), folder);
  await desk.wholeDraw("e");
  const obstacle = join(folder, "draws/e/outcome.csv");
  mkdirSync(obstacle, { recursive: true });
  expect(() => publish(siteOf(desk), folder)).toThrow(`Cannot write ${obstacle}: it is a folder.`);
  expect(readFileSync(join(folder, "checkpoint"), "utf8")).toBe(desk.ledger.checkpoint(1));
  rmSync(obstacle, { recursive: true });
  publish(siteOf(desk), folder);
  expect(readFileSync(join(folder, "checkpoint"), "utf8")).toBe(desk.ledger.checkpoint(5));
});

test("it refuses to overwrite another site, to expose the key, or to take a site back in time", async () => {
  const desk = testLedger();
  const [folder, homepage, copy] = [scratch(), scratch(), join(scratch(), "copy")];
  await desk.announce("d");
  cpSync(desk.dir, copy, { recursive: true });
  await desk.announce("e");
  publish(siteOf(desk), folder);
  writeFileSync(join(homepage, "index.html"), "The council's home page");

  expect(refusal(testLedger(), folder)).toBe("another-site");
  expect(refusal(desk, homepage)).toBe("another-site");
  expect(refusal(desk, copy)).toBe("holds-ledger");
  expect(() => publish(siteOf(desk), join(desk.dir, ".."))).toThrow("whatever is in a published folder becomes public");
  expect(existsSync(join(desk.dir, "../transcript.jsonl"))).toBe(false);

  const older = { ledger: Ledger.open(copy), clock: desk.clock };
  expect(refusal(older, folder)).toBe("ledger-behind");
  rmSync(join(folder, "checkpoint"));
  expect(refusal(older, folder)).toBe("ledger-behind");
});

test("a folder that cannot be written is named, with no stack trace", async () => {
  const file = join(scratch(), "file");
  writeFileSync(file, "");
  const { status, stderr } = await allot(["publish", file, "--dir", testLedger().dir]);
  expect(status).toBe(1);
  expect(stderr).toMatch(/Cannot write .*file.*: part of that path is not a folder/);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test("the server and the folder give the same bytes", async () => {
  const server = await testServer();
  const folder = scratch();
  await server.wholeDraw("long", { problem: wards(501) });
  const url = /<link href="([^"]+)"/.exec(await (await server.get("/feed.xml")).text())[1];
  const { written } = publish(siteOf(server, url), folder);
  expect(written).toContain("draws/long/order/2/index.html");
  for (const name of written) {
    const served = Buffer.from(await (await server.get(`/${name.replace(/index\.html$/, "")}`)).arrayBuffer());
    expect(served.equals(readFileSync(join(folder, name))), name).toBe(true);
  }
});
