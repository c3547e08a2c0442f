import { expect, test } from "vitest";
import { hexToBase64 } from "../../shared/bytes.ts";
import { sha256 } from "../../shared/crypto/hash.ts";
import { openCheckpoint, parseTreeHead } from "../../shared/log/checkpoint.ts";
import { parseNoteKey } from "../../shared/log/keys.ts";
import { openNote } from "../../shared/log/note.ts";
import { cosign, signNote } from "../../shared/log/signer.ts";
import { countAtLevel, formatTilePath, parseTilePath, tilePaths } from "../../shared/log/tiles.ts";
import { LEDGER, WITNESSES } from "../support/forge.ts";

/** The formats of the log, each at the last value that it allows and the first that it does not. */

const ROOT = sha256("root");
const TEXT = `${LEDGER.key.name}\n5\n${hexToBase64(ROOT)}\n`;
const NOTE = signNote(LEDGER, TEXT);
const [WITNESS] = WITNESSES;
const open = (note: string) => openCheckpoint(note, LEDGER.key, [WITNESS.key]);
const stranger = (bytes: number, name = "stranger") => `— ${name} ${hexToBase64("00".repeat(bytes))}\n`;

function codeOf(attempt: () => unknown) {
  try {
    attempt();
    return "ok";
  } catch (error) {
    return error.code;
  }
}

test("a checkpoint gives its tree, and the cosignatures of known witnesses once each", () => {
  const line = cosign(WITNESS, TEXT, 7);
  const note = NOTE + line + line + cosign(WITNESSES[1], TEXT, 8);
  const cosignatures = [{ witness: WITNESS.key, time: 7, line }];
  expect(open(note)).toEqual({ origin: LEDGER.key.name, size: 5, root: ROOT, note, cosignatures });
  expect(openCheckpoint(note, LEDGER.key).cosignatures).toEqual([]);
});

// biome-ignore format: a table
test.each([
  ["100 signatures", NOTE + stranger(68).repeat(99), "ok"],
  ["101 signatures", NOTE + stranger(68).repeat(100), "bad-note"],
  ["a stranger's line of 5 bytes", NOTE + stranger(5), "ok"],
  ["a stranger's line of 4 bytes", NOTE + stranger(4), "bad-note"],
  ["a line under the ledger's name with another id", NOTE + stranger(68, LEDGER.key.name), "ok"],
  ["a line with the ledger's id under another name", `${NOTE}— other ${hexToBase64(`${LEDGER.key.id}00`)}\n`, "ok"],
  ["a name with a plus sign", NOTE + stranger(68, "a+b"), "bad-note"],
  ["a line that is not base64", `${NOTE}— a b\n`, "bad-note"],
  ["no final line feed", `${NOTE.trimEnd()}x`, "bad-note"],
  ["no blank line", `x${stranger(68)}`, "bad-note"],
  ["a line without its dash", `${NOTE}a b\n`, "bad-note"],
  ["a tab", signNote(LEDGER, `\t${TEXT}`), "bad-note"],
  ["only a witness's signature", `${TEXT}\n${cosign(WITNESS, TEXT, 7)}`, "unsigned-checkpoint"],
  ["another text than was signed", NOTE.replace("\n5\n", "\n6\n"), "bad-signature"],
  ["a cosignature of another text", NOTE + cosign(WITNESS, `${TEXT}x\n`, 7), "bad-cosignature"],
  ["a cosignature at time 2^63 − 1", NOTE + cosign(WITNESS, TEXT, 2n ** 63n - 1n), "ok"],
  ["a cosignature at time 2^63", NOTE + cosign(WITNESS, TEXT, 2n ** 63n), "bad-cosignature"],
  ["a line after the root", signNote(LEDGER, `${TEXT}more\n`), "bad-checkpoint"],
  ["another origin", signNote(LEDGER, `x${TEXT}`), "checkpoint-origin"],
])("a checkpoint with %s", (_name, note, code) => {
  expect(codeOf(() => open(note))).toBe(code);
});

test("a note's text may be one empty line, and ends at its last blank line", () => {
  for (const text of ["\n", "a\n\nb\n"]) expect(openNote(signNote(LEDGER, text), [LEDGER.key]).text).toBe(text);
});

test("a tree head has a size up to 2^53 − 1, a root of 32 bytes and no blank line", () => {
  const withSize = (size) => TEXT.replace("\n5\n", `\n${size}\n`);
  expect(parseTreeHead(`${withSize(2 ** 53 - 1)}more\n`)).toMatchObject({ size: 2 ** 53 - 1, extended: true });
  const short = TEXT.replace(hexToBase64(ROOT), hexToBase64(ROOT.slice(2)));
  for (const text of [withSize(2 ** 53), withSize("05"), short, `${TEXT}\n`, `${TEXT}a\n\n`, ""]) {
    expect(
      codeOf(() => parseTreeHead(text)),
      text,
    ).toBe("bad-checkpoint");
  }
});

test("a key that is refused says what is wrong with it", () => {
  const { id, publicKey, text } = LEDGER.key;
  const faults = [
    [WITNESS.key.text, "it is a witness's"],
    [`a+${id}+${hexToBase64(`03${publicKey}`)}`, "its type is 03, not 01"],
    [`a+${id}+${hexToBase64(`01${publicKey}00`)}`, "44 characters"],
    [`a b${text}`, "it must be a name"],
    [`a b+${id}+${hexToBase64(`06${"00".repeat(1312)}`)}`, "it must be a name"],
    ["no key", "it must be a name"],
    [`x${text}`, "check digits"],
  ];
  for (const [typed, why] of faults) expect(() => parseNoteKey("ledger", typed)).toThrow(why);
  expect(() => parseNoteKey("witness", text)).toThrow("it is a ledger's");
});

test.each([
  ["tile/0/005", { level: 0, index: 5, width: 256 }],
  ["tile/63/x001/000.p/1", { level: 63, index: 1000, width: 1 }],
  ["tile/entries/x001/x234/067.p/255", { level: "entries", index: 1_234_067, width: 255 }],
  ["tile/0/x009/x007/x199/x254/x740/991", { level: 0, index: 2 ** 53 - 1, width: 256 }],
])("%s is a tile", (path, tile) => {
  expect([parseTilePath(path), formatTilePath(tile)]).toEqual([tile, path]);
});

test.each([
  "tile/64/000",
  "tile/00/000",
  "tile/0/x000/005",
  "tile/0/000.p/0",
  "tile/0/000.p/256",
  "tile/0/x009/x007/x199/x254/x740/992",
  "checkpoint",
])("%s is no tile", (path) => {
  expect(parseTilePath(path)).toBeNull();
});

test("a tree has the tiles that its size implies", () => {
  const paths = (size: number) => [...tilePaths(size)].map((path) => path.slice(5));
  expect(paths(0)).toEqual([]);
  expect(paths(256)).toEqual(["entries/000", "0/000", "1/000.p/1"]);
  expect(paths(257)).toEqual(["entries/000", "entries/001.p/1", "0/000", "0/001.p/1", "1/000.p/1"]);
  expect([0, 1, 2, 3].map((level) => countAtLevel(level, 70_000))).toEqual([70_000, 273, 1, 0]);
});
