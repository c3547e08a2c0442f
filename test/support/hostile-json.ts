/** Documents that are small for what they ask of a JSON parser. Each is a list of about `bytes` bytes, in pieces. */

function* listOf(bytes: number, itemAt: (index: number) => string, most = Infinity) {
  yield "[";
  for (let [index, length] = [0, 0]; length < bytes && index < most; ) {
    let piece = "";
    while (piece.length < 65_536 && index < most) piece += `${itemAt(index++)},`;
    length += piece.length;
    yield piece;
  }
  yield "0]";
}

const objectOf = (names: string[], value = "0") => `{${names.map((name) => `"${name}":${value}`).join()}}`;
const LETTERS = [..."ABCDEFGHIJKLMNOPQRSTUVWX"];
const wide = (count: number) => Array.from({ length: count }, (_, at) => `f${`${at}`.padStart(3, "0")}`);
const repeat = (item: string, most?: number) => (bytes: number) => listOf(bytes, () => item, most);

/** These are past a limit, and must be refused before they are parsed. */
export const REFUSED = {
  "objects with no two field names alike": (bytes) =>
    listOf(bytes, (index) => objectOf([`a${index}`, `b${index}`, `c${index}`])),
  "24 field names in ever new combinations": (bytes) =>
    listOf(bytes, (index) => objectOf(LETTERS.filter((_, bit) => (index >> bit) & 1))),
  "one new field name in each object": (bytes) => listOf(bytes, (index) => objectOf([`a${index % 5000}`])),
  "fields that are named by numbers": repeat('{"34":0}', 6_000_000),
  "such numbers, spelled as escapes": repeat('{"\\u00334":0}', 6_000_000),
  "objects of 200 fields": repeat(objectOf(wide(200))),
};

/** These are the costliest that we know inside the limits. */
export const ALLOWED = {
  "a thousand layouts": (bytes) => listOf(bytes, (index) => objectOf([`a${index % 1000}`]), 6_400_000),
  "a thousand layouts whose values change type": (bytes) =>
    listOf(
      bytes,
      (index) => objectOf([`a${index % 1000}`], ["1", "1.5", '"x"'][Math.floor(index / 2_200_000)]),
      6_400_000,
    ),
  "objects of 100 fields": repeat(objectOf(wide(100), "1.5")),
  "empty objects": repeat("{}", 6_400_000),
  "lists 30 deep": repeat(`${"[".repeat(30)}${"]".repeat(30)}`, 210_000),
  "short strings, no two alike": (bytes) => listOf(bytes, (index) => `"${index.toString(36)}"`),
  "fractions, no two alike": (bytes) => listOf(bytes, (index) => `${index}.5`, 16_900_000),
  "objects whose keys are out of order": repeat('{"b":0,"a":0}', 6_400_000),
  "one object out of order, 30 lists deep": function* (bytes) {
    yield `${"[".repeat(29)}{"10":0,"9":0},`;
    yield* [...listOf(bytes, () => "1234", 16_900_000)].map((piece, at) => (at === 0 ? "" : piece));
    yield "]".repeat(28);
  },
};
