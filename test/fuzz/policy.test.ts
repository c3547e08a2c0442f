import { expect, test } from "vitest";
import { sha256 } from "../../shared/crypto/hash.ts";
import { Violation } from "../../shared/faults.ts";
import { noteKey } from "../../shared/log/keys.ts";
import { parsePolicy } from "../../verifier/check/policy.ts";
import { isMetBy, witnessesIn } from "../../verifier/check/quorum.ts";
import { LEDGER } from "../support/forge.ts";
import { byteEdits, damaged, fuzz, UNHURRIED, unlessRefused } from "./fuzz.ts";

const KEYS = [..."abcd"].map((name) => noteKey("witness", name, sha256(name)));
const POLICY = [
  "# Two of three, and the fourth.",
  `log ${LEDGER.key.text} https://draws.example.org/`,
  ...KEYS.map((key) => `witness ${key.name} ${key.text}`),
  "group most 2 a b c",
  "group both all most d",
  "quorum both\n",
].join("\n");

test(
  "a damaged policy is refused, or names only true keys, counts each once and still needs a witness",
  UNHURRIED,
  async () => {
    await fuzz(byteEdits, async (edits) => {
      const policy = await unlessRefused(() => parsePolicy(damaged(POLICY, edits).toString()), Violation);
      if (!policy) return false;
      expect([[], [LEDGER.key]]).toContainEqual(policy.ledgers);
      const witnesses = witnessesIn(policy.quorum);
      expect(KEYS).toEqual(expect.arrayContaining(witnesses));
      expect(new Set(witnesses).size).toBe(witnesses.length);
      expect([isMetBy(policy.quorum, []), isMetBy(policy.quorum, witnesses)]).toEqual([false, true]);
      return true;
    });
  },
);
