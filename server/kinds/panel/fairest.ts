import type { Category, Member, PanelQuestion, Quota } from "../../../shared/kinds/panel/problem.ts";
import { counted, grouped, listed, quote } from "../../../shared/text.ts";
import { joined, phrase, setting } from "../../phrase.ts";
import type { Findings } from "../../tables/findings.ts";
import { stop } from "../../tables/table-error.ts";
import type { Work } from "../input.ts";
import type { Bound, Conflict } from "./solver/conflict.ts";
import type { Solution, Task } from "./solver/solve.ts";
import { solveInThread } from "./solver/thread.ts";

/** Asks the solver for the fairest list, and puts what it found into words. */

/** For the solver's own figures, which are floating point. */
function roughPercent(chance: number): string {
  return `${(100 * chance).toFixed(3)}%`;
}

/** A sentence on the first category whose quotas no pool at all could meet, if there is one. */
function wrongSum(categories: readonly Category[], size: number): string {
  for (const { name, values } of categories) {
    const sum = (end: Bound["end"]): number => values.reduce((total, quota) => total + quota[end], 0);
    const end = sum("minimum") > size ? "minimum" : sum("maximum") < size ? "maximum" : null;
    if (end) return ` The ${end}s for ${quote(name)} add up to ${grouped(sum(end))}, for ${counted(size, "seat")}.`;
  }
  return "";
}

function refuseConflict(
  { categories, members, size }: PanelQuestion,
  { bounds, households, changes }: Conflict,
): never {
  const quotas = categories.flatMap((category, at) => category.values.map((quota) => ({ at, category, quota })));
  const quotaOf = ({ quota }: Bound): { at: number; category: Category; quota: Quota } =>
    quotas[quota] as (typeof quotas)[number];
  const subject = (bound: Bound): string =>
    `${quote(quotaOf(bound).quota.name)} for ${quote(quotaOf(bound).category.name)}`;

  const rules = bounds.map((bound) => {
    const { at, quota } = quotaOf(bound);
    const people = members.filter(({ values }) => values[at] === quota.name).length;
    const seats = bound.end === "minimum" ? `at least ${quota.minimum}` : `at most ${quota.maximum}`;
    return `- ${seats} with ${subject(bound)} (${counted(people, "volunteer")})`;
  });
  if (households) rules.push("- at most one person from an address");
  const heading = `The quotas cannot be met.${wrongSum(categories, size)}\nNo panel of ${grouped(size)} from these volunteers can have ${rules.length > 1 ? "all of these" : "this"}:`;

  const steps = (changes ?? []).map((change) => {
    const from = quotaOf(change).quota[change.end];
    return `- ${change.to < from ? "lower" : "raise"} the ${change.end} of ${subject(change)} from ${from} to ${change.to}`;
  });
  const remedy = changes
    ? ["\nThis is the least change that allows a panel:", ...steps].join("\n")
    : phrase`\nThe time ran out before the least change to the quotas was found. Raise ${setting("timeLimit")} to get it.`;
  stop("quotas-conflict", [heading, ...rules].join("\n"), { remedy, option: "quotas" });
}

/** The lowest chance among the volunteers who may fit on a panel. */
export function lowestAmongFit({ panels, unfit }: Solution, members: number): number {
  const tickets = new Float64Array(members);
  for (const panel of panels)
    for (const index of panel.members) tickets[index] = (tickets[index] as number) + panel.tickets;
  for (const index of unfit) tickets[index] = Number.POSITIVE_INFINITY;
  return (tickets.sort()[0] as number) / panels.reduce((total, panel) => total + panel.tickets, 0);
}

/** Throws a TableError if there is no panel. */
export async function fairestList(task: Task, work: Work): Promise<Solution> {
  const answer = await solveInThread(task, work);
  const { members, size } = task.question;
  if (answer.status === "solved") return answer;
  if (answer.status === "impossible") refuseConflict(task.question, answer.conflict);
  if (answer.status === "too-few") {
    const among = answer.households < members.length ? ` at ${counted(answer.households, "address", "addresses")}` : "";
    const cause = `A panel of ${grouped(size)} cannot be drawn from ${counted(members.length, "volunteer")}${among}.`;
    stop("too-few-volunteers", cause, { remedy: phrase`Find more, or lower ${setting("panel")}.`, option: "panel" });
  }
  stop("out-of-time", `In ${counted(task.seconds, "second")}, no panel was found, nor proof that there is none.`, {
    remedy: phrase`Raise ${setting("timeLimit")}, or widen the quotas.`,
    option: "timeLimit",
  });
}

/** Tells the organiser how good the list is, and who is on none of its panels. */
export function noteSolution({ members }: PanelQuestion, solution: Solution, findings: Findings): void {
  const { unfit, bound, proved, outOfTime, coarse } = solution;
  if (unfit.length > 0) {
    const names = listed(
      unfit.map((index) => quote((members[index] as Member).name)),
      1_000,
    );
    const who = `${counted(unfit.length, "volunteer fits", "volunteers fit")} on no panel that keeps the quotas`;
    findings.warn("fit-on-no-panel", `${who}, whatever the list: ${names}. Wider quotas would give them a chance.`);
  }
  const lowest = lowestAmongFit(solution, members.length);
  const gap = `The lowest chance${unfit.length > 0 ? " of those who may fit" : ""} is ${roughPercent(lowest)}, which is ${(100 * Math.max(0, bound - lowest)).toFixed(3)} percentage points below its upper bound of ${roughPercent(bound)}.`;
  if (outOfTime) {
    const again = phrase`A list that was cut short depends on the computer's speed, so another run may give another list. Raise ${setting("timeLimit")} to let it finish.`;
    findings.warn("out-of-time", joined(["The time ran out before the fairest list was found.", gap, again]));
  } else if (coarse) {
    findings.warn(
      "rounded-chances",
      `The pool is so large that the chances are rounded to keep the list within its limits. ${gap}`,
    );
  } else if (proved === "all") {
    findings.notice(
      "leximin",
      "The list is the fairest possible: the lowest chance is as high as the quotas allow, then the next lowest, and so on.",
    );
  } else if (proved === "lowest") {
    findings.notice(
      "leximin",
      "The lowest chance is as high as the quotas allow. The chances above it are the fairest that were found, without a proof.",
    );
  } else findings.warn("not-proved", `The list is not proved to be the fairest. ${gap}`);
}
