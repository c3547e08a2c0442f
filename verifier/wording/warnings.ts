import { counted, grouped, listed, quote } from "../../shared/text.ts";
import type { HeldGap } from "../check/held.ts";
import type { SomeDraws, WarningData, WitnessGap } from "../check/warnings.ts";

/** Each warning in words, for somebody who runs a verifier: what is in doubt, and what would clear it. */

export function someDraws({ ids, more }: SomeDraws): string {
  return listed([...ids.map(quote), ...(more > 0 ? [`${grouped(more)} more`] : [])]);
}

function gapInWords(gap: WitnessGap, margin: number): string {
  switch (gap.reason) {
    case "inputs-not-cosigned":
      return `${gap.witness} cosigned nothing that covers the announcement and the reveals`;
    case "inputs-cosigned-late":
      return `${gap.witness} first cosigned the announcement and the reveals at ${gap.time}, which is not ${counted(margin, "second")} before the round`;
    case "result-not-cosigned":
      return `${gap.witness} cosigned nothing that covers the result`;
    case "result-cosigned-early":
      return `${gap.witness} cosigned the result at ${gap.time}, before the round was due, so its clock is wrong or the round was known`;
  }
}

function heldInWords({ reason, since, by }: HeldGap): string {
  const why = {
    "held-late": `${since} is later than ${by}`,
    "reveal-missing": "a secret is missing, and the official could have chosen which ones to log",
    "result-cosigned-early": "a witness saw the result before the round",
  };
  return `Your own date does not prove it, as ${why[reason]}.`;
}

function timingInWords({ round, margin, provenBy, gaps, held }: WarningData & { code: "timing-unproven" }): string {
  const claim = `That the draw was fixed before drand round ${round} came out`;
  if (gaps.length === 0) {
    const ownDate = held
      ? ""
      : " If you had the draw's link or its announcement's hash before the round, say when (--held-since).";
    return `${claim} is only the official's word: you named no witness. Give the key (--witness) of one whom you trust, or a policy (--policy) with a quorum of several.${ownDate}`;
  }
  const support =
    provenBy.length === 0
      ? "is only the official's word"
      : `is vouched for by ${listed(provenBy)}, but not by enough of your witnesses`;
  const why = gaps.map((gap) => gapInWords(gap, margin)).join("; ");
  return `${claim} ${support}: ${why}. Only a transcript with those cosignatures, made in time, would clear this.`;
}

const SECOND_TRY = "whether the law allowed a second try";

export function warningInWords(warning: WarningData): string {
  switch (warning.code) {
    case "key-unchecked":
      return "Whose ledger this is has not been checked, and anybody can sign a made-up one. Give the ledger key (--key) from the official notice, not from this file.";
    case "announcement-unchecked":
      if (warning.heldBy) {
        return `A link that was made after the draw could point to the best of many draws. If you had this very link by ${warning.heldBy}, say when (--held-since). Otherwise use the link that you were sent first, or the hash (--announcement) from the notice that was published before the draw.`;
      }
      return "The official could have announced many draws and shown the best. Give the announcement's hash (--announcement) from the notice that was published before the draw.";
    case "card-not-listed":
      return `Your card for ${quote(warning.card.name)} is on no announcement in this file. If a contributor of that name is listed, it is with another card, which may be an impostor's. Ask the contributor whether they made your card for this draw.`;
    case "small-quorum":
      return "Your policy's quorum is so small that two sets of witnesses with nobody in common could each meet it. The official could show each set a different ledger, and no witness would notice. Ask for more than half of them.";
    case "contributors-unchecked":
      return "The official could have played every contributor's part. Give the card (--contributor) of one contributor whom you trust, obtained from that contributor.";
    case "unwitnessed": {
      const { cosignedBy, absent } = warning;
      const who =
        cosignedBy.length > 0
          ? `The result is cosigned by ${listed(cosignedBy)}, but not by ${listed(absent)}`
          : `No checkpoint that covers the result is cosigned by ${listed(absent)}`;
      return `${who}, so others may have been shown another ledger. A transcript with enough of those cosignatures would clear this.`;
    }
    case "untrusted-chain":
      return "Its drand chain is not quicknet, and whoever runs a chain knows its rounds beforehand. If you trust this one, give its description (--trust-chain).";
    case "timing-unproven":
      return timingInWords(warning) + (warning.held ? ` ${heldInWords(warning.held)}` : "");
    case "missing-reveal":
      return `It was drawn without the secret of ${listed(warning.contributors)}. The rules allow that after the deadline; ask them whether they tried to reveal in time.`;
    case "cancelled":
      return `It was cancelled, for the reason ${quote(warning.reason)}. The official may have known the outcome: the time and the reveals logged are only their word. Ask the contributors when they revealed.`;
    case "overdue":
      return `It was due at ${warning.due} and has no result here. Somebody may be holding it up, or this file is old: get the latest transcript.`;
    case "unchecked-draw":
      return "It was not checked, because it is newer than this verifier. Get a later release.";
    case "rerun": {
      const { replaces, otherReruns } = warning;
      const others = ` That draw is also replaced by ${someDraws(otherReruns)}, and at most one rerun can count.`;
      return `It replaces the draw "${replaces}". Check that one, and ${SECOND_TRY}.${otherReruns.ids.length > 0 ? others : ""}`;
    }
    case "replaced":
      return warning.by.ids.length > 1
        ? `The draws ${someDraws(warning.by)} each replace it. Check those, and ${SECOND_TRY}.`
        : `The draw ${someDraws(warning.by)} replaces it. Check that one, and ${SECOND_TRY}.`;
    case "repeated-problem":
      return `The draw "${warning.others[0]}" has the same problem, and neither replaces the other. The notice published beforehand says which one counts.`;
    case "low-chance":
      return `${counted(warning.members, "volunteer was", "volunteers were")} given less than a tenth of an equal chance of a seat, or none at all. Ask the official whether the quotas made that unavoidable.`;
  }
}
