import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { ROOT, run, scratch } from "../support/run.ts";
import { vectorPath } from "../support/vectors.ts";

/** The packages as a stranger gets them. Each install reaches the npm registry and may compile SQLite. */

async function succeed(cwd: string, program: string, ...args: string[]) {
  const result = await run(program, args, { cwd, env: { TMPDIR: scratch(), JOBS: "max" } });
  expect(result.status, `${program} ${args.join(" ")}\n${result.stdout}\n${result.stderr}`).toBe(0);
  return result.stdout;
}

/** Packs a clone, so that only what is committed can end up in the package. */
async function packed(...options: string[]) {
  const [clone, folder] = [scratch(), scratch()];
  await succeed(ROOT, "git", "clone", "--quiet", ".", clone);
  await succeed(clone, "ln", "-s", join(ROOT, "node_modules"), "node_modules");
  await succeed(clone, "npm", "pack", "--pack-destination", folder, ...options);
  return join(folder, readdirSync(folder)[0]);
}

async function installed(source: string) {
  const project = scratch();
  writeFileSync(join(project, "package.json"), '{"private":true,"type":"module"}');
  await succeed(project, "npm", "install", source);
  return project;
}

const bin = (project, name) => join(project, "node_modules/.bin", name);

async function expectCommandsRun(project: string) {
  const demo = JSON.parse(await succeed(project, bin(project, "allot"), "demo", "--json"));
  expect(await succeed(project, bin(project, "allot-verify"), demo.transcript, "--key", demo.key)).toMatch(/^VALID: /);
  expect(existsSync(join(project, "node_modules/allot/verifier/dist/verify.html"))).toBe(true);
  const script = "node_modules/allot/docs/examples/verify.py";
  expect(await succeed(project, "python3", script, demo.transcript, "--key", demo.key)).toMatch(/^VALID: /m);
}

test("the verifier's own package installs nothing else, and runs", async () => {
  const project = await installed(await packed("--workspace", "verifier"));
  expect(readdirSync(join(project, "node_modules")).filter((name) => !name.startsWith("."))).toEqual(["allot-verify"]);
  expect(await succeed(project, bin(project, "allot-verify"), vectorPath("drand-witnessed.jsonl"))).toMatch(/^VALID: /);
});

test("from npm pack, both commands run and the library has its types", async () => {
  const project = await installed(await packed());
  await expectCommandsRun(project);

  const use = `
    import { type ApportionmentProblem, drawFromSeed, expectedSeats, verifyTranscript } from "allot";
    const problem: ApportionmentProblem = { kind: "apportionment", rule: "equal", seats: 2, units: [{ minimum: 0, name: "A", population: 1 }] };
    const seats: number = drawFromSeed(problem, "0".repeat(64)).units[0].seats;
    // @ts-expect-error: were the types lost, anything would be allowed here
    const wrong: number = expectedSeats(problem)[0].expected;
    console.log(seats, wrong, (await verifyTranscript("")).verdict);`;
  writeFileSync(join(project, "use.ts"), use);
  await succeed(project, bin(ROOT, "tsc"), "use.ts", "--strict", "--module", "nodenext", "--target", "es2022");
  expect(await succeed(project, process.execPath, "use.js")).toBe("2 2/1 cannot-check\n");
});

test("from a git URL, both commands run", async () => {
  const commit = (await succeed(ROOT, "git", "rev-parse", "HEAD")).trim();
  await expectCommandsRun(await installed(`git+${pathToFileURL(ROOT.replace(/\/$/, ""))}#${commit}`));
});
