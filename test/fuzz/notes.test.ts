import { createHash } from "node:crypto";
import fc from "fast-check";
import { expect, test } from "vitest";
import { parseChainInfo } from "../../shared/beacon/chain-info.ts";
import { sha256 } from "../../shared/crypto/hash.ts";
import { usePrimitives } from "../../shared/crypto/primitives.ts";
import { Violation } from "../../shared/faults.ts";
import { openCheckpoint } from "../../shared/log/checkpoint.ts";
import { parseNoteKey } from "../../shared/log/keys.ts";
import { cosign, signCheckpoint, signNote } from "../../shared/log/signer.ts";
import { nodePrimitives } from "../../verifier/native/primitives.ts";
import { LEDGER, ownChain, START, WITNESSES } from "../support/forge.ts";
import { byteEdits, damaged, editValue, fuzz, UNHURRIED, unlessRefused, valueEdit } from "./fuzz.ts";

usePrimitives(nodePrimitives);

const HEAD = { origin: LEDGER.key.name, size: 17, root: sha256("root") };
const textOf = ({ origin, size, root }) => `${origin}\n${size}\n${Buffer.from(root, "hex").toString("base64")}\n`;
const COSIGNATURES = WITNESSES.map((witness) => cosign(witness, textOf(HEAD), START));
const NOTE = signCheckpoint(LEDGER, HEAD.size, HEAD.root) + COSIGNATURES.join("");
const open = (note: string) => unlessRefused(() => openCheckpoint(note, LEDGER.key, [WITNESSES[0].key]), Violation);

test("a damaged checkpoint opens only as what was signed and cosigned", UNHURRIED, async () => {
  await fuzz(byteEdits, async (edits) => {
    const note = damaged(NOTE, edits).toString();
    const checkpoint = await open(note);
    if (!checkpoint) return false;
    expect(checkpoint).toMatchObject(HEAD);
    expect(note.startsWith(`${textOf(HEAD)}\n`)).toBe(true);
    expect(note.split("\n")).toContain(NOTE.split("\n")[4]);
    for (const { line, time } of checkpoint.cosignatures) expect([line, time]).toEqual([COSIGNATURES[0], START]);
    return true;
  });
});

test("whatever text the ledger signs, a checkpoint has one spelling", UNHURRIED, async () => {
  await fuzz(byteEdits, async (edits) => {
    const text = damaged(textOf(HEAD), edits).toString();
    const checkpoint = await open(signNote(LEDGER, text));
    if (!checkpoint) return false;
    expect(textOf({ ...checkpoint, origin: HEAD.origin })).toBe(text);
    expect(checkpoint.root).toHaveLength(64);
    return true;
  });
});

/** The `name+id+base64` form, with none of the product's code. */
function keyText(name: string, typed: Buffer) {
  const id = createHash("sha256").update(`${name}\n`).update(typed).digest("hex").slice(0, 8);
  return `${name}+${id}+${typed.toString("base64")}`;
}
const typedKey = (role: string, publicKey: string) => Buffer.from((role === "ledger" ? "01" : "04") + publicKey, "hex");

test("a key has one spelling and one role, even when its id is made to fit the damage", UNHURRIED, async () => {
  const inputs = fc.record({
    key: fc.constantFrom(LEDGER.key, WITNESSES[0].key),
    role: fc.constantFrom("ledger", "witness"),
    part: fc.constantFrom("text", "name", "bytes"),
    edits: byteEdits,
  });
  await fuzz(inputs, async ({ key, role, part, edits }) => {
    const edited = (what: string, value) => (part === what ? damaged(value, edits) : value);
    const fitting = keyText(`${edited("name", key.name)}`, edited("bytes", typedKey(key.role, key.publicKey)));
    const text = `${edited("text", fitting)}`;
    const parsed = await unlessRefused(() => parseNoteKey(role, text), Violation);
    if (!parsed) return false;
    expect(keyText(parsed.name, typedKey(role, parsed.publicKey))).toBe(text);
    expect(parsed.publicKey).toHaveLength(64);
    expect(parsed.name).toMatch(/^[^+\p{White_Space}\p{Cc}]+$/u);
    if (part === "text") expect(text).toBe(key.text);
    return true;
  });
});

test("a drand chain's description cannot be edited into another chain's", UNHURRIED, async () => {
  const { info } = ownChain();
  await fuzz(valueEdit, async (edit) => {
    const reply = structuredClone(info);
    editValue(reply, edit);
    const chain = await unlessRefused(() => parseChainInfo(reply), Violation);
    if (chain) expect(chain).toEqual(parseChainInfo(info));
    return chain !== null;
  });
});
