import { type Round, roundTime } from "../../shared/beacon/drand.ts";
import type { NoteKey } from "../../shared/log/keys.ts";
import { counted, grouped, quote } from "../../shared/text.ts";
import { formatTime, unixSeconds } from "../../shared/time.ts";
import type { Summary } from "./draws.ts";
import type { Reader } from "./reader.ts";
import type { Warning, WarningCode } from "./report.ts";
import type { Sightings } from "./timing.ts";

/** Why a valid transcript may still deserve doubt, and what would clear it (protocol §8). */

/** These are no fault of the draw: they are what only the reader can supply. */
export const READERS_PART: readonly WarningCode[] = [
  "key-unchecked",
  "announcement-unchecked",
  "contributors-unchecked",
];

export function transcriptWarnings(reader: Reader, isWhole: boolean): Warning[] {
  const warnings: Warning[] = [];
  if (reader.key === null) {
    const message =
      "Whose ledger this is has not been checked, and anybody can sign a made-up one. Give the ledger key (--key) " +
      "from the official notice, not from this file.";
    warnings.push({ code: "key-unchecked", message });
  }
  if (!isWhole && reader.announcement === null) {
    const message =
      "The official could have announced many draws and shown the best. Give the announcement's hash " +
      "(--announcement) from the notice that was published before the draw.";
    warnings.push({ code: "announcement-unchecked", message });
  }
  return warnings;
}

const CONTRIBUTORS_UNCHECKED: Warning = {
  code: "contributors-unchecked",
  message:
    "The official could have played every contributor's part. Give the card (--contributor) of one contributor " +
    "whom you trust, obtained from that contributor.",
};

/** Why one witness does not prove a drand draw's timing; null if it does. */
function timingGap(draw: Summary, round: Round, witness: NoteKey, reader: Reader, sightings: Sightings): string | null {
  const sawInputs = sightings.firstSaw(witness, draw.sizeWithInputs);
  if (sawInputs === null) return `${witness.name} cosigned nothing that covers the announcement and the reveals`;
  if (sawInputs > roundTime(round) - reader.margin) {
    const margin = counted(reader.margin, "second");
    return `${witness.name} first cosigned the announcement and the reveals at ${formatTime(sawInputs)}, which is not ${margin} before the round`;
  }
  const sawResult = sightings.firstSaw(witness, draw.sizeAtEnd);
  if (sawResult === null) return `${witness.name} cosigned nothing that covers the result`;
  if (sawResult >= roundTime(round) - reader.margin) return null;
  return `${witness.name} cosigned the result at ${formatTime(sawResult)}, before the round was due, so its clock is wrong or the round was known`;
}

/** Warnings about where a draw's randomness came from. */
function* randomnessWarnings(draw: Summary, reader: Reader, sightings: Sightings): Generator<Warning> {
  const { drand } = draw;
  if (drand && !reader.chains.some((chain) => chain.publicKey === drand.publicKey)) {
    const message =
      "Its drand chain is not quicknet, and whoever runs a chain knows its rounds beforehand. If you trust this " +
      "one, give its description (--trust-chain).";
    yield { code: "untrusted-chain", message };
  }
  if (draw.status !== "drawn") return;

  if (drand === null) {
    if (!draw.listsReadersCard) yield CONTRIBUTORS_UNCHECKED;
    const absent = reader.witnesses.filter((witness) => sightings.firstSaw(witness, draw.sizeAtEnd) === null);
    if (absent.length > 0) {
      const names = absent.map((witness) => witness.name).join(", ");
      const message = `No checkpoint that covers the result is cosigned by ${names}, so others may have been shown another ledger. A transcript with that cosignature would clear this.`;
      yield { code: "unwitnessed", message };
    }
    return;
  }
  const gaps = reader.witnesses.flatMap((witness) => timingGap(draw, drand, witness, reader, sightings) ?? []);
  if (reader.witnesses.length === 0 || gaps.length > 0) {
    const why =
      gaps.length > 0
        ? `${gaps.join("; ")}. Only a transcript with those cosignatures, made in time, would clear this.`
        : "you named no witness. Give the key (--witness) of one whom you trust.";
    const message = `That the draw was fixed before drand round ${drand.round} came out is only the official's word: ${why}`;
    yield { code: "timing-unproven", message };
  }
  if (draw.missing) {
    const message = `It was drawn without the secret of ${draw.missing.join(", ")}. The rules allow that after the deadline; ask them whether they tried to reveal in time.`;
    yield { code: "missing-reveal", message };
  }
}

