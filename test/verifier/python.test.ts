import { spawn } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { ROOT, run, scratch } from "../support/run.ts";
import { vector, vectorPath } from "../support/vectors.ts";

/** The documented command, on one draw of each kind. `npm run test:python` compares it with allot-verify in full. */

const SCRIPT = join(ROOT, "docs/examples/verify.py");
/** On PATH there may be a version manager's script, which takes longer than the work. */
const PYTHON = (await run("python3", ["-c", "import sys; print(sys.executable)"])).stdout.trim();
const python = (args: string[], options = {}) => run(PYTHON, ["-I", "-S", ...args], options);

describe.concurrent("verify.py", () => {
  test.each(["drand-witnessed", "ranking", "school-split", "panel", "shares-bounded"])("accepts %s", async (name) => {
    const { file, draws } = vector(name);
    const { status, stdout, stderr } = await python([SCRIPT, vectorPath(file)]);
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
    expect(stdout).toMatch(
      new RegExp(`^draw '${draws[0].id}': drawn\\n  announcement \\w+\\n  seed ${draws[0].seed}\\n`),
    );
  });

  test("reads standard input, and gives each bad verdict its exit status", async () => {
    const given = (name) => python([SCRIPT, "-"], { input: readFileSync(vectorPath(vector(name).file)) });
    expect(await given("seat-moved")).toEqual({
      status: 1,
      stdout: "INVALID: line 7: the seed gives another outcome\n",
      stderr: "",
    });
    expect(await given("newer-protocol")).toMatchObject({ status: 2, stdout: expect.stringMatching(/^CANNOT CHECK/) });
  });

  test("does not call a valid file invalid when its output is closed early", async () => {
    const child = spawn(PYTHON, ["-I", "-S", SCRIPT, vectorPath("ranking.jsonl")]);
    child.stdout.destroy();
    expect(await once(child, "exit")).toEqual([0, null]);
  });

  test("says what it needs if it is copied away from its package", async () => {
    const copy = join(scratch(), "verify.py");
    copyFileSync(SCRIPT, copy);
    expect(await python([copy, vectorPath("ranking.jsonl")])).toEqual({
      status: 2,
      stdout: expect.stringMatching(/^CANNOT CHECK: .*verifier\/python/),
      stderr: "",
    });
  });
});
