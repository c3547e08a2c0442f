import { once } from "node:events";
import { join } from "node:path";
import { systemClock } from "../../server/context.ts";
import { witnessServer } from "../../server/witness/http.ts";
import { allowLedger, parseLedgerKey } from "../../server/witness/ledgers.ts";
import { createWitness, openWitness } from "../../server/witness/state.ts";
import { whenFileEnds } from "../support/cleanup.ts";
import { scratch } from "../support/run.ts";

const running = new Set<() => Promise<unknown>>();

/** The folder of a new witness for one ledger. */
export function witnessFolder(ledgerKey: string) {
  const dir = join(scratch(), "witness");
  createWitness(dir, "witness.example.net");
  const { store } = openWitness(dir);
  allowLedger(store, parseLedgerKey(ledgerKey));
  store.db.close();
  return dir;
}

/** A real witness in this process. While `isDown` is set, it cuts every connection. */
export async function runWitness(dir: string, now = systemClock) {
  const own = openWitness(dir);
  const server = witnessServer(own, now, () => {});
  await once(server.listen(0, "127.0.0.1"), "listening");
  const witness = {
    key: own.signer.key.text,
    dir,
    url: `http://127.0.0.1:${server.address().port}`,
    isDown: false,
    cosigned: () => own.store.column<string>("SELECT note FROM cosigned ORDER BY size"),
    size: () => own.store.value<number>("SELECT max(size) FROM cosigned"),
    evidence: () => own.store.value("SELECT count(*) FROM evidence"),
    async stop() {
      running.delete(witness.stop);
      await new Promise((resolve) => server.close(resolve).closeAllConnections());
      own.store.db.close();
    },
  };
  server.on("connection", (socket) => witness.isDown && socket.destroy());
  running.add(witness.stop);
  whenFileEnds(() => running.has(witness.stop) && witness.stop());
  return witness;
}

/** Gives a workplace's ledger a new witness. */
export async function addOwnWitness(place, now?: () => number) {
  const witness = await runWitness(witnessFolder((await place.answer("key")).key), now);
  await place.ok("witness", "add", witness.url, witness.key);
  return witness;
}
