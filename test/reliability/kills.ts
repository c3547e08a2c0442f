import { expect } from "vitest";
import { startOnTrial } from "./killer.ts";
import { expectPlain } from "./workplace.ts";

/** Kills commands, and counts the kills in a trial's tally. */
export function killsCountedIn(count) {
  function note(kind: string, result) {
    expectPlain(result);
    if (result.hit === null) {
      if (result.signal === null) expect(result.status, result.stderr).toBe(0);
      count("runs that were spared or ended before the signal, and are not counted");
    } else for (const what of ["kills", `kills of ${kind}`, `kills ${result.hit} the commit`]) count(what);
    return result;
  }
  const kill = async (place, kind: string, args: string[], commit: RegExp, firstSql?: string) =>
    note(kind, await startOnTrial(kind, ["--dir", place.dir, ...args], place.home, commit, firstSql).ended);
  return { note, kill };
}
