import { inflateRawSync } from "node:zlib";
import { MAX_FILE_BYTES, requireFileSize, requireTableSize } from "./limits.ts";

/** xlsx and ods files are ZIP archives, and a small one can unpack to more than memory holds. */

/** An ods sheet can say "this cell, 16,000 times" and "this row, a million times". */
function requireRepeatsFit(xml: string): void {
  let [cells, rowRepeats] = [0, 1];
  for (const [tag, kind] of xml.matchAll(/<table:table-(row|cell)\b[^<>]*>/g)) {
    const repeats = Number(/number-(?:rows|columns)-repeated="(\d+)"/.exec(tag)?.[1] ?? 1);
    if (kind === "row") rowRepeats = repeats;
    else if (!tag.endsWith("/>") || tag.includes("value-type")) cells += repeats * rowRepeats;
  }
  requireTableSize(0, cells);
}

/** Unpacks each part to measure it, as the sizes that an archive declares may be false. Throws if it is damaged. */
export function requireUnpackedSize(zip: Buffer): void {
  const end = zip.lastIndexOf("PK\u0005\u0006");
  let entry = zip.readUInt32LE(end + 16);
  let unpacked = 0;
  for (let left = zip.readUInt16LE(end + 8); left > 0; left--) {
    const header = zip.readUInt32LE(entry + 42);
    const nameEnd = header + 30 + zip.readUInt16LE(header + 26);
    const data = zip.subarray(nameEnd + zip.readUInt16LE(header + 28));
    let part = data.subarray(0, zip.readUInt32LE(entry + 20));
    try {
      const isDeflated = zip.readUInt16LE(header + 8) === 8;
      if (isDeflated) part = inflateRawSync(data, { maxOutputLength: MAX_FILE_BYTES - unpacked + 1 });
      unpacked += part.length;
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      unpacked = Number.POSITIVE_INFINITY;
    }
    requireFileSize(unpacked, "Unpacked, the workbook is");
    if (zip.toString("latin1", header + 30, nameEnd) === "content.xml") requireRepeatsFit(part.toString("latin1"));
    entry += 46 + zip.readUInt16LE(entry + 28) + zip.readUInt16LE(entry + 30) + zip.readUInt16LE(entry + 32);
  }
}
