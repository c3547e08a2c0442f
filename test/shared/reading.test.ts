import { describe, expect, test } from "vitest";
import { utf8 } from "../../shared/bytes.ts";
import { parseEntry, revealMessageSchema } from "../../shared/record/entries.ts";
import { canonicalJson, parseCanonicalJson } from "../../shared/record/json.ts";
import { requireModestJson } from "../../shared/record/json-limits.ts";
import { LineReader } from "../../shared/record/lines.ts";
import { lastTime, secretsOf } from "../../shared/record/state.ts";
import { checkpointLine, headerLine, parseHeader, parseLine } from "../../shared/record/transcript.ts";
import { drawLines } from "../support/forge.ts";

/** The readers of lines and of JSON, each at the last value that it allows and the first that it does not. */

const MIB = 2 ** 20;

async function codeOf(attempt: () => unknown) {
  try {
    await attempt();
    return "ok";
  } catch (error) {
    return error.code ?? error;
  }
}

async function linesOf(chunks) {
  const lines = [];
  await new LineReader().read(chunks, (line) => void lines.push(line));
  return lines;
}

describe("lines", () => {
  test("a line may have 1 MiB, and a document's more, however its start is cut up", async () => {
    const chunks = (start: string, length: number) => [
      ...[..."\n\n", ...start].flatMap((character) => [utf8(character), utf8("")]),
      Buffer.alloc(length - start.length, "x"),
    ];
    const whole = (start: string) => [Buffer.from(start.padEnd(MIB + 1, "x"))];
    const inputs = [chunks("{", MIB), chunks('{"document":', MIB + 1), whole('{"document":')];
    for (const input of inputs) expect(await codeOf(() => linesOf(input))).toBe("ok");
    for (const input of [chunks('{"document"', MIB + 1), whole("{"), [...chunks("{", MIB), utf8("x")]])
      expect(await codeOf(() => linesOf(input))).toBe("line-too-long");
  });

  test("a document's line is given up once it cannot hold 256 MiB, a brace and a carriage return", async () => {
    const block = Buffer.alloc(MIB, "x");
    function* cutOff(extra: string) {
      yield* [utf8('{"document":'), ...new Array(256).fill(block), utf8(extra)];
      throw "still reading";
    }
    expect(await codeOf(() => linesOf(cutOff("}\r")))).toBe("still reading");
    expect(await codeOf(() => linesOf(cutOff("x}\r")))).toBe("document-too-large");
  });

  test.each([
    ["half a surrogate pair in UTF-16LE", "fffe00d84100"],
    ["half a surrogate pair in UTF-16BE", "feffd8000041"],
    ["UTF-16 that ends inside a character", "fffe410041"],
    ["half a little-endian mark, then a letter", "ff414100"],
    ["a letter, then half a little-endian mark", "41fe4100"],
    ["half a big-endian mark, then a letter", "fe410041"],
    ["a letter, then half a big-endian mark", "41ff0041"],
  ])("%s is not text", async (_name, hex) => {
    expect(await codeOf(() => linesOf([Buffer.from(hex, "hex")]))).toBe("not-text");
  });

  test("a byte-order mark is dropped from the first line only, and a file of one byte is read", async () => {
    expect(await linesOf([utf8("\ufeffa\n\ufeffb")])).toEqual(["a", "\ufeffb"]);
    expect(await linesOf([utf8("a")])).toEqual(["a"]);
    expect(await linesOf([Buffer.of(0xff, 0xfe)])).toEqual([]);
  });

  test("a line may be cut anywhere", async () => {
    const bytes = utf8("ab\ncé€\r\n");
    for (let at = 0; at <= bytes.length; at++)
      expect(await linesOf([bytes.subarray(0, at), bytes.subarray(at)])).toEqual(["ab", "cé€"]);
  });

  test("the next line waits until the last has been handled, and the end waits too", async () => {
    const events = [];
    await new LineReader().read([utf8("a\nb")], async (line) => {
      events.push(line);
      await new Promise((resolve) => setImmediate(resolve));
      events.push("done");
    });
    expect(events).toEqual(["a", "done", "b", "done"]);
  });
});

