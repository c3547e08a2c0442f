import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Argument, type Command } from "commander";
import { cardOf, newSecretFile } from "../../../shared/beacon/contributor.ts";
import { utf8 } from "../../../shared/bytes.ts";
import { canonicalJson } from "../../../shared/record/json.ts";
import { prepareReveal } from "../../../verifier/contribute/reveal.ts";
import { writeWhole } from "../../../verifier/files/write.ts";
import { viewOf } from "../../../verifier/kinds/registry.ts";
import { notice, print, printJson, shellWord } from "../../../verifier/terminal/terminal.ts";
import type { Context } from "../../context.ts";
import { accept } from "../../draws/accept.ts";
import { announce, planAnnouncement } from "../../draws/announce.ts";
import { type Completed, complete } from "../../draws/complete.ts";
import { Refusal } from "../../faults.ts";
import { createLedger } from "../../ledger/create.ts";
import { transcriptOf } from "../../ledger/transcript.ts";
import { sealed } from "../../receipts/seal.ts";
import { defineCommand, type Globals, LAUNCHER, next } from "../command.ts";
import { withContext } from "../context.ts";
import { DEMOS, type Demo } from "../demos.ts";
import { tableLines } from "../table.ts";

const CONTRIBUTORS = { observer: "Party observer", notary: "Notary", newspaper: "Newspaper" };

/** A file of the installed package. The build puts this code in its `dist/`. */
function packaged(path: string): string {
  return fileURLToPath(new URL(`../${path}`, import.meta.url));
}

/** The four steps, through the same operations as a real draw. */
async function ceremony(
  context: Context,
  folder: string,
  { id, title, file, options, tables = {}, logged, drawn }: Demo,
): Promise<Completed & { cards: string[]; transcript: string }> {
  const { readProblem } = await import("../../kinds/read-problem.ts");
  const example = (name: string): Buffer => readFileSync(packaged(`docs/examples/${name}`));
  const files = Object.entries(tables).map(([option, name]) => [option, { name, bytes: example(name) }]);
  const read = await readProblem(example(file), options, { tables: Object.fromEntries(files) });

  const contributors = Object.entries(CONTRIBUTORS).map(([file, name]) => ({
    secret: newSecretFile(name),
    path: join(folder, `${file}.card.json`),
  }));
  for (const { secret, path } of contributors) writeWhole(path, `${canonicalJson(cardOf(secret))}\n`);
  notice("1. Commit.   Three contributors each pick a fresh secret and hand over a card.");

  const cards = contributors.map(({ secret }) => cardOf(secret));
  await announce(context, planAnnouncement(context, { id, title, ...sealed(read, options), contributors: cards }));
  notice(`2. Announce. The ledger logs ${logged}, and the cards.`);

  for (const { secret } of contributors) {
    const transcript = [...transcriptOf(context.ledger, id)].map(utf8);
    await accept(context, (await prepareReveal(secret, transcript, { key: context.ledger.key.text })).reveal);
  }
  notice("3. Reveal.   Each contributor checks the announcement and reveals.");

  const completed = await complete(context, id);
  notice(`4. Draw.     The secrets give the seed, and the seed gives ${drawn}.`, "");
  const transcript = join(folder, `${id}.jsonl`);
  writeWhole(transcript, transcriptOf(context.ledger, id));
  return { ...completed, transcript, cards: contributors.map(({ path }) => path) };
}

async function run(demo: Demo, options: Globals): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), "allot-demo-"));
  const dir = join(folder, "ledger");
  const { key, token } = createLedger(dir, "demo.example.org");
  const { draw, result, outcome, cards, transcript } = await withContext({ dir }, (context) =>
    ceremony(context, folder, demo),
  );

  const args = [
    transcript,
    "--key",
    key,
    "--announcement",
    draw.hash,
    ...cards.flatMap((card) => ["--contributor", card]),
    "--strict",
  ];
  const verifier = spawnSync(process.execPath, [packaged("verifier/dist/allot-verify.js"), ...args], {
    encoding: "utf8",
  });
  const [verdict] = verifier.stdout.split("\n");
  if (verifier.status !== 0)
    throw new Refusal("demo-failed", `The verifier did not accept ${transcript}. ${verdict}${verifier.stderr}`);

  if (options.json)
    printJson({
      id: demo.id,
      key,
      announcement: draw.hash,
      seed: result.seed,
      outcome,
      transcript,
      cards,
      dir,
      token,
      verdict,
    });
  else {
    const table = viewOf(draw.problem()).resultTable(draw.problem(), outcome);
    const shown = { ...table, length: demo.rowsShown ?? table.length };
    print(...tableLines(shown, "the transcript has them all"), "", `Transcript: ${transcript}`, "");
    print("The standalone verifier, given the key, the announcement's hash and the cards:");
    print(`  ${LAUNCHER}allot-verify ${args.map(shellWord).join(" ")}`, "", `${verdict}`);
  }
  next(
    "add --explain to that command to redo the draw by hand, or change a digit in the transcript and see it fail.",
    `To look around: ${LAUNCHER}allot serve --dir ${shellWord(dir)} (the console's token is ${token})`,
  );
}

export function addDemo(program: Command): void {
  const names = Object.keys(DEMOS);
  const about = Object.entries(DEMOS).map(([name, demo]) => `${name}: ${demo.about}`);
  defineCommand(
    program,
    "demo",
    "run a whole example draw in a throwaway ledger, and verify it",
    "allot demo",
    "allot demo assembly",
  )
    .addArgument(new Argument("[example]", about.join("; ")).choices(names).default(names[0]))
    .action((name: string, _options: unknown, command: Command) => run(DEMOS[name] as Demo, command.optsWithGlobals()));
}
