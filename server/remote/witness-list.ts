import { isUsableKey } from "../../shared/crypto/signing.ts";
import { type NoteKey, parseNoteKey } from "../../shared/log/keys.ts";
import { quote } from "../../shared/text.ts";
import { formatTime } from "../../shared/time.ts";
import { notABaseUrl, parseBaseUrl } from "../../verifier/http/request.ts";
import { Refusal, UsageError } from "../faults.ts";
import { lastCosigned, MAX_WITNESSES } from "../ledger/cosignatures.ts";
import type { Ledger } from "../ledger/ledger.ts";
import { deleteWitness, storeWitness, witnessRows } from "../ledger/witnesses.ts";
import { keepWitnessFault, lastWitnessFault, type WitnessFault } from "./witness-fault.ts";

/** The witnesses that this ledger asks, and how much each has cosigned. */

export interface Witness {
  readonly key: NoteKey;
  readonly url: string;
}

/** Plain data, for `--json` and the console. */
export interface WitnessState {
  readonly name: string;
  readonly key: string;
  readonly url: string;
  /** `current` has cosigned the whole ledger. `alarm` is a disagreement that somebody must look into. */
  readonly state: "current" | "behind" | "alarm";
  /** Its latest cosignature. */
  readonly cosigned: { readonly size: number; readonly time: string } | null;
  /** What went wrong when it was last asked. */
  readonly trouble: WitnessFault | null;
}

export function listWitnesses(ledger: Ledger): Witness[] {
  return witnessRows(ledger).map(({ key, url }) => ({ key: parseNoteKey("witness", key), url }));
}

export function witnessStates(ledger: Ledger): WitnessState[] {
  const size = ledger.size();
  return listWitnesses(ledger).map(({ key, url }) => {
    const last = lastCosigned(ledger, key.text);
    const trouble = lastWitnessFault(ledger, key);
    const progress = last && last.size >= size ? "current" : "behind";
    return {
      name: key.name,
      key: key.text,
      url,
      state: trouble?.isAlarm ? "alarm" : progress,
      cosigned: last && { size: last.size, time: formatTime(last.time) },
      trouble,
    };
  });
}

/** A witness that is listed already gets the new address. */
export function addWitness(ledger: Ledger, typedUrl: string, typedKey: string): Witness {
  const url = parseBaseUrl(typedUrl)?.replace(/\/add-checkpoint$/, "");
  if (url === undefined) throw new UsageError(notABaseUrl(typedUrl));
  const key = parseNoteKey("witness", typedKey.trim());
  if (!isUsableKey(key.publicKey)) {
    throw new Refusal("bad-key", `No signature can hold under the key of ${key.name}. Ask its operator for it again.`);
  }
  const oldUrl = listWitnesses(ledger).find((listed) => listed.key.text === key.text)?.url;
  ledger.write(() => {
    const others = listWitnesses(ledger).filter((other) => other.key.text !== key.text);
    // A cosignature does not cover the witness's name, so one key under two names would count twice.
    const twin = others.find((other) => other.key.publicKey === key.publicKey);
    if (twin) throw new Refusal("witness-repeated", `That key is listed already, under the name ${twin.key.name}.`);
    if (others.length >= MAX_WITNESSES) {
      throw new Refusal(
        "too-many-witnesses",
        `A checkpoint has room for ${MAX_WITNESSES} witnesses, and that many are listed. Remove one first.`,
      );
    }
    storeWitness(ledger, key.text, url);
  });
  // A wait that was asked for at the old address does not bind the new one.
  const fault = oldUrl === url ? null : lastWitnessFault(ledger, key);
  if (fault) keepWitnessFault(ledger, key, { ...fault, waitUntil: undefined });
  return { key, url };
}

/** `which` is a witness's key, name or address. Its cosignatures stay in the record. */
export function removeWitness(ledger: Ledger, which: string): Witness {
  const [witness, another] = listWitnesses(ledger).filter(
    ({ key, url }) => [key.text, key.name].includes(which.trim()) || url === parseBaseUrl(which),
  );
  if (!witness) {
    throw new Refusal("unknown-witness", `The ledger has no witness ${quote(which)}. allot witness list shows them.`);
  }
  if (another) throw new Refusal("unknown-witness", `Several witnesses go by ${quote(which)}. Give the key of one.`);
  deleteWitness(ledger, witness.key.text);
  keepWitnessFault(ledger, witness.key, null);
  return witness;
}
