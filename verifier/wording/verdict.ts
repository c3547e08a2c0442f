import { secretsOf } from "../../shared/record/state.ts";
import { counted, listed } from "../../shared/text.ts";
import type { Shown } from "../check/draws.ts";
import type { VerifyOptions } from "../check/reader.ts";
import type { DrawReport, Report, Warning } from "../check/report.ts";
import { READERS_PART } from "../check/warnings.ts";
import { viewOf } from "../kinds/registry.ts";
import type { Verification } from "../verify.ts";
import { BEYOND_A_NOTICE, BEYOND_A_RECEIPT } from "./receipt.ts";
import type { When } from "./times.ts";
import { quotedTitle } from "./title.ts";

/** A verdict in words, the same on the command line and in the browser. */

export const BEYOND_ANY_VERIFIER =
  "No verifier can tell whether these figures are the true ones, whether the contributors are who they say, or " +
  "whether this is the draw that the law called for. Compare the announcement with the official notice.";

const BEYOND_A_SCOPE = {
  draw: "One draw's transcript cannot show that the draw was the only try, or that it was never replaced: check the whole ledger for that.",
  ledger: "A ledger's transcript cannot show that it is the latest: compare it with the ledger's current checkpoint.",
};

const FAULT_OF_A_COPY =
  "That is a fault of this copy, which anybody could have edited. Before accusing anybody, get the file again from " +
  "the official's own site, and keep it if the fault is still there.";

/** What the verdict leaves open. */
export function caveatsOf(report: Report): string[] {
  if (report.scope === null) return report.verdict === "invalid" && report.error?.line ? [FAULT_OF_A_COPY] : [];
  const others = report.scope === "ledger" && askedDraw(report) ? report.draws.length - 1 : 0;
  const company = `The ledger has ${counted(others, "other draw")}. Only the announcement's hash, from a notice published beforehand, says that this is the one that counts.`;
  const link = report.receipt === undefined ? [] : [report.receipt ? BEYOND_A_RECEIPT : BEYOND_A_NOTICE];
  return [...link, ...(others > 0 ? [company] : []), BEYOND_A_SCOPE[report.scope], BEYOND_ANY_VERIFIER];
}

export function askedDraw(report: Report): DrawReport | undefined {
  return report.draws.find((draw) => draw.outcome !== undefined);
}

/** A warning, with the id of the draw that it is about unless it is about the whole file. */
type PlacedWarning = Warning & { readonly draw?: string };

/** The warnings about what the reader left out, each once, and all the others. */
export function sortedWarnings(report: Report): { unsupplied: Warning[]; warnings: PlacedWarning[] } {
  const isReadersPart = ({ code }: Warning): boolean => READERS_PART.includes(code);
  const all: PlacedWarning[] = [
    ...report.warnings,
    ...report.draws.flatMap(({ id, warnings }) => warnings.map((warning) => ({ ...warning, draw: id }))),
  ];
  const unsupplied = report.warnings.filter(isReadersPart);
  const cardless = all.filter(({ code }) => code === "contributors-unchecked");
  if (cardless[0]) {
    const ids = cardless.flatMap(({ draw }) => draw ?? []);
    const which = report.draws.length > 1 ? `For ${listed(ids, 5)}: ` : "";
    unsupplied.push({ code: "contributors-unchecked", message: which + cardless[0].message });
  }
  return { unsupplied, warnings: all.filter((warning) => !isReadersPart(warning)) };
}

function claim(report: Report): string {
  const draw = askedDraw(report);
  if (!draw) {
    const unchecked = report.draws.filter(({ status }) => status === "unchecked").length;
    const contents = `${counted(report.size ?? 0, "entry", "entries")} and ${counted(report.draws.length, "draw")}`;
    const except = unchecked > 0 ? `, apart from ${counted(unchecked, "draw")} that could not be checked` : "";
    return `this ledger of ${contents} follows every rule${except}`;
  }
  const title = quotedTitle(draw.title ?? draw.id);
  if (draw.status === "drawn") return `the result of ${title} is the one that its announcement and its randomness give`;
  if (draw.status === "cancelled")
    return `the record of ${title} follows every rule, but the draw was cancelled and has no result`;
  return `the announcement of ${title} follows every rule, but this file holds no result for it`;
}

