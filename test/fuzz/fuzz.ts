import fc from "fast-check";
import { expect } from "vitest";

/** What the fuzz tests share: the loop, and two ways to damage good input. See docs/testing.md. */

function setting(name: string, usual: number) {
  const text = process.env[name] ?? `${usual}`;
  if (!/^[1-9]\d*$/.test(text)) throw new Error(`${name} must be a whole number above 0; found "${text}".`);
  return Number(text);
}

const USUAL_RUNS = 1_000;
const numRuns = setting("ALLOT_FUZZ_RUNS", USUAL_RUNS);
const seed = setting("ALLOT_FUZZ_SEED", 2020);
/** A case takes milliseconds. This is processor time, so a busy machine does not reach it. */
const HANG_MS = 10_000;
const cpuMs = () => (process.cpuUsage().user + process.cpuUsage().system) / 1000;

/** A test's options: a long run has no time limit. */
export const UNHURRIED = numRuns > USUAL_RUNS ? { timeout: 0 } : {};

/** `check` says whether the input was accepted. Some must be and some not, or the inputs would prove little. */
export async function fuzz<Input>(inputs: fc.Arbitrary<Input>, check: (input: Input) => boolean | Promise<boolean>) {
  let [accepted, slowestMs] = [0, 0];
  const property = fc.asyncProperty(inputs, async (input) => {
    const start = cpuMs();
    if (await check(input)) accepted++;
    slowestMs = Math.max(slowestMs, cpuMs() - start);
    expect(slowestMs, "processor time for one input").toBeLessThan(HANG_MS);
  });
  await fc.assert(property, { numRuns, seed, unbiased: true, endOnFailure: true });
  expect(accepted, "inputs accepted").toBeGreaterThan(0);
  expect(accepted, "inputs accepted").toBeLessThan(numRuns);
  if (numRuns > USUAL_RUNS) console.log(`${numRuns} inputs, ${accepted} accepted, slowest ${Math.ceil(slowestMs)} ms`);
}

/** Null if `attempt` throws one of these kinds of error, which reach users as a message. Any other is a bug. */
export async function unlessRefused<T>(attempt: () => T, ...kinds) {
  try {
    return await attempt();
  } catch (error) {
    if (kinds.some((kind) => error instanceof kind)) return null;
    throw error;
  }
}

// biome-ignore format: a table
const TOKENS = [
  ..."\n\r\t\0 \"'\\{}[](),;:+-=/.0129aAé—*%|\u007f\u0085\u00a0\u200b\u2028\u202e\ufeff😀",
  "\n\n", "\r\n", "\\n", "\\u0000", "\\ud800", "null", "-0", "1e400", "1.0", "9007199254740992", '"__proto__":0,', "— ",
].map((token) => Buffer.from(token));

const piece = fc.oneof(
  { weight: 4, arbitrary: fc.constantFrom(...TOKENS) },
  { weight: 1, arbitrary: fc.uint8Array({ minLength: 1, maxLength: 3 }).map((bytes) => Buffer.from(bytes)) },
);
const place = fc.nat();
const span = fc.constantFrom(1, 1, 2, 4, 16, 64);
const byteEdit = fc.oneof(
  fc.record({ put: piece, at: place, cut: fc.constantFrom(0, 0, 1) }),
  fc.record({ put: piece, at: place, times: fc.constantFrom(2, 9, 40, 110, 300, 30_000) }),
  fc.record({ at: place, cut: fc.oneof(span, fc.constant(2 ** 30)) }),
  fc.record({ at: place, flip: fc.nat(7) }),
  fc.record({ at: place, from: place, length: span }),
  fc.record({ line: place, move: fc.constantFrom("drop", "copy", "swap", "prefix", "suffix"), to: place, put: piece }),
);

