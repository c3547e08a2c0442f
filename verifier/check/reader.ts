import * as z from "zod/mini";
import { parseChainInfo } from "../../shared/beacon/chain-info.ts";
import { type Chain, QUICKNET } from "../../shared/beacon/drand.ts";
import { CannotCheck, Violation } from "../../shared/faults.ts";
import { parseTreeHead } from "../../shared/log/checkpoint.ts";
import { type NoteKey, parseNoteKey } from "../../shared/log/keys.ts";
import { openNote } from "../../shared/log/note.ts";
import { type Card, parseCard } from "../../shared/record/entries.ts";
import { hex, id, parseShape, whole } from "../../shared/shapes.ts";
import { DEFAULT_MARGIN } from "./timing.ts";

/** What the reader knows from outside the file. Each thing left out that matters becomes a warning. */
export interface VerifyOptions {
  /** The ledger key, from a source that you trust. */
  readonly key?: string;
  /** The announcement's hash, from the notice published before the draw. */
  readonly announcement?: string;
  /** The cards of contributors whom you trust. */
  readonly contributors?: readonly { commitment: string; key: string; name: string }[];
  /** The keys of witnesses whom you trust. Every one must vouch for a draw's timing. */
  readonly witnesses?: readonly string[];
  /** How many seconds before a drand round a witness must have cosigned. The default is 60. */
  readonly margin?: number;
  /** Signed checkpoints that you saved earlier. */
  readonly pins?: readonly string[];
  /** The parsed `/info` replies of drand chains that you trust besides quicknet. */
  readonly chains?: readonly unknown[];
  /** The id of the draw to show, in a whole ledger. */
  readonly draw?: string;
  /** Count any warning as a failure. */
  readonly strict?: boolean;
  /** Your clock, in Unix seconds, which says whether a draw is overdue. The default is the system's. */
  readonly now?: number;
}

/** The options, checked and parsed. */
export interface Reader {
  readonly key: NoteKey | null;
  readonly announcement: string | null;
  readonly cards: readonly Card[];
  readonly witnesses: readonly NoteKey[];
  readonly margin: number;
  readonly pins: readonly string[];
  readonly chains: readonly Chain[];
  readonly draw: string | null;
  readonly strict: boolean;
  readonly now: number;
}

/** A checkpoint as it was signed, whatever copying it did to its line ends. Its signature is checked later. */
export function parsePin(saved: string): string {
  const note = `${saved.replace(/\r\n?/g, "\n").trim()}\n`;
  parseTreeHead(openNote(note, []).text);
  return note;
}

const anyText = z.string({ error: "text" });
const many = <Item>(item: z.ZodMiniType<Item>): z.ZodMiniType<Item[]> => z.array(item, { error: "a list" });

/** Strict, as a misspelt option would let one of the reader's checks lapse unseen. */
const optionsSchema = z.partial(
  z.strictObject({
    key: anyText,
    announcement: anyText,
    contributors: many(z.unknown()),
    witnesses: many(anyText),
    margin: whole(),
    pins: many(anyText),
    chains: many(z.unknown()),
    draw: anyText,
    strict: z.boolean({ error: "true or false" }),
    now: z.number({ error: "a number of seconds" }),
  }),
);

/** A mistake in the options is the reader's, and never counts against the file. */
export function readerOf(options: VerifyOptions): Reader {
  try {
    parseShape(optionsSchema, options, "the set of options");
    const { key, announcement, draw } = options;
    const witnesses = new Set(options.witnesses?.map((witness) => witness.trim()));
    return {
      key: key === undefined ? null : parseNoteKey("ledger", key.trim()),
      announcement:
        announcement === undefined
          ? null
          : parseShape(hex(32), announcement.trim().toLowerCase(), "the announcement's hash"),
      cards: options.contributors?.map(parseCard) ?? [],
      witnesses: [...witnesses].map((witness) => parseNoteKey("witness", witness)),
      margin: options.margin ?? DEFAULT_MARGIN,
      pins: options.pins?.map(parsePin) ?? [],
      chains: [QUICKNET, ...(options.chains?.map(parseChainInfo) ?? [])],
      draw: draw === undefined ? null : parseShape(id, draw, "the draw's id"),
      strict: options.strict ?? false,
      now: options.now ?? Math.floor(Date.now() / 1000),
    };
  } catch (error) {
    throw error instanceof Violation ? new CannotCheck("usage", error.message) : error;
  }
}
