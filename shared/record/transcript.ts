import * as z from "zod/mini";
import { utf8 } from "../bytes.ts";
import { sha256 } from "../crypto/hash.ts";
import { CannotCheck, Violation } from "../faults.ts";
import { coveringSubtrees } from "../log/merkle.ts";
import { hex, id, isObject, list, parseShape, whole } from "../shapes.ts";
import { quote } from "../text.ts";
import { type Document, MAX_DOCUMENT_BYTES } from "./document.ts";
import { canonicalJson, parseCanonicalJson } from "./json.ts";
import { DOCUMENT_PREFIX } from "./lines.ts";

/** The four kinds of line in a transcript (protocol §7), read and written. */

const FORMAT = "allot/v1/transcript";
const ENTRY_PREFIX = '{"entry":';

const headerSchema = z.strictObject({
  draw: z.nullable(id),
  format: z.literal(FORMAT),
  frontier: list(hex(32), 0, 53),
  key: z.string({ error: "a ledger key" }),
  start: whole(),
});
export type Header = z.infer<typeof headerSchema>;

export type Line =
  | { readonly type: "document"; readonly document: Document }
  | { readonly type: "entry"; readonly text: string; readonly value: Record<string, unknown> }
  | { readonly type: "checkpoint"; readonly note: string };

export function notATranscript(): CannotCheck {
  return new CannotCheck("no-header", "This is not an Allot transcript: it does not start with a transcript's header.");
}

export function parseHeader(line: string): Header {
  if (!line.includes('"format"')) throw notATranscript();
  const value = parseCanonicalJson(line);
  if (!isObject(value) || typeof value.format !== "string") throw notATranscript();
  if (value.format !== FORMAT) {
    throw new CannotCheck(
      "unknown-format",
      `The file's format is ${quote(value.format)}; this verifier reads "${FORMAT}".`,
    );
  }
  const header = parseShape(headerSchema, value, "the header");
  if (header.draw === null && header.start !== 0) {
    throw new Violation("bad-start", `A whole ledger starts at entry 0; this one starts at ${header.start}.`);
  }
  const needed = coveringSubtrees(header.start).length;
  if (header.frontier.length !== needed) {
    throw new Violation(
      "bad-frontier",
      `The header has ${header.frontier.length} hashes for the entries before it; a start of ${header.start} takes ${needed}.`,
    );
  }
  return header;
}

function badLine(): Violation {
  return new Violation("bad-line", "After the header, each line must hold one document, entry or checkpoint.");
}

/**
 * A document's line, which is parsed only when `parse` is called or its value is asked for. An outcome need never be
 * parsed: if its text is that of the recomputed outcome, then it is canonical. Parsing a large one takes seconds.
 */
export class DocumentLine implements Document {
  readonly text: string;
  readonly hash: string;
  private readonly line: string;
  private parsed: { readonly value: unknown } | { readonly fault: unknown } | null = null;

  /** Null for any other kind of line. */
  static of(line: string): DocumentLine | null {
    return line.startsWith(DOCUMENT_PREFIX) && line.endsWith("}") ? new DocumentLine(line) : null;
  }

  private constructor(line: string) {
    this.line = line;
    this.text = line.slice(DOCUMENT_PREFIX.length, -1);
    if (this.text.length * 3 > MAX_DOCUMENT_BYTES && utf8(this.text).length > MAX_DOCUMENT_BYTES) {
      throw new Violation("document-too-large", "The document is larger than 256 MiB.");
    }
    this.hash = sha256(this.text);
  }

  get value(): unknown {
    return this.parse();
  }

  /** Throws the line's fault, if it has one, at every call. */
  parse(): unknown {
    try {
      this.parsed ??= { value: onlyFieldOf(this.line).document };
    } catch (fault) {
      this.parsed = { fault };
    }
    if ("fault" in this.parsed) throw this.parsed.fault;
    return this.parsed.value;
  }
}

function onlyFieldOf(line: string): Record<string, unknown> {
  const value = parseCanonicalJson(line);
  if (isObject(value) && Object.keys(value).length === 1) return value;
  throw badLine();
}

export function parseLine(line: string): Line {
  const document = DocumentLine.of(line);
  if (document)
    return { type: "document", document: { text: document.text, hash: document.hash, value: document.parse() } };
  const { entry, checkpoint } = onlyFieldOf(line);
  // The line is canonical, so the entry's own canonical text is what stands between the prefix and the brace.
  if (isObject(entry)) return { type: "entry", text: line.slice(ENTRY_PREFIX.length, -1), value: entry };
  if (typeof checkpoint === "string") return { type: "checkpoint", note: checkpoint };
  throw badLine();
}

export function headerLine(header: Omit<Header, "format">): string {
  return `${canonicalJson({ ...header, format: FORMAT })}\n`;
}

export function documentLine(text: string): string {
  return `${DOCUMENT_PREFIX}${text}}\n`;
}

export function entryLine(text: string): string {
  return `${ENTRY_PREFIX}${text}}\n`;
}

export function checkpointLine(note: string): string {
  return `${canonicalJson({ checkpoint: note })}\n`;
}
