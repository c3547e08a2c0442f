import { expect, test } from "vitest";
import { sha256 } from "../../shared/crypto/hash.ts";
import { signerOf } from "../../shared/log/signer.ts";
import {
  at,
  checkpoint,
  drawLines,
  LEDGER,
  lastCheckpoint,
  ownChain,
  START,
  transcript,
  WITNESSES,
} from "../support/forge.ts";
import { agreed, saved } from "./both.ts";
import { personOf, sealOf } from "./problems.ts";
import { CHAIN, linkTo, registerOf, WITH_DRAND, WITNESS_LINES } from "./workshop.ts";

/** Files and options at the edges of the protocol, each with the verdict, or the code of the fault, that is due. */

const set = (fields) => (value) => Object.assign(value, fields);
const good = drawLines();
const other = drawLines("c");
const own = (lines, options = {}) => transcript(lines, { draw: "d", ...options });
const text = own(good.drawn);
const ledger = transcript([...other.drawn, ...good.drawn]);
const around = (...lines) => own([...good.open, ...lines, ...good.ending]);
/** An unsigned last line: the file is invalid if the line is canonical, and cannot be checked if it is not. */
const endingIn = (json) => `${text}{"entry":${json}}\n`;
const nested = (depth) => JSON.parse(`${"[".repeat(depth)}${"]".repeat(depth)}`);
const utf16 = (content) => Buffer.from(`\ufeff${content}`, "utf16le");

const note = lastCheckpoint(text);
const ledgerLine = note.slice(note.indexOf("—"));
const signedAs = (changed) => own([...good.drawn, { checkpoint: changed }]);
function signerNamedWith(unit, due) {
  return [
    `a signer named with U+${unit.toString(16)}`,
    due,
    signedAs(`${note}— x${String.fromCharCode(unit)} AAAAAAA=\n`),
  ];
}
const pinOf = (lines, options = {}) => ["--pin", saved(lastCheckpoint(transcript(lines, options)))];
const IMPOSTOR = signerOf("ledger", LEDGER.key.name, sha256("impostor"));
const policy = (lines) => ["--policy", saved(WITNESS_LINES + lines)];
const badlyCosigned = own([...good.drawn, checkpoint([WITNESSES[0], 901])]).replace(
  /(— a\.example\.net .{30})./,
  "$1A",
);

const newer = drawLines("n", { announce: set({ protocol: "allot/v2" }) });
const newKind = (changes = {}) => drawLines("n", { problem: set({ kind: "raffle" }), ...changes });
const bare = (fields) => ({ entry: { draw: "n", protocol: "allot/v2", type: "announce", ...fields } });

const people = ["A-1", "=2", "'3"].map(personOf);
const units = people.map((person) => ({
  groups: [],
  maximum: 1,
  minimum: 0,
  name: person.name,
  seal: sealOf(person),
  size: 1,
}));
const sample = drawLines("d", { base: { kind: "shares", measure: "People", rule: "systematic", seats: 1, units } });
const sampled = own(sample.drawn);
const register = (content) => ["--register", saved(content)];
const notice = linkTo("d", good.hash);
const receipt = linkTo("d", sample.hash, people[0]);
const withDrand = drawLines("d", WITH_DRAND);
const since = (time) => ["--notice", notice, "--held-since", time];
const endedAt = (time) => own(drawLines("d", { result: set({ time }) }).drawn);

