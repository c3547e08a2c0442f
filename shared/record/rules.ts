import { type Round, roundTime } from "../beacon/drand.ts";
import { commitmentOf, revealMessage, seedOf } from "../beacon/seed.ts";
import { Violation } from "../faults.ts";
import { kindOf, type Outcome, parseProblem } from "../kinds/registry.ts";
import { leafHash } from "../log/merkle.ts";
import { isObject } from "../shapes.ts";
import { quote } from "../text.ts";
import { formatTime, unixSeconds } from "../time.ts";
import type { Document } from "./document.ts";
import { type Announcement, parseEntry, type Result, type Reveal } from "./entries.ts";
import { canonicalJson } from "./json.ts";
import { awaited, type Draw, type History, lastTime, secretsOf, withEntry } from "./state.ts";

/**
 * The one state machine (protocol §5). Returns the state of the entry's draw after it, or throws the
 * Violation that forbids it. The ledger calls this before an append and the verifier on replay, so what is
 * written always verifies. `document` is the problem or outcome that comes with the entry. After a result,
 * `recomputed` is the outcome that the seed gives, which the document has been found to equal.
 */
export function advance(
  history: History,
  value: unknown,
  document: Document | null,
): Draw & { readonly recomputed?: Outcome } {
  const entry = parseEntry(value);
  if (entry.type === "announce") {
    checkAnnouncement(history, entry);
    const problem = parseProblem(namedDocument(entry.problem, document, "problem").value);
    return {
      announcement: entry,
      hash: leafHash(canonicalJson(entry)),
      problem: () => problem,
      reveals: [],
      end: null,
    };
  }

  const status = history.status(entry.draw);
  if (status === undefined) throw new Violation("unknown-draw", `No draw "${entry.draw}" has been announced.`);
  if (status !== "open") throw new Violation("draw-closed", `The draw "${entry.draw}" is already ${status}.`);
  const draw = history.openDraw(entry.draw);
  if (entry.time < lastTime(draw)) {
    throw new Violation(
      "time-runs-back",
      `The ${entry.type} is dated ${entry.time}, before the draw's previous entry at ${lastTime(draw)}.`,
    );
  }
  if (entry.type === "result")
    return { ...withEntry(draw, entry), recomputed: checkResult(history, draw, entry, document) };
  if (document) throw new Violation("stray-document", `A document stands before a ${entry.type}, which names none.`);
  if (entry.type === "reveal") checkReveal(history, draw, entry);
  return withEntry(draw, entry);
}

function namedDocument(hash: string, document: Document | null, role: string): Document {
  if (!document) throw new Violation("missing-document", `The ${role} must stand on the line before its entry.`);
  if (document.hash !== hash) {
    throw new Violation(
      "wrong-document",
      `The ${role} shown has the hash ${document.hash}; the one that was logged has ${hash}.`,
    );
  }
  return document;
}

export function requireNewId(history: History, id: string): void {
  if (history.status(id) !== undefined) throw new Violation("id-reused", `The id "${id}" already belongs to a draw.`);
}

function checkAnnouncement(history: History, entry: Announcement): void {
  requireNewId(history, entry.draw);
  if (entry.origin !== history.origin) {
    throw new Violation(
      "wrong-origin",
      `The announcement is for the ledger ${quote(entry.origin)}; this one is ${quote(history.origin)}.`,
    );
  }
  checkContributors(history, entry);
  if (entry.time >= entry.deadline) {
    throw new Violation(
      "deadline-passed",
      `The deadline, ${entry.deadline}, is not after the announcement, ${entry.time}.`,
    );
  }
  if (entry.drand) checkRound(history, entry.drand, entry.deadline);
  if (entry.replaces !== null) {
    const status = entry.replaces === entry.draw ? "open" : history.status(entry.replaces);
    if (status === "open" || (status === undefined && history.isWhole)) {
      const why = status === "open" ? "is neither drawn nor cancelled" : "was never announced";
      throw new Violation("bad-replaces", `The draw replaces "${entry.replaces}", which ${why}.`);
    }
  }
}