/** One line that can be quoted by itself, so it carries its own reservations. */
export function verdictLine(report: Report): string {
  if (report.error) {
    const place = report.error.line === null ? "" : ` (line ${report.error.line})`;
    return `${report.verdict === "invalid" ? "INVALID" : "CANNOT CHECK"}: ${report.error.message}${place}`;
  }
  const { unsupplied, warnings } = sortedWarnings(report);
  const names = unsupplied.map(
    ({ code }) =>
      ({ "key-unchecked": "who signed it", "announcement-unchecked": "that it is the draw published beforehand" })[
        code as string
      ] ?? "who the contributors are",
  );
  const twice = report.register?.enteredTwice.length ?? 0;
  const isSigned = !unsupplied.some(({ code }) => code === "key-unchecked");
  return [
    `VALID: ${claim(report)}.`,
    ...(isSigned ? [`It is signed by ${report.origin}.`] : []),
    ...(askedDraw(report)?.drand?.heldSince ? ["Its timing rests on your own date."] : []),
    ...(twice > 0 ? [`${counted(twice, "person seems", "people seem")} to be entered more than once.`] : []),
    ...(warnings.length > 0
      ? [`There ${warnings.length === 1 ? "is" : "are"} ${counted(warnings.length, "warning")}.`]
      : []),
    ...(names.length > 0 ? [`Not checked: ${names.join("; ")}.`] : []),
  ].join(" ");
}

function timingFact({ vouchedBy, heldSince }: NonNullable<DrawReport["drand"]>, warnings: readonly Warning[]): string {
  if (heldSince) return `rests on your own word that you had the announcement's hash by ${heldSince}`;
  if (vouchedBy.length > 0) return `vouched for by ${vouchedBy.join(", ")}`;
  if (warnings.some(({ code }) => code === "untrusted-chain")) return "not proven, as you have not trusted the chain";
  const provenBy = warnings.flatMap((warning) => (warning.code === "timing-unproven" ? warning.provenBy : []));
  if (provenBy.length === 0) return "nobody whom you named vouches for it";
  return `not proven: of your witnesses, only ${listed(provenBy)} ${provenBy.length === 1 ? "vouches" : "vouch"} for it`;
}

function drawFacts(
  { draw }: Shown,
  { drand, warnings }: DrawReport,
  options: VerifyOptions,
  when: When,
): [string, string][] {
  const { announcement, end } = draw;
  const problem = draw.problem();
  const secrets = secretsOf(draw);
  const facts: [string, string][] = [
    ["Draw", `${announcement.draw}: ${announcement.title}`],
    ["Problem", `${viewOf(problem).summary(problem)} (SHA-256 ${announcement.problem})`],
    ["Announcement", `${draw.hash}, dated ${when(announcement.time)}`],
    ["Deadline", when(announcement.deadline)],
    ...announcement.contributors.map(({ name, key, commitment }, index): [string, string] => {
      const isReaders = options.contributors?.some((card) => card.key === key && card.commitment === commitment);
      return [
        "Contributor",
        `[${secrets[index] ? "revealed" : "not revealed"}${isReaders ? ", your card" : ""}] ${name}`,
      ];
    }),
  ];
  for (const card of options.contributors ?? []) {
    if (announcement.contributors.some(({ key, commitment }) => key === card.key && commitment === card.commitment))
      continue;
    facts.push(["Not listed", `your card for ${card.name}`]);
  }
  if (drand) {
    const isUntrusted = warnings.some(({ code }) => code === "untrusted-chain");
    facts.push([
      "drand",
      `round ${drand.round}, due at ${when(drand.time)}${isUntrusted ? ", the announcement says" : ""}`,
    ]);
    if (end?.type === "result") facts.push(["Timing", timingFact(drand, warnings)]);
  }
  if (end?.type === "result") facts.push(["Seed", end.seed], ["Result dated", when(end.time)]);
  if (end?.type === "cancel") facts.push(["Cancelled", `${when(end.time)}: ${end.reason}`]);
  return facts;
}

/** The inputs that people must compare with the world, as labels and values. */
export function factsOf(
  { report, shown, signed }: Verification,
  options: VerifyOptions,
  when: When = (time) => time,
): [string, string][] {
  if (!signed) return [];
  const asked = report.draws.find((draw) => draw.announcement === shown?.draw.hash);
  const cosigners = new Set(signed.checkpoint.cosignatures.map(({ witness }) => witness.name));
  const cosigned = cosigners.size > 0 ? `, cosigned by ${[...cosigners].join(", ")}` : "";
  return [
    ...(shown && asked ? drawFacts(shown, asked, options, when) : []),
    ["Ledger key", signed.key],
    ["Checkpoint", `${counted(signed.checkpoint.size, "entry", "entries")}, root ${signed.checkpoint.root}${cosigned}`],
  ];
}
