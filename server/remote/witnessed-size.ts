import type { Ledger } from "../ledger/ledger.ts";
import { type Answer, addCheckpoint, WITNESS_MS } from "./add-checkpoint.ts";

/**
 * Asks a witness what size it last cosigned for this ledger. The request offers the ledger's head as one that the
 * witness has already, so it cannot move the witness, and nothing new is signed or stored.
 *
 * The size is the witness's unsigned word. Another process may append meanwhile, so compare it with the ledger's
 * size as read afterwards. `conflict` means that the witness has this very size with another root.
 */
export async function askWitnessedSize(
  ledger: Ledger,
  url: string,
  signal?: AbortSignal,
): Promise<Exclude<Answer, { kind: "cosigned" }>> {
  const { size, note } = ledger.head();
  const answer = await addCheckpoint(url, { oldSize: size, proof: [], note }, WITNESS_MS, signal);
  return answer.kind === "cosigned" ? { kind: "size", size } : answer;
}
