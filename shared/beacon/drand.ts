/** drand chains and their rounds (protocol §4). Signatures are checked in `bls.ts`. */

export interface Chain {
  readonly genesisTime: number;
  readonly period: number;
  readonly publicKey: string;
}

/** One round of one chain, as an announcement names it. */
export interface Round extends Chain {
  readonly round: number;
}

/** A round, with what is said to be its signature. */
export interface Beacon {
  readonly round: Round;
  readonly signature: string;
}

/** The League of Entropy's quicknet, which every reader trusts. `hash` is its name at a relay. */
export const QUICKNET: Chain & { readonly hash: string } = {
  genesisTime: 1692803367,
  period: 3,
  publicKey:
    "83cf0f2896adee7eb8b5f01fcad3912212c437e0073e911fb90022d3e760183c8c4b450b6a0a6c3ac6a5776a2d106451" +
    "0d1fec758c921cc22b0e17e63aaf4bcb5ed66304de9cf809bd274ca73bab4af5a6e9c76a4bc09e76eae8991ef5ece45a",
  hash: "52db9ba70e0cc0f6eaf7803dd07447a1f5477735fd3f661792ba94600c84e971",
};

/** When the round is due, in Unix seconds; capped far beyond any time that an entry can spell. */
export function roundTime({ genesisTime, period, round }: Round): number {
  const due = BigInt(genesisTime) + (BigInt(round) - 1n) * BigInt(period);
  return due > Number.MAX_SAFE_INTEGER ? Number.MAX_SAFE_INTEGER : Number(due);
}

/** The first round that is due at or after a time. */
export function firstRoundFrom({ genesisTime, period, publicKey }: Chain, seconds: number): Round {
  const elapsed = BigInt(Math.max(0, seconds - genesisTime));
  const round = (elapsed + BigInt(period) - 1n) / BigInt(period) + 1n;
  return { genesisTime, period, publicKey, round: Number(round) };
}
