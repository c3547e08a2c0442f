import type { Problem } from "../../shared/kinds/registry.ts";
import { DETAILS_BYTES } from "../../shared/kinds/seals.ts";
import { repeatsAmong } from "../../shared/lottery/repeats.ts";
import { counted, grouped, isText, listed, quote } from "../../shared/text.ts";
import { enteredTwice } from "../../verifier/check/register/entered-twice.ts";
import type { People, Person } from "../kinds/people.ts";
import { inputOf } from "../kinds/registry.ts";
import { joined, phrase, setting } from "../phrase.ts";
import type { Findings } from "../tables/findings.ts";

/** What the official must hear about a list of people before it is fixed for good. */

const MOST_POINTED_OUT = 50;

function refuseUnfitDetails({ details, row }: Person, findings: Findings): void {
  if (isText(details, DETAILS_BYTES)) return;
  let fault = `are longer than ${DETAILS_BYTES} bytes`;
  if (details === "") fault = "are empty";
  else if (!isText(details, Number.POSITIVE_INFINITY)) fault = "have a control character";
  findings.rowFault("bad-details", row, `row ${row}`, `Row ${row}: the details that say who this is ${fault}.`, false);
}

function leavingOut({ row }: Person): { option: string; value: string; label: string } {
  return { option: "exclude", value: `row ${row}`, label: `Leave out row ${row}` };
}

/** Refuses details that cannot be sealed or that repeat exactly, and points out people who seem to be entered twice. */
export function checkPeople({ list }: People, findings: Findings): void {
  const at = (index: number): Person => list[index] as Person;
  for (const person of list) refuseUnfitDetails(person, findings);
  for (const [first, again] of repeatsAmong(list.length, (index) => at(index).details)) {
    const { details, row } = at(again);
    if (details === "") continue;
    const cause = `Rows ${at(first).row} and ${row} are both ${quote(details)}, and nobody may be entered twice.`;
    findings.fault({
      code: "entered-twice",
      cause,
      remedy: phrase`Leave one out with ${setting("exclude", quote(`row ${row}`))}. If they are two people, add a column that tells them apart, such as the date of birth, with ${setting("personColumn")}.`,
      row,
      question: { text: cause, choices: [at(first), at(again)].map(leavingOut) },
    });
  }
  if (findings.hasFaults) return;

  const groups = enteredTwice(list.map(({ details }) => details)).map((group) => group.map(at));
  for (const group of groups.slice(0, MOST_POINTED_OUT)) {
    const who = listed(
      group.map(({ row, details }) => `row ${row} (${quote(details)})`),
      5,
    );
    findings.offer(
      "entered-twice",
      `One person seems to be entered more than once: ${who}.`,
      phrase`If so, leave one out with ${setting("exclude", quote(`row ${group[1]?.row}`))}.`,
      group.slice(0, 5).map(leavingOut),
    );
  }
  const rest = groups.slice(MOST_POINTED_OUT).map(
    (group) =>
      `rows ${group
        .slice(0, 5)
        .map(({ row }) => row)
        .join("/")}`,
  );
  if (rest.length > 0) {
    findings.warn(
      "entered-twice",
      `${counted(rest.length, "more person seems", "more people seem")} to be entered more than once: ${listed(rest, 1_000)}.`,
    );
  }
}

/**
 * The public list has no names. But somebody who knows that there is only one pair of twins in the third grade can
 * find their rows, and read everything else that is published of them.
 */
export function remarkOnUniqueRows(problem: Problem, findings: Findings): void {
  const input = inputOf(problem.kind);
  const traits = input.traits?.(problem) ?? [];
  const counts = new Map<string, number>();
  for (const trait of traits) counts.set(trait, (counts.get(trait) ?? 0) + 1);
  const { names } = input.publicNames(problem)[0];
  const unique = traits.flatMap((trait, row) => (counts.get(trait) === 1 ? [`${names[row]} (${trait})`] : []));
  if (unique.length === 0 || counts.size === 1) return;
  findings.notice(
    "unique-values",
    joined([
      `${grouped(unique.length)} of the ${counted(traits.length, "row")} ${unique.length === 1 ? "is" : "are"} unlike any other in what is published: ${listed(unique, 3)}. ` +
        "Somebody who knows part of that about a person could find their row, and learn the rest and their result. Publish no more than the draw needs.",
      input.privacyAdvice ?? "",
    ]),
  );
}