describe("JSON", () => {
  /** Shorter texts are not measured before they are parsed. */
  const LONG = `"${"x".repeat(65_536)}"`;
  const modest = (text: string) => codeOf(() => requireModestJson(text));

  test.each([
    ["lists", "[", "]"],
    ["objects", '{"a":', "}"],
  ])("%s may nest 32 deep", async (_name, open, close) => {
    const nested = (depth: number, inside: string) => open.repeat(depth) + inside + close.repeat(depth);
    const parsed = (text: string) => codeOf(() => parseCanonicalJson(text));
    expect([await parsed(nested(32, "null")), await parsed(nested(33, "0"))]).toEqual(["ok", "too-deep"]);
    expect([await modest(nested(32, LONG)), await modest(nested(33, LONG))]).toEqual(["ok", "too-deep"]);
  });

  test("an object may have 1,000 fields, counted apart from its neighbours'", async () => {
    const fields = (count: number) => `{${'"a":0,'.repeat(count - 1)}"a":${LONG}}`;
    expect(await modest(`[${fields(1000)},${fields(1000)}]`)).toBe("ok");
    expect(await modest(`[[],{},${fields(1001)}]`)).toBe("too-large");
    expect(await codeOf(() => parseCanonicalJson(`${"[".repeat(31)}${fields(1001)}`))).toBe("too-large");
  });

  test("a text may have 1,024 layouts, however many objects share them and in whatever order", async () => {
    const single = (count: number) => Array.from({ length: count }, (_, at) => `{"a${at}":0}`);
    expect(await modest(`[${LONG},${single(1024)},${single(1024).reverse()}]`)).toBe("ok");
    expect(await modest(`[${LONG},${single(1025)}]`)).toBe("too-large");
    // The same name makes a new layout after each other name, but not at another depth.
    const pairs = (count: number) => single(count).map((object) => object.replace("}", ',"z":{"a0":0}}'));
    expect([await modest(`[${LONG},${pairs(512)}]`), await modest(`[${LONG},${pairs(513)}]`)]).toEqual([
      "ok",
      "too-large",
    ]);
  });

  test.each([
    ["named by a number", '{"7":0}'],
    ["named by a number that is spelled as an escape", '{"\\u0037":0}'],
    ["that follow 100 others", `{${'"a":0,'.repeat(100)}"a":0}`],
  ])("a text may have 10,000 fields %s", async (_name, object) => {
    const text = (count: number) => `[${LONG},{"a7":0},${Array(count).fill(object)}]`;
    expect([await modest(text(10_000)), await modest(text(10_001))]).toEqual(["ok", "too-large"]);
  });

  test("a run of colons is left for the parser to refuse", async () => {
    expect(await codeOf(() => parseCanonicalJson(`{${LONG}${":".repeat(2000)}`))).toBe("not-json");
  });

  test("keys that are numbers are in canonical order as text, though JavaScript lists them otherwise", async () => {
    const text = '{"10":[1,{"a":"x","b":[]},null],"9":{}}';
    expect(canonicalJson(parseCanonicalJson(text))).toBe(text);
    const spaced = [...text].flatMap((character, at) =>
      /[\]}[{,:]/.test(character) ? `${text.slice(0, at + 1)} ${text.slice(at + 1)}` : [],
    );
    for (const other of [...spaced, ` ${text}`, '{"9":0,"10":0}', '{"10":0,"9":0,"9":0}', '{"10":[0,1.0],"9":0}']) {
      expect(await codeOf(() => parseCanonicalJson(other)), other).toBe("not-canonical");
    }
  });

  test("a text of up to 65,536 characters is let by unmeasured", async () => {
    expect([await modest("[".repeat(65_536)), await modest("[".repeat(65_537))]).toEqual(["ok", "too-deep"]);
  });

  test("nothing inside a string is counted, whatever is escaped there", async () => {
    const brackets = "[".repeat(40);
    expect(await modest(`[${LONG},"","\\"${brackets}","\\\\","${brackets}"]`)).toBe("ok");
    expect(await modest(`[${LONG},"\\\\",${brackets}`)).toBe("too-deep");
    expect(await modest(`["${"x".repeat(65_536)}`)).toBe("ok");
  });

  test("what follows the value is left for the parser to refuse", async () => {
    expect(await codeOf(() => parseCanonicalJson(`[${LONG}]${"[".repeat(40)}`))).toBe("not-json");
  });

  test("keys are sorted inside a list or an object that is itself in order", () => {
    const unsorted = { b: 0, a: 0 };
    expect(canonicalJson([unsorted, 0])).toBe('[{"a":0,"b":0},0]');
    expect(canonicalJson({ "": unsorted, z: 0 })).toBe('{"":{"a":0,"b":0},"z":0}');
  });
});

describe("a transcript's lines", () => {
  const header = { draw: "d", frontier: new Array(53).fill("0".repeat(64)), key: "k", start: 2 ** 53 - 1 };

  test("a draw may start at entry 2^53 − 1", () => {
    expect(parseHeader(headerLine(header).trimEnd())).toMatchObject(header);
  });

  test.each([
    [parseHeader, '["format"]', "no-header"],
    [parseHeader, '{"format":1}', "no-header"],
    [parseHeader, headerLine({ ...header, frontier: [...header.frontier, "0".repeat(64)] }).trimEnd(), "bad-shape"],
    [parseEntry, null, "bad-shape"],
    [parseLine, "null", "bad-line"],
    [parseLine, '"x"', "bad-line"],
    [parseLine, '{"checkpoint":1}', "bad-line"],
    [parseLine, checkpointLine("note").trimEnd(), "ok"],
  ])("line %# is judged by its form", async (parse, line, code) => expect(await codeOf(() => parse(line))).toBe(code));

  test("an origin may have 65,535 bytes", async () => {
    const { entry } = drawLines().announced[1];
    const withOrigin = (length: number) => codeOf(() => parseEntry({ ...entry, origin: "o".repeat(length) }));
    expect([await withOrigin(65_535), await withOrigin(65_536)]).toEqual(["ok", "bad-shape"]);
  });

  test("a contributor's reveal does not bring its own time", () => {
    const { type: _, time, ...message } = drawLines().open[2].entry;
    const fits = (value) => revealMessageSchema.safeParse(value).success;
    expect([message, { ...message, time }].map(fits)).toEqual([true, false]);
  });
});

test("a draw's state gives its last time, and null for a secret that is not in", () => {
  const { announced, open, cancel } = drawLines();
  const reveal = open[3].entry;
  const draw = { announcement: announced[1].entry, reveals: [reveal], end: cancel.entry };
  expect([lastTime(draw), secretsOf(draw)]).toEqual([cancel.entry.time, [null, reveal.secret]]);
});
