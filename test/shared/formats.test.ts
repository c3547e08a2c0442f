import fc from "fast-check";
import { expect, test } from "vitest";
import { parseChainInfo } from "../../shared/beacon/chain-info.ts";
import { firstRoundFrom, QUICKNET, roundTime } from "../../shared/beacon/drand.ts";
import { base64ToHex } from "../../shared/bytes.ts";
import { sha256 } from "../../shared/crypto/hash.ts";
import { noteKey, parseNoteKey } from "../../shared/log/keys.ts";
import { coveringSubtrees, Frontier, leafHash, nodeHash } from "../../shared/log/merkle.ts";
import { canonicalJson, parseCanonicalJson } from "../../shared/record/json.ts";
import { isTime } from "../../shared/time.ts";
import { csvChunks } from "../../verifier/wording/csv.ts";
import { ownChain } from "../support/forge.ts";

test("canonical JSON sorts keys as UTF-16 text, whatever order JavaScript keeps them in", () => {
  expect(canonicalJson({ b: [{ 9: 1, 10: 2 }], a: '\u001f€"', "\uffff": 0, "😀": null })).toBe(
    '{"a":"\\u001f€\\"","b":[{"10":2,"9":1}],"😀":null,"\uffff":0}',
  );
  expect(() => parseCanonicalJson('{"9":1,"10":2}')).toThrow(/not canonical/);
  expect(parseCanonicalJson('{"10":2,"9":1}')).toEqual({ 9: 1, 10: 2 });
  fc.assert(
    fc.property(
      fc.jsonValue({ maxDepth: 4 }),
      (value) => canonicalJson(parseCanonicalJson(canonicalJson(value))) === canonicalJson(value),
    ),
  );
});

test("a time is a real date, with one spelling", () => {
  expect(["2028-02-29T23:59:59Z", "0000-01-01T00:00:00Z", "9999-12-31T23:59:59Z"].map(isTime)).toEqual([
    true,
    true,
    true,
  ]);
  const wrong = [
    "2027-02-29T00:00:00Z",
    "2027-01-01T24:00:00Z",
    "2016-12-31T23:59:60Z",
    "2027-13-01T00:00:00Z",
    "2027-01-01T00:00:00.0Z",
    "2027-01-01t00:00:00z",
  ];
  expect(wrong.filter(isTime)).toEqual([]);
});

test("base64 has one spelling", () => {
  expect(["/w==", "/x==", "_w==", "/w", "/w ==", "é"].map(base64ToHex)).toEqual(["ff", null, null, null, null, null]);
});

test("a key whose base64 holds a plus sign is read whole", () => {
  const keys = Array.from({ length: 20 }, (_, n) => noteKey("ledger", "a.example", sha256(`${n}`)));
  expect(keys.some(({ text }) => text.split("+").length > 3)).toBe(true);
  expect(keys.map(({ text }) => parseNoteKey("ledger", text))).toEqual(keys);
});

test("the frontier gives the root of RFC 6962's recursive definition, from any starting size", () => {
  const rootOf = (leaves) => {
    if (leaves.length < 2) return leaves[0] ?? sha256("");
    const split = 2 ** Math.ceil(Math.log2(leaves.length) - 1);
    return nodeHash(rootOf(leaves.slice(0, split)), rootOf(leaves.slice(split)));
  };
  const leaves = Array.from({ length: 34 }, (_, n) => leafHash(`${n}`));
  for (let start = 0; start < leaves.length; start++) {
    const roots = coveringSubtrees(start).map(({ level, position }) =>
      rootOf(leaves.slice(position * 2 ** level, (position + 1) * 2 ** level)),
    );
    const tree = new Frontier(start, roots);
    expect(tree.root()).toBe(rootOf(leaves.slice(0, start)));
    for (const leaf of leaves.slice(start)) tree.append(leaf);
    expect(tree.root()).toBe(rootOf(leaves));
  }
  expect(coveringSubtrees(2 ** 40 + 2)).toEqual([
    { level: 40, position: 0 },
    { level: 1, position: 2 ** 39 },
  ]);
});

test("the round picked is the first at or after the time", () => {
  const { genesisTime } = QUICKNET;
  expect([-9, 0, 1, 3, 4].map((offset) => firstRoundFrom(QUICKNET, genesisTime + offset).round)).toEqual([
    1, 1, 2, 2, 3,
  ]);
  expect(roundTime({ ...QUICKNET, round: 1000 })).toBe(genesisTime + 2997);
});

test("a chain's description is read from either API, and its hash is recomputed", () => {
  const { info } = ownChain();
  const { public_key, period, genesis_time } = info;
  const chain = { genesisTime: genesis_time, period, publicKey: public_key, hash: info.hash };
  expect(parseChainInfo(info)).toEqual(chain);
  const v2 = {
    public_key,
    period,
    genesis_time,
    chain_hash: info.hash,
    genesis_seed: info.groupHash,
    scheme: info.schemeID,
    beacon_id: "test",
  };
  expect(parseChainInfo(v2)).toEqual(chain);
  expect(() => parseChainInfo({ ...info, period: 4 })).toThrow(/its fields give/);
  expect(() => parseChainInfo({ ...info, schemeID: "pedersen-bls-chained" })).toThrow(/schemeID must be/);
  expect(() => parseChainInfo([])).toThrow(/must be an object; found a list/);
});

test("CSV is marked as UTF-8, and text that starts like a formula stays text", () => {
  const names = ["Zürich", "=1+1", "+A", "-1", "@x", " =x", 'a "b", c', "a;b"];
  expect(
    [
      ...csvChunks(
        ["name", "seats"],
        names.map((name) => [name, -1]),
      ),
    ]
      .join("")
      .split("\r\n"),
  ).toEqual([
    "\ufeffname,seats",
    ...["Zürich", `"'=1+1"`, `"'+A"`, `"'-1"`, `"'@x"`, `"' =x"`, '"a ""b"", c"', '"a;b"'].map((cell) => `${cell},-1`),
    "",
  ]);
});
