import * as z from "zod/mini";
import { parseChainInfo } from "../../shared/beacon/chain-info.ts";
import { type Chain, QUICKNET } from "../../shared/beacon/drand.ts";
import { CannotCheck, Violation } from "../../shared/faults.ts";
import { parseTreeHead } from "../../shared/log/checkpoint.ts";
import { type NoteKey, parseNoteKey } from "../../shared/log/keys.ts";
import { openNote } from "../../shared/log/note.ts";
import { type Card, parseCard } from "../../shared/record/entries.ts";
import { type Link, openLink } from "../../shared/record/link.ts";
import { hex, id, parseShape, whole } from "../../shared/shapes.ts";
import { quote } from "../../shared/text.ts";
import { parseHeldSince } from "./held.ts";
import { parsePolicy } from "./policy.ts";
import { allOf, canBeMetTwice, type Quorum, witnessesIn } from "./quorum.ts";
import { parseRegisterFile, type RegisterRow } from "./register/file.ts";
import { DEFAULT_MARGIN } from "./timing.ts";

/** What the reader knows from outside the file. Each thing left out that matters becomes a warning. */
export interface VerifyOptions {
  /** The ledger key, from a source that you trust. */
  readonly key?: string;
  /** The announcement's hash, from the notice published before the draw. */
  readonly announcement?: string;
  /** A notice's or a receipt's link. It stands for `key` and `draw`. */
  readonly notice?: string;
  /** When you already had that very link, or the hash in `announcement`: a time such as 2027-03-01T12:00:00Z. */
  readonly heldSince?: string;
  /** The office's private register, as the text of its CSV file, to be compared with the draw's seals. */
  readonly register?: string;
  /** The cards of contributors whom you trust. */
  readonly contributors?: readonly { commitment: string; key: string; name: string }[];
  /** The keys of witnesses whom you trust. Every one must vouch for a draw's timing. */
  readonly witnesses?: readonly string[];
  /**
   * The text of a C2SP tlog-policy file. Its `log` lines stand for `key`, and its quorum says which witnesses are
   * enough. Those in `witnesses` must still all vouch.
   */
  readonly policy?: string;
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
  /** The ledger must have one of these keys. It is empty if the reader gave none. */
  readonly keys: readonly NoteKey[];
  readonly announcement: string | null;
  readonly link: Link | null;
  /** In Unix seconds. */
  readonly heldSince: number | null;
  readonly register: readonly RegisterRow[] | null;
  readonly cards: readonly Card[];
  /** Each witness in the quorum, once. */
  readonly witnesses: readonly NoteKey[];
  /** Null if the reader relies on no witness. */
  readonly quorum: Quorum | null;
  /** Whether two different histories could both meet the quorum, with no witness cosigning both. */
  readonly isQuorumSmall: boolean;
  readonly margin: number;
  readonly pins: readonly string[];
  readonly chains: readonly Chain[];
  readonly draw: string | null;
  readonly strict: boolean;
  readonly now: number;
}

/** Restores the line ends of a saved checkpoint, and checks its form. Its signature is checked later. */
export function parsePin(saved: string): string {
  const note = `${saved.replace(/\r\n?/g, "\n").trim()}\n`;
  parseTreeHead(openNote(note, []).text);
  return note;
}

const anyText = z.string({ error: "text" });
const many = <Item>(item: z.ZodMiniType<Item>): z.ZodMiniType<Item[]> => z.array(item, { error: "a list" });

/** Unknown options are refused. Otherwise a misspelt one would silently leave out one of the reader's checks. */
const optionsSchema = z.partial(
  z.strictObject({
    key: anyText,
    announcement: anyText,
    notice: anyText,
    heldSince: anyText,
    register: anyText,
    contributors: many(z.unknown()),
    witnesses: many(anyText),
    policy: anyText,
    margin: whole(),
    pins: many(anyText),
    chains: many(z.unknown()),
    draw: anyText,
    strict: z.boolean({ error: "true or false" }),
    now: z.number({ error: "a number of seconds" }),
  }),
);

function keysOf(typed: string | undefined, inPolicy: readonly NoteKey[]): readonly NoteKey[] {
  if (typed === undefined) return inPolicy;
  const key = parseNoteKey("ledger", typed.trim());
  if (inPolicy.length === 0 || inPolicy.some(({ text }) => text === key.text)) return [key];
  throw new CannotCheck(
    "usage",
    `The ledger key ${key.text} is not on a log line of your policy. Correct one of the two.`,
  );
}

/** Every witness that the reader names must vouch, and the policy's quorum must be met as well. */
function quorumOf(
  typed: readonly string[],
  inPolicy: Quorum | null,
): Pick<Reader, "witnesses" | "quorum" | "isQuorumSmall"> {
  const named = typed.map((witness) => parseNoteKey("witness", witness.trim()));
  const parts = inPolicy ? [...named, inPolicy] : named;
  const byText = new Map(parts.flatMap(witnessesIn).map((witness) => [witness.text, witness]));
  const quorum = parts.length > 0 ? allOf(parts) : null;
  return { witnesses: [...byText.values()], quorum, isQuorumSmall: quorum !== null && canBeMetTwice(quorum) };
}

/** A mistake in the options is the reader's, and never counts against the file. */
export function readerOf(options: VerifyOptions): Reader {
  try {
    parseShape(optionsSchema, options, "the set of options");
    const { key, announcement, heldSince, notice, register } = options;
    const link = notice === undefined ? null : openLink(notice);
    const draw = options.draw ?? link?.draw;
    if (link && draw !== link.draw) {
      throw new CannotCheck("usage", `The link is for the draw "${link.draw}", but you asked about ${quote(draw)}.`);
    }
    if (heldSince !== undefined && !link && announcement === undefined) {
      throw new CannotCheck(
        "usage",
        "You said since when you have held something, but gave neither a link nor the announcement's hash.",
      );
    }
    const policy = options.policy === undefined ? null : parsePolicy(options.policy);
    return {
      keys: keysOf(key, policy?.ledgers ?? []),
      announcement:
        announcement === undefined
          ? null
          : parseShape(hex(32), announcement.trim().toLowerCase(), "the announcement's hash"),
      link,
      heldSince: heldSince === undefined ? null : parseHeldSince(heldSince),
      register: register === undefined ? null : parseRegisterFile(register),
      cards: options.contributors?.map(parseCard) ?? [],
      ...quorumOf(options.witnesses ?? [], policy?.quorum ?? null),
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
