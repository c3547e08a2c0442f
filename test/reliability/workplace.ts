import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, vi } from "vitest";
import { auditFile } from "../../server/ledger/audit.ts";
import { Ledger } from "../../server/ledger/ledger.ts";
import { transcriptOf } from "../../server/ledger/transcript.ts";
import { verifyTranscript } from "../../server/library.ts";
import { cardOf, signReveal } from "../../shared/beacon/contributor.ts";
import { canonicalJson } from "../../shared/record/json.ts";
import { formatTime } from "../../shared/time.ts";
import { WARDS } from "../support/ceremony.ts";
import { contributor } from "../support/forge.ts";
import { scratch } from "../support/run.ts";
import { inProcess, type Launch, start } from "./processes.ts";

/** An error is one that a clerk can read. */
export function expectPlain({ stdout, stderr }) {
  expect(stdout + stderr).not.toMatch(/^\s+at |unexpected went wrong|SQLITE_|\bE[A-Z]{4,}: |TypeError/m);
}

export function withLedger(dir: string, work) {
  const ledger = Ledger.open(dir);
  try {
    return work(ledger);
  } finally {
    ledger.close();
  }
}

/** Every table holds, the exported ledger verifies, and it has passed through its outside checkpoint. */
export async function expectSound(dir: string, pins: string[] = []) {
  expect((await auditFile(join(dir, "ledger.sqlite"))).map(({ message }) => message)).toEqual([]);
  const kept = join(dir, "ledger.checkpoint");
  const all = existsSync(kept) ? [...pins, readFileSync(kept, "utf8")] : pins;
  const transcript = withLedger(dir, (ledger) => [...transcriptOf(ledger, null)].join(""));
  expect((await verifyTranscript(transcript, { pins: all })).error).toBeNull();
}

export const draftsIn = (folder: string) =>
  readdirSync(folder, { recursive: true }).filter((name) => /\.tmp|\.init-/.test(`${name}`));

/** A refusal that a clerk can read. */
export function expectRefusal(result, words: RegExp) {
  expectPlain(result);
  expect(result.stdout + result.stderr).toMatch(words);
  expect(result.status).toBe(1);
}

/** An official's folder, with the ledger in `dir`, and the command line of each step. */
export function workplace() {
  const home = scratch();
  const path = (name: string) => join(home, name);
  const dir = path("ledger");
  const file = (name: string, text: string) => {
    writeFileSync(path(name), text);
    return path(name);
  };
  const json = (name: string, value: unknown) => file(name, canonicalJson(value));
  const wards = file("wards.csv", WARDS);
  const attempt = (...args: string[]) => inProcess("--dir", dir, ...args);
  const ok = async (...args: string[]) => {
    const result = await attempt(...args);
    expect(result.status, `allot ${args.join(" ")}\n${result.stdout}${result.stderr}`).toBe(0);
    return result;
  };
  const revealOf = (id: string, name: string) =>
    signReveal(
      contributor(name, id),
      id,
      withLedger(dir, (ledger) => ledger.draw(id).hash),
    );
  const step = {
    init: () => ["init", "--origin", "draws.example.org"],
    announce: (id: string, names = ["Notary"]) => [
      ...["announce", wards, "--seats", "9", "--id", id, "--title", `Draw ${id}`],
      ...names.flatMap((name) => ["--contributor", json(`${id}-${name}.card`, cardOf(contributor(name, id)))]),
    ],
    accept: (id: string, name = "Notary") => ["accept", json(`${id}-${name}.reveal`, revealOf(id, name))],
    draw: (id: string) => ["draw", id],
    cancel: (id: string) => ["cancel", id, "--reason", "The figures were corrected."],
  };
  return {
    home,
    dir,
    path,
    file,
    json,
    step,
    attempt,
    ok,
    /** In a process of its own. */
    launch: (args: string[], how?: Launch) => start(["--dir", dir, ...args], how).ended,
    revealOf,
    answer: async (...args: string[]) => JSON.parse((await attempt(...args, "--json")).stdout),
    init: async () => JSON.parse((await ok(...step.init(), "--json")).stdout),
    entries: (): string[] => withLedger(dir, (ledger) => ledger.entries(0, ledger.size())),
    /** A draw on a chain from `ownChain`, whose reveals close as its round comes out, at Unix time `due`. */
    async announceWithDrand(id: string, names: string[], chain, due: number) {
      const times = ["--drand-at", formatTime(due), "--deadline", formatTime(due)];
      const clock = vi.spyOn(Date, "now").mockReturnValue((due - 60) * 1000);
      await ok(...step.announce(id, names), "--chain", json("chain.json", chain.info), ...times).finally(() =>
        clock.mockRestore(),
      );
      return chain.sign(withLedger(dir, (ledger) => ledger.draw(id).announcement.drand.round));
    },
    /** Three entries. */
    async wholeDraw(id: string) {
      await ok(...step.announce(id));
      await ok(...step.accept(id));
      await ok(...step.draw(id));
    },
  };
}
