import { cardOf, type SecretFile, signReveal } from "../../shared/beacon/contributor.ts";
import { Violation } from "../../shared/faults.ts";
import type { RevealMessage } from "../../shared/record/entries.ts";
import type { Chunks } from "../../shared/record/lines.ts";
import type { Draw } from "../../shared/record/state.ts";
import { formatTime, unixSeconds } from "../../shared/time.ts";
import type { VerifyOptions } from "../check/reader.ts";
import { type Verification, verify } from "../verify.ts";
import { verdictLine } from "../wording/verdict.ts";

/** A contributor's checks before giving up their secret, the same on the command line and in the browser. */

interface PreparedReveal {
  /** To show the contributor before they go on. */
  readonly verification: Verification;
  readonly draw: Draw;
  /** Must be saved before the reveal is let out: it binds the secret to this one announcement. */
  readonly spent: SecretFile;
  readonly reveal: RevealMessage;
}

export async function prepareReveal(
  file: SecretFile,
  transcript: Chunks,
  options: VerifyOptions,
): Promise<PreparedReveal> {
  const { key, commitment } = cardOf(file);
  const listsCard = (draw: Draw): boolean =>
    draw.announcement.contributors.some((card) => card.key === key && card.commitment === commitment);
  const now = options.now ?? Math.floor(Date.now() / 1000);
  const verification = await verify(transcript, { ...options, now }, listsCard);
  const refuse = (code: string, why: string): Violation => new Violation(code, `${why} Your secret was not revealed.`);

  if (!verification.report.valid)
    throw refuse("bad-transcript", `The transcript does not verify. ${verdictLine(verification.report)}`);
  const draw = verification.shown?.draw;
  if (!draw || !listsCard(draw)) {
    throw refuse(
      "not-listed",
      `No announcement here lists the card of ${file.name} from this secret file. Ask the official for the right transcript.`,
    );
  }
  if (file.revealedFor !== null && file.revealedFor !== draw.hash) {
    throw refuse(
      "secret-spent",
      `This secret has already been revealed for another announcement, ${file.revealedFor}. Whoever wrote this one may ` +
        "have known it, and so may have chosen the result. Keep both transcripts as evidence, and make a new card for a new draw.",
    );
  }
  const { announcement, end } = draw;
  if (end?.type === "result" && file.revealedFor !== null && !draw.reveals.some((reveal) => reveal.key === key)) {
    throw new Violation(
      "draw-closed",
      `The draw "${announcement.draw}" is already drawn, without your secret, although you revealed it for this ` +
        `announcement. If it reached the office before ${announcement.deadline}, the office left it out, and may have ` +
        "chosen between two results. Keep this transcript and your proof of sending, and tell whoever oversees the draw.",
    );
  }
  if (end)
    throw refuse(
      "draw-closed",
      `The draw "${announcement.draw}" is already ${end.type === "result" ? "drawn" : "cancelled"}.`,
    );
  if (announcement.drand && now >= unixSeconds(announcement.deadline)) {
    // Once the round is out, one more secret would give the official a second seed to choose from.
    throw refuse("late-reveal", `Reveals closed at ${announcement.deadline}, and your clock says ${formatTime(now)}.`);
  }
  return {
    verification,
    draw,
    spent: { ...file, revealedFor: draw.hash },
    reveal: signReveal(file, announcement.draw, draw.hash),
  };
}
