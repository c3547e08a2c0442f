import { bls12_381 } from "@noble/curves/bls12-381.js";
import { roundMessage } from "../../shared/beacon/bls.ts";
import { cardOf, newSecretFile, signReveal } from "../../shared/beacon/contributor.ts";
import { seedOf } from "../../shared/beacon/seed.ts";
import { bytesToHex, hexToBytes, utf8 } from "../../shared/bytes.ts";
import { sha256 } from "../../shared/crypto/hash.ts";
import { kindOf } from "../../shared/kinds/registry.ts";
import { Frontier, leafHash } from "../../shared/log/merkle.ts";
import { cosign, signCheckpoint, signerOf } from "../../shared/log/signer.ts";
import { canonicalJson } from "../../shared/record/json.ts";
import { formatTime } from "../../shared/time.ts";
import { verify } from "../../verifier/verify.ts";

/** A dishonest official's workshop: it holds the real key, and signs whatever it is given. */

export const LEDGER = signerOf("ledger", "draws.example.org", sha256("ledger"));
export const WITNESSES = ["a", "b"].map((name) => signerOf("witness", `${name}.example.net`, sha256(name)));
export const START = 1_800_000_000;
export const at = (seconds: number) => formatTime(START + seconds);

/** The same secrets on every run. */
export function contributor(name: string, draw = "d") {
  let count = 0;
  return newSecretFile(name, () => sha256(`${name} ${draw} ${count++}`));
}

/** Many forgeries start from the same cards and reveals, and making them again would be most of the work. */
function remembered(work) {
  const results = new Map();
  return (...given) => {
    const key = JSON.stringify(given);
    if (!results.has(key)) results.set(key, work(...given));
    return { ...results.get(key) };
  };
}
const [knownCard, knownReveal] = [remembered(cardOf), remembered(signReveal)];

export function problemOf(populations: number[], seats: number, minimum: number | number[] = 0, rule = "keep-quota") {
  const units = populations.map((population, index) => ({
    minimum: Array.isArray(minimum) ? minimum[index] : minimum,
    name: `unit ${index + 1}`,
    population,
  }));
  return { kind: "apportionment", rule, seats, units };
}

/** A drand chain whose key we hold. `info` is its /info reply. */
export function ownChain(genesisTime = START - 3000, period = 3, seed = "chain") {
  const { secretKey, publicKey: point } = bls12_381.shortSignatures.keygen(
    hexToBytes(sha256(seed) + sha256(seed).slice(32)),
  );
  const publicKey = bytesToHex(point.toBytes());
  const groupHash = sha256("group");
  const fields =
    period.toString(16).padStart(8, "0") + genesisTime.toString(16).padStart(16, "0") + publicKey + groupHash;
  const hash = sha256(hexToBytes(fields + bytesToHex(utf8("test"))));
  return {
    info: {
      public_key: publicKey,
      period,
      genesis_time: genesisTime,
      hash,
      groupHash,
      schemeID: "bls-unchained-g1-rfc9380",
      metadata: { beaconID: "test" },
    },
    round: (round: number) => ({ genesisTime, period, publicKey, round }),
    sign: (round: number) => bytesToHex(bls12_381.shortSignatures.sign(roundMessage(round), secretKey).toBytes()),
  };
}

/**
 * A draw's lines. Each of `changes` (`problem`, `announce`, `reveal`, `outcome`, `result`) edits one value in
 * place, and all that follows is made to agree with it, so that the forgery breaks one rule and no other.
 */
export function drawLines(id = "d", changes = {}) {
  const { names = ["Notary", "Observer"], revealers = names, drand = null, drandSignature = null } = changes;
  const edited = (what, value, index?) => {
    changes[what]?.(value, index);
    return value;
  };
  const base = changes.base ?? problemOf([31, 24, 17, 9], 10);
  const problem = edited("problem", structuredClone(base));
  const secrets = names.map((name) => contributor(name, changes.secretsOf ?? id));
  const announce = edited("announce", {
    contributors: secrets.map((secret) => knownCard(secret)),
    deadline: at(300),
    drand,
    draw: id,
    origin: LEDGER.key.name,
    problem: sha256(canonicalJson(problem)),
    protocol: "allot/v1",
    replaces: null,
    time: at(0),
    title: `Draw ${id}`,
    type: "announce",
  });
  const hash = leafHash(canonicalJson(announce));
  const reveals = secrets
    .filter(({ name }) => revealers.includes(name))
    .map((secret, index) =>
      edited("reveal", { ...knownReveal(secret, id, hash), time: at(10), type: "reveal" }, index),
    );
  const revealed = secrets.map((secret) => (revealers.includes(secret.name) ? secret.secret : null));
  const seed = changes.seed ?? seedOf(hash, revealed, drandSignature);
  const outcome = edited("outcome", kindOf(base).draw(changes.problem && !changes.drawEdited ? base : problem, seed));
  const result = edited("result", {
    drandSignature,
    draw: id,
    outcome: sha256(canonicalJson(outcome)),
    seed,
    time: at(900),
    type: "result",
  });

  const announced = [{ document: problem }, { entry: announce }];
  const open = [...announced, ...reveals.map((entry) => ({ entry }))];
  const ending = [{ document: outcome }, { entry: result }];
  const cancel = { entry: { draw: id, reason: "The figures were corrected.", time: at(20), type: "cancel" } };
  return {
    hash,
    cards: announce.contributors,
    announced,
    open,
    ending,
    cancel,
    drawn: [...open, ...ending],
    cancelled: [...open, cancel],
  };
}

/** Stands for a true checkpoint at that place, cosigned by each `[witness, seconds after START]`. */
export const checkpoint = (...cosigners) => ({ sign: cosigners });

/** The transcript's text. It ends with a true checkpoint unless it ends with one already, or `unsigned` is set. */
export function transcript(lines, { draw = null, before = [], header = {}, signer = LEDGER, unsigned = false } = {}) {
  const tree = new Frontier();
  for (const line of before) if (line.entry) tree.append(leafHash(canonicalJson(line.entry)));
  const first = {
    draw,
    format: "allot/v1/transcript",
    frontier: [...tree.roots],
    key: signer.key.text,
    start: tree.size,
    ...header,
  };
  const isSigned = unsigned || lines.at(-1)?.sign || lines.at(-1)?.checkpoint;
  const rest = (isSigned ? lines : [...lines, checkpoint()]).map((line) => {
    if (line.entry) tree.append(leafHash(canonicalJson(line.entry)));
    if (!line.sign) return line;
    const note = signCheckpoint(signer, tree.size, tree.root());
    const text = note.slice(0, note.indexOf("\n\n") + 1);
    return {
      checkpoint: note + line.sign.map(([witness, seconds]) => cosign(witness, text, START + seconds)).join(""),
    };
  });
  return [first, ...rest].map((line) => `${canonicalJson(line)}\n`).join("");
}

export const lastCheckpoint = (text: string) => JSON.parse(text.trimEnd().split("\n").at(-1)).checkpoint;

export async function reportOn(text: string | Uint8Array, options = {}) {
  const bytes = typeof text === "string" ? utf8(text) : text;
  return (await verify([bytes], { key: LEDGER.key.text, now: START, ...options })).report;
}