// biome-ignore format: a table
test.each([
  ["numbers as RFC 8785 prints them", "valid", around({ entry: { a: [-1, 0.5, 1e-7, 1e-6, 1.5e300, 1e21, 1e20, 2 ** 53, 2 ** 60, 5e-324] } })],
  ["keys in the order of UTF-16", "valid", around({ entry: { "\uffee": 1, "😀": 2, "\ud800": 3, 10: 4, 9: 5, "": 6 } })],
  ["a key that JavaScript treats specially", "invalid", endingIn('{"__proto__":1,"toJSON":2}')],
  ["minus zero", "cannot-check", endingIn('{"a":-0}')],
  ["1.0", "cannot-check", endingIn('{"a":1.0}')],
  ["2^53 + 1", "cannot-check", endingIn('{"a":9007199254740993}')],
  ["1e999", "cannot-check", endingIn('{"a":1e999}')],
  ["NaN", "cannot-check", endingIn('{"a":NaN}')],
  ["an escaped surrogate pair", "cannot-check", endingIn('{"a":"\\ud83d\\ude00"}')],
  ["half a pair in capitals", "cannot-check", endingIn('{"a":"\\uD800"}')],
  ["a line 32 deep", "valid", around({ entry: { a: nested(30) } })],
  ["a line 33 deep", "cannot-check", endingIn(JSON.stringify({ a: nested(31) }))],
  ["a line of 1 MiB", "valid", around({ entry: { a: "x".repeat(2 ** 20 - 18) } })],
  ["a line of 1 MiB and a byte", "cannot-check", around({ entry: { a: "x".repeat(2 ** 20 - 17) } })],
  ["UTF-16", "valid", utf16(text)],
  ["UTF-16, big-endian", "valid", utf16(text).swap16()],
  ["UTF-16 with an odd byte", "cannot-check", Buffer.concat([utf16(text), Buffer.of(10)])],
  ["blank lines", "valid", ` \t\r\n${text.replaceAll("\n", "\n\r \n")}`],
  ["a last line that ends in CR alone", "valid", `${text.trimEnd()}\r`],
  ["two CRs", "cannot-check", text.replace("\n", "\r\r\n")],
  ["a space after a line", "cannot-check", text.replace("\n", " \n")],
  ["two byte-order marks", "cannot-check", `\ufeff\ufeff${text}`],
  ["a byte-order mark on a later line", "cannot-check", text.replace("\n", "\n\ufeff")],
  ["a line with two fields", "invalid", around({ entry: {}, note: 1 })],
  ["a line with an unknown field", "invalid", around({ note: {} })],
  ["a line that is a list", "invalid", `${text}[]\n`],
  ["an entry that is a list", "invalid", around({ entry: [] })],
  ["a document that is a list, before an unknown type", "cannot-check", around({ document: [] }, { entry: { type: "note" } })],
  ["a forged round, and then a line that is not JSON", "bad-drand-signature", `${own(drawLines("d", { ...WITH_DRAND, drandSignature: CHAIN.sign(1) }).drawn)}x\n`],
  ["a problem that is a list", "bad-shape", transcript([{ document: [] }, drawLines("d", { announce: set({ problem: sha256("[]") }) }).open[1]])],
  ["a problem that is null", "bad-shape", transcript([{ document: null }, drawLines("d", { announce: set({ problem: sha256("null") }) }).open[1]])],
  ["a header alone", "invalid", text.slice(0, text.indexOf("\n"))],
  ["a header with another field", "bad-shape", own(good.drawn, { header: { note: 1 } })],
  ["a draw's transcript with no entries", "invalid", own([])],
  ["a checkpoint before the announcement", "valid", own([checkpoint(), ...good.drawn])],
  ["an unknown type before the announcement", "invalid", own([{ entry: { type: "note" } }, ...good.drawn])],
  ["an unknown type in another draw", "cannot-check", around({ entry: { draw: "c", type: "note" } })],
  ["an unknown type with no draw", "cannot-check", transcript([{ entry: { type: "constructor" } }])],
  ["a document after the last checkpoint", "invalid", `${text}{"document":{}}\n`],
  ["two documents, then a line that is not JSON", "cannot-check", `${text}{"document":{}}\n{"document":{}}\nx\n`],

  ["100 signature lines", "valid", signedAs(note + ledgerLine.repeat(99))],
  ["101 signature lines", "invalid", signedAs(note + ledgerLine.repeat(100))],
  ["an unknown signature of one byte", "valid", signedAs(`${note}— x AAAAAAA=\n`)],
  ["an unknown signature of no bytes", "invalid", signedAs(`${note}— x AAAAAA==\n`)],
  ["base64 with spare bits", "invalid", signedAs(`${note}— x AAAAAAB=\n`)],
  ...[0x7f, 0x85, 0xa0, 0x1680, 0x2028, 0x3000, 0xd800].map((unit) => signerNamedWith(unit, "invalid")),
  ...[0x180e, 0x200b, 0x202e, 0xfeff].map((unit) => signerNamedWith(unit, "valid")),
  ["a bad cosignature of nobody named", "valid", badlyCosigned],
  ["a bad cosignature of a named witness", "invalid", badlyCosigned, policy("quorum w0")],
  ["a bad cosignature of a witness outside the quorum", "valid", badlyCosigned, policy("quorum w1")],

  ["a pin of no entries", "valid", ledger, pinOf([])],
  ["a pin at a draw's start", "valid", own(good.drawn, { before: other.drawn }), pinOf(other.drawn)],
  ["a pin before a draw's start", "cannot-check", own(good.drawn, { before: other.drawn }), pinOf(other.open)],
  ["a pin after a draw's end", "cannot-check", text, pinOf([...good.drawn, ...other.open])],
  ["a pin after a ledger's end", "invalid", transcript(good.open), pinOf(good.drawn)],
  ["a pin with the true root, signed by another key", "invalid", text, pinOf(good.open, { signer: IMPOSTOR })],
  ["a pin with another root, signed by another key", "invalid", text, pinOf(other.open, { signer: IMPOSTOR })],
  ["a pin of another origin", "invalid", text, pinOf(good.open, { signer: signerOf("ledger", "x", sha256("x")) })],
  ["a pin with a bad cosignature", "valid", text, ["--pin", saved(lastCheckpoint(badlyCosigned)), ...policy("quorum w0")]],
  ["a cosigned pin", "valid", text, [...pinOf([...good.drawn, checkpoint([WITNESSES[0], 901])]), ...policy("quorum w0")]],
  ["a pin saved on Windows", "valid", text, ["--pin", saved(utf16(note.replaceAll("\n", "\r\n")))]],
  ["a pin with no last line feed", "valid", text, ["--pin", saved(note.trimEnd())]],
  ["a pin that is no checkpoint", "cannot-check", text, ["--pin", saved("x")]],
  ["an unknown id, and a pin after a ledger's end", "cannot-check", transcript(good.open), ["--draw", "x", ...pinOf(good.drawn)]],
  ["another announcement, and a pin after a ledger's end", "announcement-missing", transcript(good.open), ["--announcement", other.hash, ...pinOf(good.drawn)]],
  ["a pin before the start, and a forged result", "wrong-seed", own(drawLines("d", { seed: sha256("x") }).drawn, { before: other.drawn }), pinOf(other.open)],
  ["a pin of another key, and a line that is not JSON", "invalid", text.replace("\n", "\nx\n"), pinOf(good.open, { signer: IMPOSTOR })],
  ["a pin that is contradicted, and then a line that is not JSON", "invalid", `${own(good.drawn, { unsigned: true })}x\n`, pinOf(other.open)],
  ["a pin out of range, and another announcement", "announcement-missing", text, [...pinOf([...good.drawn, ...other.open]), "--announcement", other.hash]],

  ["a policy with comments, URLs and CRLF", "valid", text, policy(`#x\r\n\t# y\r\nlog ${LEDGER.key.text} https://x\r\nquorum\tnone\r\n`)],
  ["a policy with two logs", "valid", text, policy(`log ${IMPOSTOR.key.text}\nlog ${LEDGER.key.text}\nquorum none`)],
  ["a policy with another log", "invalid", text, policy(`log ${IMPOSTOR.key.text}\nquorum none`)],
  ["a key outside the policy", "cannot-check", text, [...policy(`log ${IMPOSTOR.key.text}\nquorum none`), "--key", LEDGER.key.text]],
  ["a link outside the policy", "invalid", text, [...policy(`log ${IMPOSTOR.key.text}\nquorum none`), "--notice", notice]],
  ["a policy with no quorum", "cannot-check", text, policy("")],
  ["a policy with two quorums", "cannot-check", text, policy("quorum w0\nquorum w0")],
  ["a definition after the quorum", "valid", text, policy("quorum w0\ngroup g any w1")],
  ["a member twice", "cannot-check", text, policy("group g any w0\ngroup h any w0\nquorum g")],
  ["a threshold of 0", "cannot-check", text, policy("group g 0 w0\nquorum g")],
  ["a threshold of 02", "valid", text, policy("group g 02 w0 w1\nquorum g")],
  ["a threshold above the members", "cannot-check", text, policy("group g 3 w0 w1\nquorum g")],
  ["a group of none", "cannot-check", text, policy("group g any none\nquorum g")],
  ["a control character in a policy's comment", "cannot-check", text, policy("# \x01\nquorum none")],
  ["U+007F in a policy", "cannot-check", text, policy("# \x7f\nquorum none")],
  ["U+0085 in a policy", "valid", text, policy("# \x85\nquorum none")],
  ["a small group inside another", "valid", text, policy("group g any w0 w1\ngroup h all g\nquorum h")],
  ["a ledger key as a witness", "cannot-check", text, ["--witness", LEDGER.key.text]],
  ["a key with spaces round it", "valid", text, ["--key", ` ${LEDGER.key.text}\n`]],
  ["a key given twice", "cannot-check", text, ["--key", IMPOSTOR.key.text, "--key", LEDGER.key.text]],
  ["an empty key", "cannot-check", text, ["--key", ""]],
  ["an empty hash", "cannot-check", text, ["--announcement", ""]],
  ["a hash in capitals", "valid", text, ["--announcement", good.hash.toUpperCase()]],
  ["a card given twice", "valid", text, ["--contributor", saved(other.cards[0]), "--contributor", saved(other.cards[0])]],
  ["a card given under two names", "valid", text, ["A", "B"].flatMap((name) => ["--contributor", saved({ ...other.cards[0], name })])],
  ["a card with another field", "cannot-check", text, ["--contributor", saved({ ...good.cards[0], note: 1 })]],
  ["a chain with another's hash", "cannot-check", text, ["--trust-chain", saved({ ...CHAIN.info, period: 4 })]],
  ["a chain trusted with two clocks", "chain-clock", own(withDrand.open), [CHAIN, ownChain(START)].flatMap(({ info }) => ["--trust-chain", saved(info)])],
  ["a chain trusted with two clocks, the other way", "chain-clock", own(withDrand.open), [ownChain(START), CHAIN].flatMap(({ info }) => ["--trust-chain", saved(info)])],
  ["a true hash and another id, on a draw's transcript", "announcement-differs", text, ["--announcement", good.hash, "--draw", "c"]],
  ["a hash and another draw's id", "announcement-differs", ledger, ["--announcement", good.hash, "--draw", "c"]],
  ["an unknown hash and an unknown id", "announcement-missing", ledger, ["--announcement", sha256("x"), "--draw", "x"]],
  ["an unknown id and a true hash", "announcement-differs", ledger, ["--announcement", good.hash, "--draw", "x"]],
  ["a strict check of one draw, when another is cancelled", "invalid", transcript([...other.cancelled, ...sample.drawn]), ["--draw", "d", "--key", LEDGER.key.text, "--strict", "--contributor", saved(sample.cards[0])]],

  ["a newer draw by its hash", "cannot-check", transcript(newer.drawn), ["--announcement", newer.hash]],
  ["a newer draw's id used again", "id-reused", transcript([...newer.open, ...drawLines("n", { secretsOf: "x" }).open])],
  ["a newer draw announced twice", "id-reused", transcript([bare({}), bare({})])],
  ["a newer draw with a bad id", "bad-shape", transcript([bare({ draw: "N" })])],
  ["a newer draw that uses an old commitment", "valid", transcript([...good.open, bare({ contributors: good.cards })])],
  ["a newer draw's commitment used again", "commitment-reused", transcript([bare({ contributors: good.cards }), ...good.open])],
  ["a newer draw's commitment, with no key, used again", "commitment-reused", transcript([bare({ contributors: [{ commitment: good.cards[0].commitment }] }), ...good.open])],
  ["a newer draw's commitment, with a key that is no string, used again", "commitment-reused", transcript([bare({ contributors: [{ ...good.cards[0], key: 1 }] }), ...good.open])],
  ["a newer draw that replaces an open one", "valid", transcript([...good.open, bare({ replaces: "d" })])],
  ["a newer draw that replaces itself", "valid", transcript([bare({ replaces: "n" })])],
  ["a newer draw's entry with no type", "valid", transcript([bare({}), { document: {} }, { entry: { draw: "n" } }])],
  ["a newer kind with another origin", "valid", transcript(newKind({ announce: set({ origin: "x" }) }).drawn)],
  ["a newer kind with another field", "valid", transcript(newKind({ announce: set({ note: 1 }) }).drawn)],
  ["a newer kind with no protocol", "bad-shape", transcript(newKind({ announce: set({ protocol: null }) }).drawn)],
  ["a newer kind after another document", "valid", transcript([{ document: {} }, ...newKind().drawn])],
  ["a newer kind before another document", "stray-document", transcript([newKind().open[0], { document: {} }, newKind().open[1]])],
  ["a kind that JavaScript treats specially", "valid", transcript(newKind({ problem: set({ kind: "constructor" }) }).drawn)],
  ["an unknown type, and another announcement", "announcement-missing", around({ entry: { draw: "d", type: "note" } }), ["--announcement", other.hash]],
  ["an unknown type, and an unknown id", "cannot-check", around({ entry: { draw: "d", type: "note" } }), ["--draw", "x"]],

  ["a link with an unknown field twice", "link-damaged", text, ["--notice", `${notice}&&x=%&x=#`]],
  ["a link with unknown and empty parts", "valid", text, ["--notice", `${notice}&&x=1&y&z=#`]],
  ["a link with an unknown field that is badly encoded", "valid", text, ["--notice", `${notice}&x=%`]],
  ["a link to no draw, and a pin after a ledger's end", "link-mismatch", transcript(good.open), ["--notice", linkTo("x", good.hash), ...pinOf(good.drawn)]],
  ["a link to another announcement, and a pin out of range", "link-contradicted", own(good.open), ["--notice", linkTo("d", other.hash), ...pinOf(good.drawn)]],
  ["a link with a bare +", "valid", text, ["--notice", notice.replaceAll("%2B", "+")]],
  ["a link with a field twice", "link-damaged", text, ["--notice", `${notice}&draw=d`]],
  ["a link with a field that has no =", "link-damaged", text, ["--notice", `${notice}&name`]],
  ["a link with an encoded field", "link-damaged", text, ["--notice", notice.replace("draw=", "dr%61w=")]],
  ["a link with no site", "valid", text, ["--notice", notice.slice(notice.indexOf("#"))]],
  ["a link with no #", "link-damaged", text, ["--notice", notice.split("#")[1]]],
  ["a link with a hash in capitals", "link-damaged", text, ["--notice", notice.replace(good.hash, good.hash.toUpperCase())]],
  ["a link with spaces round it", "valid", text, ["--notice", ` ${notice}\n`]],
  ["a receipt with no salt", "link-damaged", sampled, ["--notice", receipt.replace(/&salt=\w+/, "")]],
  ["a receipt that is not UTF-8", "link-damaged", sampled, ["--notice", receipt.replace("%C3", "")]],
  ["a receipt for a draw with no seals", "not-entered", text, ["--notice", linkTo("d", good.hash, people[0])]],
  ["a receipt for a newer draw", "cannot-check", transcript(newer.drawn), ["--notice", linkTo("n", newer.hash, people[0])]],
  ["a link and another key", "invalid", text, ["--notice", notice, "--key", IMPOSTOR.key.text]],
  ["a link and a key, on a file of another key", "link-mismatch", own(good.drawn, { signer: IMPOSTOR }), ["--notice", notice, "--key", LEDGER.key.text]],
  ["a link and another id", "cannot-check", ledger, ["--notice", notice, "--draw", "c"]],
  ["a link and another hash", "announcement-differs", ledger, ["--notice", notice, "--announcement", other.hash]],
  ["a link to no draw, and an unknown hash", "link-mismatch", text, ["--notice", linkTo("x", good.hash), "--announcement", other.hash]],
  ["a day that ends before the result", "valid", endedAt("2027-01-16T12:00:01Z"), since("2027-01-15")],
  ["a day that ends at the result", "valid", endedAt("2027-01-16T12:00:00Z"), since("2027-01-15")],
  ["a day that ends after the result", "valid", endedAt("2027-01-16T11:59:59Z"), since("2027-01-15")],
  ["a time with a zone, in time", "valid", text, since("2027-01-15T09:14+01:00")],
  ["a time with a zone, too late", "valid", text, since("2027-01-15T07:15-01:00")],
  ["a time with a fraction", "valid", text, since("2027-01-15T08:14:59.500Z")],
  ["a time with a space", "valid", text, since("2027-01-15 08:14Z")],
  ["a time with no zone", "cannot-check", text, since("2027-01-15T07:15")],
  ["a day that does not exist", "cannot-check", text, since("2027-02-30")],
  ["a date before the announcement", "valid", text, since("2020-01-01")],
  ["a date and nothing held", "cannot-check", text, ["--held-since", at(5)]],

  ["a register", "valid", sampled, register(registerOf(people))],
  ["a register with its columns in another order, and one more", "valid", sampled, register(`salt,x,details,name\n${people.map((p) => `${p.salt},,${p.details},${p.name}\n`).join("")}`)],
  ["a register with a person missing", "register-differs", sampled, register(registerOf(people.slice(1)))],
  ["a register with a person twice", "register-differs", sampled, register(registerOf([...people, people[0]]))],
  ["a register with other details", "register-differs", sampled, register(registerOf(people).replace("Zoë", "Zoe"))],
  ["a register with a needless apostrophe", "valid", sampled, register(registerOf(people).replace('"A-1', `"'A-1`))],
  ["a register with a bad salt", "cannot-check", sampled, register(registerOf(people).replace(people[0].salt, "x"))],
  ["a register with a person missing, and an unknown type", "cannot-check", own([...sample.drawn, { entry: { type: "note" } }]), register(registerOf(people.slice(1)))],
  ["a register for a ledger of one draw, by id", "valid", transcript(sample.drawn), [...register(registerOf(people)), "--draw", "d"]],
  ["a register with no details", "register-differs", sampled, register(registerOf([{ ...people[0], details: "" }]))],
  ["a register with no rows", "register-differs", sampled, register(registerOf([]))],
  ["a register with no headings", "cannot-check", sampled, register("x\n")],
  ["a register for a draw with no seals", "cannot-check", text, register(registerOf(people))],
  ["a register for a whole ledger", "cannot-check", transcript(sample.drawn), register(registerOf(people))],
  ["a register for a whole ledger, with a hash", "valid", transcript(sample.drawn), [...register(registerOf(people)), "--announcement", sample.hash]],
].map(([name, due, content, options]) => ({ name, due, content, options })))("$name: $due", async ({ due, content, options }) => {
  const { verdict, code } = await agreed(content, options);
  expect([verdict, code]).toContain(due);
});
