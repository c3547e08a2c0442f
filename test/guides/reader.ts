import { chmodSync, cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { expect } from "vitest";
import { ALLOT, ALLOT_VERIFY, allot, allotVerify, ROOT, run, scratch } from "../support/run.ts";

/** Somebody who follows the manual: a folder with the examples in it, and both commands on the PATH. */

/** A page's code blocks in one language, each with the heading that it stands under. */
export function blocksOf(page: string, language = "sh") {
  const blocks: { heading: string; code: string }[] = [];
  let heading = "";
  const text = readFileSync(join(ROOT, "docs", page), "utf8");
  for (const [, title, fenced, code] of text.matchAll(/^#+ (.*)$|^ *```(\w*)\n([\s\S]*?)^ *```$/gm)) {
    heading = title ?? heading;
    if (fenced === language) blocks.push({ heading, code });
  }
  return blocks;
}

/** Only the two commands, with nothing for the shell to do but split their words. */
function isPlain(commands: string) {
  const lines = commands.replaceAll("\\\n", " ").split("\n");
  return lines.every((line) => /^\s*(allot(-verify)? [^|<>$`;&*?[]*)?$/.test(line));
}

/** Runs such commands in a reused process, once bash has split them into words. */
async function typePlain(commands: string, cwd: string) {
  const printWords = ["allot", "allot-verify"].map(
    (name) => `${name}() { printf '%s\\0' ${name} "$@"; printf '\\1'; }\n`,
  );
  const split = await run("bash", ["-euc", printWords.join("") + commands], { cwd });
  expect(split, commands).toMatchObject({ status: 0, stderr: "" });
  let printed = "";
  for (const line of split.stdout.split("\0\x01").slice(0, -1)) {
    const [name, ...args] = line.split("\0");
    const { status, stdout, stderr } = await (name === "allot" ? allot : allotVerify)(args, { cwd });
    expect(status, `${name} ${args.join(" ")}\n${stdout}\n${stderr}`).toBe(0);
    printed += stdout;
  }
  return printed;
}

export function reader(more: Record<string, string> = {}) {
  const cwd = scratch();
  cpSync(join(ROOT, "docs/examples"), join(cwd, "docs/examples"), { recursive: true });
  symlinkSync(join(ROOT, "verifier"), join(cwd, "verifier"));
  mkdirSync(join(cwd, "bin"));
  for (const [name, path] of Object.entries({ allot: ALLOT, "allot-verify": ALLOT_VERIFY })) {
    writeFileSync(join(cwd, "bin", name), `#!/bin/sh\nexec "${process.execPath}" "${path}" "$@"\n`);
    chmodSync(join(cwd, "bin", name), 0o755);
  }
  const env: Record<string, string> = { ...more, PATH: `${join(cwd, "bin")}${delimiter}${process.env.PATH}` };
  /** Every command must succeed. */
  async function type(commands: string) {
    if (Object.keys(env).join() === "PATH" && isPlain(commands)) return typePlain(commands, cwd);
    const { status, stdout, stderr } = await run("bash", ["-euo", "pipefail", "-c", commands], { cwd, env });
    expect(status, `${commands}\n${stdout}\n${stderr}`).toBe(0);
    return stdout;
  }
  return { cwd, env, type };
}
