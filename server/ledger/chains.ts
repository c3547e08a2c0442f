import type { ChainInfo } from "../../shared/beacon/chain-info.ts";
import type { Ledger } from "./ledger.ts";

/** An announcement names a drand chain by its public key, but relays know the chain by a hash. This maps one to the other. */

export function storeChain({ store }: Ledger, { publicKey, hash }: ChainInfo): void {
  store.run("INSERT OR REPLACE INTO chains VALUES (?, ?)", publicKey, hash);
}

export function storedChainHash({ store }: Ledger, publicKey: string): string | null {
  return store.value<string>("SELECT hash FROM chains WHERE public_key = ?", publicKey);
}
