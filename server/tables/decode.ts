import { isUtf8 } from "node:buffer";
import { quote } from "../../shared/text.ts";
import { phrase, setting } from "../phrase.ts";
import { type Question, stop } from "./table-error.ts";

/** Bytes to text. */

export interface Decoded {
  readonly text: string;
  readonly encoding: string;
  /** Nothing in the file names its encoding, and it is not UTF-8. */
  readonly isGuess: boolean;
}

const USUAL: Record<string, string> = {
  "windows-1252": "Western European",
  "windows-1250": "Central European",
  "windows-1251": "Cyrillic",
  "windows-1253": "Greek",
  "windows-1254": "Turkish",
  "windows-1255": "Hebrew",
  "windows-1256": "Arabic",
  "windows-1257": "Baltic",
  macintosh: "Mac",
  cp850: "MS-DOS",
  shift_jis: "Japanese",
  gb18030: "Simplified Chinese",
  big5: "Traditional Chinese",
  "euc-kr": "Korean",
};

const WHICH_ENCODING: Question = {
  text: "In which encoding was the file saved?",
  choices: Object.entries(USUAL).map(([value, label]) => ({ option: "encoding", value, label: `${label} (${value})` })),
};

/** The way out of any fault of encoding. */
export const ENCODING_ADVICE = {
  remedy: phrase`Save the file as CSV UTF-8, or give ${setting("encoding")}, such as ${Object.keys(USUAL).join(", ")}.`,
  question: WHICH_ENCODING,
};

/** From the byte-order mark or, for UTF-16 without one, from the zero halves of digits and line ends. */
function markedEncoding(bytes: Uint8Array): string | null {
  const start = Buffer.from(bytes.subarray(0, 4)).toString("hex");
  if (start === "fffe0000" || start === "0000feff") stop("encoding", "The file is in UTF-32. Save it as CSV UTF-8.");
  if (start.startsWith("efbbbf")) return "utf-8";
  if (start.startsWith("fffe")) return "utf-16le";
  if (start.startsWith("feff")) return "utf-16be";
  const sample = bytes.subarray(0, 4096);
  const zeros = (parity: number): number => sample.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  const [even, odd] = [zeros(0), zeros(1)];
  if (even + odd < sample.length / 20) return null;
  return odd > 4 * even ? "utf-16le" : even > 4 * odd ? "utf-16be" : null;
}

function decodeWith(encoding: string, bytes: Uint8Array, fatal: boolean): string {
  const decoder = new TextDecoder(encoding, { fatal });
  // Node 20 takes Windows-1252 for Latin-1, and so loses € ’ Š and Œ, unless it is decoding a stream.
  return decoder.decode(bytes, { stream: decoder.encoding === "windows-1252" });
}

function decodeStrictly(encoding: string, bytes: Uint8Array): Decoded {
  try {
    return { text: decodeWith(encoding, bytes, true), encoding, isGuess: false };
  } catch {
    const text = decodeWith(encoding, bytes, false);
    const line = text.slice(0, text.indexOf("\ufffd")).split(/\r\n?|\n/).length;
    stop("encoding", `Line ${line} is not valid ${encoding}.`, ENCODING_ADVICE);
  }
}

function standardName(label: string): string | null {
  const spellings = [label, label.replace(/[-_ ]/g, "").replace(/sig$/, ""), label.replace(/^cp/, "windows-")];
  for (const spelling of spellings) {
    try {
      return new TextDecoder(spelling.replace(/^utf16/, "utf-16").replace(/^macroman$/, "macintosh")).encoding;
    } catch {
      // Try the next spelling.
    }
  }
  return null;
}

/** The MS-DOS code pages, which Excel still offers and TextDecoder does not have. */
async function decodeCodePage(label: string, bytes: Uint8Array): Promise<Decoded> {
  const page = Number(/^(?:cp|ibm)-?(\d+)$/.exec(label)?.[1]);
  const { cptable } = await import("@e965/xlsx/dist/cpexcel.full.mjs");
  const letters = cptable[page]?.dec;
  if (!letters || Object.keys(letters).length > 256)
    stop("encoding", `There is no encoding ${quote(label)}.`, ENCODING_ADVICE);
  const text = Buffer.from(bytes)
    .toString("latin1")
    .replace(/[\x80-\xff]/g, (byte) => letters[byte.charCodeAt(0)] ?? "\ufffd");
  return { text, encoding: `cp${page}`, isGuess: false };
}

export async function decode(bytes: Uint8Array, named: string | undefined): Promise<Decoded> {
  const marked = markedEncoding(bytes);
  if (named !== undefined) {
    const label = named.trim().toLowerCase();
    const encoding = standardName(label);
    const agrees = marked === encoding || (marked === "utf-16be" && /^utf-?16$/.test(label));
    if (marked && !agrees) {
      const remedy = phrase`Leave out ${setting("encoding")}.`;
      stop("encoding", `The file is in ${marked}, not ${quote(named)}.`, { remedy, option: "encoding" });
    }
    return encoding ? decodeStrictly(marked ?? encoding, bytes) : decodeCodePage(label, bytes);
  }
  if (marked) return decodeStrictly(marked, bytes);
  if (isUtf8(bytes)) return decodeStrictly("utf-8", bytes);
  return { ...decodeStrictly("windows-1252", bytes), isGuess: true };
}