function checkContributors(history: History, { contributors, drand }: Announcement): void {
  if (contributors.length === 0 && drand === null) {
    throw new Violation("no-randomness", "The draw has no contributor and no drand round, so its result is known.");
  }
  contributors.forEach((card, index) => {
    const earlier = contributors.slice(0, index);
    if (earlier.some(({ name }) => name === card.name)) {
      throw new Violation("contributor-name-repeated", `Two contributors are named ${quote(card.name)}.`);
    }
    if (earlier.some(({ key }) => key === card.key)) {
      throw new Violation("contributor-key-repeated", `${card.name} has the same key as another contributor.`);
    }
    if (earlier.some(({ commitment }) => commitment === card.commitment) || history.hasCommitment(card.commitment)) {
      throw new Violation(
        "commitment-reused",
        `The commitment of ${card.name} has appeared before, so its secret may be known. Each draw needs a new card.`,
      );
    }
  });
}

function checkRound(history: History, round: Round, deadline: string): void {
  for (const chain of history.chains) {
    if (chain.publicKey !== round.publicKey) continue;
    if (chain.genesisTime !== round.genesisTime || chain.period !== round.period) {
      throw new Violation(
        "chain-clock",
        `The drand chain is said to start at ${round.genesisTime} with a period of ${round.period} s; the chain ` +
          `with that key starts at ${chain.genesisTime} with ${chain.period} s. The round may have been out already.`,
      );
    }
  }
  if (unixSeconds(deadline) > roundTime(round)) {
    throw new Violation(
      "deadline-after-round",
      `The deadline, ${deadline}, is after drand round ${round.round}, at ${formatTime(roundTime(round))}.`,
    );
  }
}

function checkReveal(history: History, draw: Draw, entry: Reveal): void {
  const { contributors, deadline, drand } = draw.announcement;
  const card = contributors.find(({ key }) => key === entry.key);
  if (!card) throw new Violation("unknown-contributor", `The key ${entry.key} is not a listed contributor's.`);
  if (draw.reveals.some(({ key }) => key === entry.key)) {
    throw new Violation("already-revealed", `${card.name} has already revealed.`);
  }
  if (commitmentOf(entry.key, entry.secret) !== card.commitment) {
    throw new Violation("wrong-secret", `The secret given for ${card.name} is not the one that they committed to.`);
  }
  history.requireSignature({
    scheme: "ed25519",
    key: entry.key,
    message: revealMessage(draw.hash),
    signature: entry.signature,
    fault: () =>
      new Violation("bad-reveal-signature", `The reveal of ${card.name} is not signed for this announcement.`),
  });
  if (drand && entry.time >= deadline) {
    throw new Violation(
      "late-reveal",
      `The reveal of ${card.name} comes at ${entry.time}; reveals closed at ${deadline}.`,
    );
  }
}

function badBeacon({ round }: Round): Violation {
  return new Violation("bad-drand-signature", `The drand signature is not the chain's signature of round ${round}.`);
}

function checkRandomness(history: History, draw: Draw, { drandSignature: signature, time }: Result): void {
  const round = draw.announcement.drand;
  if (round === null) {
    const names = awaited(draw).map((card) => card.name);
    if (names.length > 0) {
      throw new Violation("missing-secret", `Without drand every secret is needed; not revealed: ${names.join(", ")}.`);
    }
    if (signature !== null) {
      throw new Violation("unannounced-drand", "The result has a drand signature, but no round was announced.");
    }
    return;
  }
  if (unixSeconds(time) < roundTime(round)) {
    throw new Violation(
      "result-too-early",
      `The result is dated ${time}, before drand round ${round.round}, at ${formatTime(roundTime(round))}.`,
    );
  }
  if (signature === null) throw badBeacon(round);
  history.requireSignature({ scheme: "drand", round, signature, fault: () => badBeacon(round) });
}

function checkResult(history: History, draw: Draw, entry: Result, document: Document | null): Outcome {
  checkRandomness(history, draw, entry);
  const seed = seedOf(draw.hash, secretsOf(draw), entry.drandSignature);
  if (entry.seed !== seed) {
    throw new Violation("wrong-seed", `The seed is given as ${entry.seed}; the draw's randomness gives ${seed}.`);
  }
  const claimed = namedDocument(entry.outcome, document, "outcome");
  const problem = draw.problem();
  const kind = kindOf(problem);
  const actual = kind.draw(problem, seed);
  if (canonicalJson(actual) !== claimed.text) {
    const dispute = isObject(claimed.value) ? kind.dispute(claimed.value, actual) : null;
    throw new Violation("wrong-outcome", dispute ?? "The outcome is not the one that the seed gives.");
  }
  return actual;
}