/** Warnings about a draw that has no checked result. */
function* statusWarnings(draw: Summary, now: number): Generator<Warning> {
  if (draw.status === "unchecked") {
    yield {
      code: "unchecked-draw",
      message: "It was not checked, because it is newer than this verifier. Get a later release.",
    };
  }
  if (draw.status === "cancelled") {
    const message = `It was cancelled, for the reason ${quote(draw.reason)}. The official may have known the outcome: the time and the reveals logged are only their word. Ask the contributors when they revealed.`;
    yield { code: "cancelled", message };
  }
  if (draw.status === "open") {
    const due = draw.drand ? roundTime(draw.drand) : unixSeconds(draw.deadline as string);
    const message = `It was due at ${formatTime(due)} and has no result here. Somebody may be holding it up, or this file is old: get the latest transcript.`;
    if (due < now) yield { code: "overdue", message };
  }
}

function listed(ids: readonly string[]): string {
  const more = ids.length > 5 ? ` and ${grouped(ids.length - 5)} more` : "";
  return `The ${ids.length > 1 ? "draws" : "draw"} ${ids.slice(0, 5).map(quote).join(", ")}${more}`;
}

/** Gives each draw's warnings. How the draws relate to each other is worked out once, in linear time. */
export function drawWarnings(
  draws: readonly Summary[],
  reader: Reader,
  sightings: Sightings,
): (draw: Summary) => Warning[] {
  const replacedBy = new Map<string, string[]>();
  /** For a rerun, the draw at which following `replaces` ends. */
  const ancestors = new Map<string, string>();
  const ancestorOf = (id: string): string => ancestors.get(id) ?? id;
  /** For each problem, its first draw, and the first that is no relation of that one. */
  const firsts = new Map<string, string>();
  const strangers = new Map<string, string>();
  for (const { id, replaces, fingerprint } of draws) {
    if (replaces !== null) {
      if (!replacedBy.get(replaces)?.push(id)) replacedBy.set(replaces, [id]);
      ancestors.set(id, ancestorOf(replaces));
    }
    if (fingerprint === null) continue;
    const first = firsts.get(fingerprint);
    if (first === undefined) firsts.set(fingerprint, id);
    else if (ancestorOf(first) !== ancestorOf(id) && !strangers.has(fingerprint)) strangers.set(fingerprint, id);
  }

  return (draw) => {
    const warnings = [...randomnessWarnings(draw, reader, sightings), ...statusWarnings(draw, reader.now)];
    if (draw.replaces !== null) {
      const rivals = replacedBy.get(draw.replaces) as string[];
      const rivalry = rivals.length > 1 ? ` ${listed(rivals)} all replace it, and at most one of them can count.` : "";
      const message = `It replaces the draw "${draw.replaces}". Check that one, and whether the law allowed a second try.${rivalry}`;
      warnings.push({ code: "rerun", message });
    }
    const heirs = replacedBy.get(draw.id);
    if (heirs) {
      const message = `${listed(heirs)} ${heirs.length > 1 ? "all replace it. Check those" : "replaces it. Check that one"}, and whether the law allowed a second try.`;
      warnings.push({ code: "replaced", message });
    }
    const stranger = draw.fingerprint && strangers.get(draw.fingerprint);
    if (stranger) {
      const first = firsts.get(draw.fingerprint as string) as string;
      const other = ancestorOf(first) === ancestorOf(draw.id) ? stranger : first;
      const message = `The draw "${other}" has the same problem, and neither replaces the other. The notice published beforehand says which one counts.`;
      warnings.push({ code: "repeated-problem", message });
    }
    return warnings;
  };
}
