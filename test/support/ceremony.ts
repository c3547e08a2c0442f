import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { allot, allotVerify, scratch } from "./run.ts";

export const WARDS = "name,population\nNorth,3100\nSouth,2450\nEast,1720\nWest,930\nIsles,410\n";

/** A folder in which to run the real commands, with `wards.csv` in it and the ledger in `./allot-data`. */
export function desk(env: Record<string, string> = {}) {
  const cwd = scratch();
  writeFileSync(join(cwd, "wards.csv"), WARDS);
  const attempt = (...args: string[]) => allot(args, { cwd, env });
  const ok = async (...args: string[]) => {
    const result = await attempt(...args);
    expect(result.status, `allot ${args.join(" ")}\n${result.stderr}`).toBe(0);
    return result;
  };
  const json = async (...args: string[]) => JSON.parse((await ok(...args, "--json")).stdout);
  return {
    cwd,
    path: (file: string) => join(cwd, file),
    attempt,
    ok,
    json,
    verify: (...args: string[]) => allotVerify(args, { cwd, env }),
    /** Writes NAME.secret and NAME.card. */
    commit: (name: string) => json("commit", "--name", name, "--out", `${name}.secret`, "--card", `${name}.card`),
  };
}