function withLineEdit(bytes: Buffer, { line, move, to, put }) {
  const lines = bytes.toString("latin1").split("\n");
  const [a, b] = [line % lines.length, to % lines.length];
  if (move === "drop") lines.splice(a, 1);
  if (move === "copy") lines.splice(b, 0, lines[a]);
  if (move === "swap") [lines[a], lines[b]] = [lines[b], lines[a]];
  if (move === "prefix") lines[a] = put.toString("latin1") + lines[a];
  if (move === "suffix") lines[a] += put.toString("latin1");
  return Buffer.from(lines.join("\n"), "latin1");
}

function withByteEdit(bytes: Buffer, edit) {
  if (edit.move) return withLineEdit(bytes, edit);
  const at = edit.at % (bytes.length + 1);
  let { put = Buffer.alloc(0), cut = 0 } = edit;
  if (edit.times) put = Buffer.alloc(put.length * edit.times, put);
  if (edit.length) put = bytes.subarray(edit.from % (bytes.length + 1)).subarray(0, edit.length);
  if (edit.flip !== undefined) [put, cut] = [Buffer.of(bytes[at] ^ (1 << edit.flip)), 1];
  return Buffer.concat([bytes.subarray(0, at), put, bytes.subarray(at + cut)]);
}

/** One to three edits, each of some bytes or of a whole line. They print briefly when a test fails. */
export const byteEdits = fc.oneof(fc.tuple(byteEdit), fc.array(byteEdit, { minLength: 1, maxLength: 3 }));

export const damaged = (original: string | Uint8Array, edits): Buffer =>
  edits.reduce(withByteEdit, Buffer.from(original));

// biome-ignore format: a table
const AWKWARD_VALUES = [
  null, true, -1, 0, 1, 2, 0.5, 1000, 1001, 2 ** 32, 2 ** 53 - 1, 2 ** 53, 1e21, [], [null], {}, { toString: 0 },
  "", " ", "1", "d", "e", "__proto__", "constructor", "a\nb", "\u009b2J", "\u202e", "\ud800", "é".repeat(100), "x".repeat(201),
  "announce", "reveal", "result", "cancel", "allot/v2", "apportionment", "ranking", "equal", "scaled",
  "0".repeat(64), "f".repeat(64), "A".repeat(64), "0".repeat(128), "c0".padEnd(96, "0"),
  "0000-01-01T00:00:00Z", "9999-12-31T23:59:59Z", "2027-02-30T00:00:00Z", "2027-01-15T24:00:00Z", "2027-01-15T08:00:60Z",
];

/** One edit of a JSON value, at any depth. */
export const valueEdit = fc.record({
  at: place,
  how: fc.constantFrom("set", "set", "set", "nudge", "nudge", "remove", "add"),
  value: fc.oneof(
    { weight: 3, arbitrary: fc.constantFrom(...AWKWARD_VALUES) },
    { weight: 1, arbitrary: fc.jsonValue({ maxDepth: 2, stringUnit: "binary" }) },
  ),
  by: place,
});

function* placesIn(holder) {
  for (const [key, child] of Object.entries(holder)) {
    yield { holder, key };
    if (typeof child === "object" && child !== null) yield* placesIn(child);
  }
}

function nudged(value, by: number) {
  if (typeof value === "number") return value + (by % 2 === 0 ? 1 : -1);
  if (typeof value !== "string") return [value];
  const at = by % value.length;
  return value.slice(0, at) + String.fromCharCode(value.charCodeAt(at) ^ 1) + value.slice(at + 1);
}

/** Edits in place. Returns the field's name and its value, before and after. */
export function editValue(root, { at, how, value, by }) {
  const places = [...placesIn(root)];
  const { holder, key } = places[at % places.length];
  const isAdded = how === "add" && !Array.isArray(holder);
  const field = isAdded ? ["note", "__proto__", "constructor", ""][by % 4] : key;
  const before = isAdded ? undefined : holder[key];
  const after = how === "remove" ? undefined : how === "nudge" ? nudged(before, by) : structuredClone(value);
  if (after !== undefined) Object.defineProperty(holder, field, { value: after, enumerable: true });
  else if (Array.isArray(holder)) holder.splice(Number(key), 1);
  else delete holder[key];
  return { field: Array.isArray(holder) ? "item" : field, before, after };
}
