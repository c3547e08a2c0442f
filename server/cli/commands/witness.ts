import type { Command } from "commander";
import type { Context } from "../../context.ts";
import { statusOfDraw } from "../../draws/status.ts";
import { Refusal } from "../../faults.ts";
import { addWitness, listWitnesses, removeWitness, witnessStates } from "../../remote/witness-list.ts";
import { syncWitness } from "../../remote/witnesses.ts";
import { allot, defineCommand, type Globals, next, present } from "../command.ts";
import { withContext } from "../context.ts";
import { noticeTiming, witnessLines } from "../draw-lines.ts";
import { addWitnessApplication } from "./witness-apply.ts";
import { addOwnWitness } from "./witness-own.ts";

/** The official's half of `allot witness`: the witnesses that this ledger asks. */

function showWitnesses({ ledger }: Context, options: Globals): void {
  const witnesses = witnessStates(ledger);
  const lines = witnesses.flatMap((each) => [...witnessLines(each), `  ${each.url}`, `  ${each.key}`]);
  present(
    options,
    () => ({ size: ledger.size(), witnesses }),
    () => (lines.length > 0 ? lines : ["This ledger has no witness."]),
  );
  if (witnesses.length === 0) {
    next(
      `send a witness's operator the ledger key, and add what they send back: ${allot(options, "witness add URL KEY")}`,
    );
  } else if (witnesses.some(({ state }) => state !== "current")) {
    next(`put right what is reported, then ask again: ${allot(options, "witness sync")}`);
  } else next("publish each witness's key beside the ledger key. Checkers give it to allot-verify as --witness.");
}

async function add(context: Context, url: string, key: string, options: Globals): Promise<void> {
  await syncWitness(context, addWitness(context.ledger, url, key), { isQuiet: true });
  showWitnesses(context, options);
}

function remove(context: Context, which: string, options: Globals): void {
  const { key } = removeWitness(context.ledger, which);
  context.notify(
    `${key.name} will not be asked again. The notices of open draws still name it, so their checkers will be warned that it has not cosigned.`,
  );
  showWitnesses(context, options);
}

async function sync(context: Context, options: Globals): Promise<void> {
  const { ledger } = context;
  const witnesses = listWitnesses(ledger);
  const cosigned = await Promise.all(witnesses.map((witness) => syncWitness(context, witness)));
  for (const id of ledger.openDrawIds()) noticeTiming(statusOfDraw(ledger.draw(id), context.now(), ledger), ledger);
  const failed = witnesses.filter((_, index) => !cosigned[index]).map(({ key }) => key.name);
  if (failed.length > 0) {
    const isAlarm = witnessStates(ledger).some(({ state }) => state === "alarm");
    throw new Refusal(
      isAlarm ? "witness-alarm" : "witness-failed",
      `No cosignature came from ${failed.join(", ")}. ${allot(options, "witness list")} shows why; run this again once that is put right.`,
    );
  }
  showWitnesses(context, options);
}

export function addWitnessCommands(program: Command): void {
  const parent = defineCommand(
    program,
    "witness",
    "list this ledger's witnesses, or run a witness for other ledgers",
    "allot witness add https://witness.example.net WITNESSKEY",
    "allot witness init --name witness.example.net --ledger LEDGERKEY && allot witness serve",
  );
  const onLedger = (work: (context: Context, options: Globals) => void | Promise<void>): Promise<void> => {
    const options = parent.optsWithGlobals<Globals>();
    return withContext(options, (context) => work(context, options));
  };

  parent.commandsGroup("For an official, in a ledger's folder:");
  defineCommand(
    parent,
    "add <url> <key>",
    "ask this witness to cosign now and after every entry; run again to change its address",
    "allot witness add https://witness.example.net WITNESSKEY",
  ).action((url: string, key: string) => onLedger((context, options) => add(context, url, key, options)));
  defineCommand(parent, "list", "show each witness, and how much it has cosigned", "allot witness list").action(() =>
    onLedger(showWitnesses),
  );
  defineCommand(
    parent,
    "remove <witness>",
    "stop asking the witness with this name, key or address; its cosignatures stay",
    "allot witness remove witness.example.net",
  ).action((which: string) => onLedger((context, options) => remove(context, which, options)));
  defineCommand(
    parent,
    "sync",
    "ask every witness again; exits 1 unless all of them cosign",
    "allot witness sync",
  ).action(() => onLedger(sync));
  addWitnessApplication(parent);

  parent.commandsGroup("For a witness's operator, in a folder of its own:");
  addOwnWitness(parent);
}
