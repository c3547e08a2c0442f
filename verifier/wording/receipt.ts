import { kindOf } from "../../shared/kinds/registry.ts";
import { counted, grouped, listed, quote } from "../../shared/text.ts";
import type { RegisterReport } from "../check/register/audit.ts";
import { viewOf } from "../kinds/registry.ts";
import type { Verification } from "../verify.ts";

/** What a link or a register showed, in words. */

export const BEYOND_A_NOTICE =
  "Your link is the draw's notice. It does not show that anybody was entered: only a person's own receipt does.";

export const BEYOND_A_RECEIPT =
  "A receipt does not show that everybody else was given the same list, nor that every entry is a real person. " +
  "Compare the announcement's hash with the public notice's, and ask who has audited the register.";

/** The place in the problem's list of the person whose receipt was checked. */
export function rowOfReceipt({ report, shown }: Verification): number {
  const problem = shown?.draw.problem();
  return problem
    ? kindOf(problem)
        .rows(problem)
        .findIndex(({ name }) => name === report.receipt?.name)
    : -1;
}

/** The case of the person whose receipt was checked, in whole sentences. Null unless the receipt holds. */
function receiptCase(verification: Verification): string | null {
  const { report, shown } = verification;
  if (!report.receipt || !shown) return null;
  const { draw, outcome } = shown;
  const problem = draw.problem();
  const row = rowOfReceipt(verification);
  if (draw.end?.type === "result" && outcome) {
    return viewOf(problem).results(problem, { seed: draw.end.seed, outcome }).sentence(row);
  }
  const state = draw.end
    ? "But this draw was cancelled. If another replaces it, you need a new receipt for that one."
    : "This file has no result yet.";
  return `${viewOf(problem).entries(problem).entry(row)} ${state}`;
}

/** Whom the receipt is for, whatever the verdict, and then their case. */
export function receiptLines(verification: Verification): string[] {
  const { receipt } = verification.report;
  if (!receipt) return [];
  const found = receiptCase(verification);
  return [`The receipt is for ${receipt.details}, with the number ${receipt.name}.`, ...(found ? [found] : [])];
}

const MOST_LISTED = 50;

export function registerLines({ opened, unopened, leftOver, enteredTwice }: RegisterReport): string[] {
  const lines = [`The register opens ${grouped(opened)} of the ${counted(opened + unopened.length, "seal")}.`];
  if (unopened.length > 0) lines.push(`No row opens the seal of ${listed(unopened, MOST_LISTED)}.`);
  if (leftOver.length > 0) {
    lines.push(
      `Left over: ${listed(
        leftOver.map(({ row, name }) => `row ${row} (${quote(name)})`),
        MOST_LISTED,
      )}.`,
    );
  }
  if (enteredTwice.length === 0) return [...lines, "Nobody in it seems to be entered twice."];
  const groups = enteredTwice
    .slice(0, MOST_LISTED)
    .map((group) => group.map(({ name, details }) => `${name} ${quote(details)}`));
  return [
    ...lines,
    `${counted(enteredTwice.length, "person seems", "people seem")} to be entered more than once:`,
    ...groups.map((group) => `- ${listed(group, 10)}`),
    ...(enteredTwice.length > MOST_LISTED ? ["… --json has them all."] : []),
  ];
}
