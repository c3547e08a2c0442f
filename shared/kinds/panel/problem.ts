import * as z from "zod/mini";
import { Violation } from "../../faults.ts";
import { list, name, parseShape, whole } from "../../shapes.ts";
import { counted, grouped, quote } from "../../text.ts";
import { requireDistinctNames } from "../kind.ts";
import { requireSoundSeals, sealSchema } from "../seals.ts";

/** A citizens' assembly (protocol §2): volunteers, quotas, and a list of panels that keep them. Checking is counting. */

export const MAX_CATEGORIES = 50;
export const MAX_VALUES = 1_000;
export const MAX_MEMBERS = 200_000;
export const MAX_PANELS = 100_000;
export const MAX_LISTED_MEMBERS = 5_000_000;
export const MAX_PANEL_TICKETS = 1_000_000_000;

/** One value of a category, and how many people with it a panel may have. */
export interface Quota {
  maximum: number;
  minimum: number;
  name: string;
}

export interface Category {
  name: string;
  values: Quota[];
}

/** A member of the pool: a volunteer. */
export interface Member {
  household: number | null;
  name: string;
  seal: string | null;
  /** One for each category, in the categories' order. */
  values: string[];
}

export interface ListedPanel {
  /** Indices into the problem's members, rising. */
  members: number[];
  tickets: number;
}

export interface PanelProblem {
  categories: Category[];
  kind: "panel";
  members: Member[];
  panels: ListedPanel[];
  rule: "listed";
  size: number;
}

/** What is asked, without the list that answers it. */
export type PanelQuestion = Pick<PanelProblem, "categories" | "members" | "size">;

const quotaSchema = z.strictObject({ maximum: whole(), minimum: whole(), name });
const categorySchema = z.strictObject({ name, values: list(quotaSchema, 1, MAX_VALUES) });
const memberSchema = z.strictObject({
  household: z.nullable(whole(1)),
  name,
  seal: sealSchema,
  values: list(name, 0, MAX_CATEGORIES),
});
const listedPanelSchema = z.strictObject({
  members: list(whole(), 1, MAX_MEMBERS),
  tickets: whole(1, MAX_PANEL_TICKETS),
});

const questionSchema = z.strictObject({
  categories: list(categorySchema, 0, MAX_CATEGORIES),
  members: list(memberSchema, 1, MAX_MEMBERS),
  size: whole(1),
});

export const panelSchema = z.extend(questionSchema, {
  kind: z.literal("panel"),
  panels: list(listedPanelSchema, 1, MAX_PANELS),
  rule: z.literal("listed"),
});

function requireSoundQuestion({ categories, members }: PanelQuestion): void {
  requireDistinctNames(members, "members");
  requireSoundSeals(members, "members");
  requireDistinctNames(categories, "categories");
  categories.forEach(({ values }, index) => {
    requireDistinctNames(values, `categories[${index}].values`);
    const crossed = values.find((quota) => quota.minimum > quota.maximum);
    if (!crossed) return;
    throw new Violation(
      "minimum-above-maximum",
      `In categories[${index}], ${quote(crossed.name)} has a minimum of ${crossed.minimum}, ` +
        `above its maximum of ${crossed.maximum}.`,
    );
  });
}

/**
 * For each member, the quotas that they count towards. Quotas are numbered through all the categories, in order.
 * Throws a Violation unless every member has one listed value for each category.
 */
export function quotasOfMembers({ categories, members }: Omit<PanelQuestion, "size">): number[][] {
  let next = 0;
  const numbers = categories.map(({ values }) => new Map(values.map((quota) => [quota.name, next++])));
  return members.map(({ values }, index) => {
    if (values.length !== categories.length) {
      throw new Violation(
        "unknown-value",
        `members[${index}] has ${counted(values.length, "value")} for ${counted(categories.length, "category", "categories")}.`,
      );
    }
    return values.map((value, at) => {
      const number = numbers[at]?.get(value);
      if (number !== undefined) return number;
      throw new Violation(
        "unknown-value",
        `members[${index}] has the value ${quote(value)}, which ${quote(categories[at]?.name)} does not list.`,
      );
    });
  });
}

/** Makes a function that throws a Violation unless its members are a panel. `subject` names the panel in the message. */
export function panelChecker(question: PanelQuestion): (panel: readonly number[], subject: string) => void {
  const { categories, members, size } = question;
  const quotasOf = quotasOfMembers(question);
  const quotas = categories.flatMap((category) => category.values.map((quota) => ({ category, quota })));
  // A quota with no minimum can be broken only by people who are on the panel, so the rest need no look.
  const withMinimum = [...quotas.keys()].filter((number) => quotas[number]?.quota.minimum !== 0);
  const counts = new Int32Array(quotas.length);

  function requireKept(number: number, subject: string): void {
    const { category, quota } = quotas[number] as (typeof quotas)[number];
    const count = counts[number] as number;
    if (count >= quota.minimum && count <= quota.maximum) return;
    throw new Violation(
      "quota-broken",
      `${subject} has ${counted(count, "member")} with ${quote(quota.name)} for ${quote(category.name)}; ` +
        `the quota is ${quota.minimum} to ${quota.maximum}.`,
    );
  }

  return (panel, subject) => {
    if (panel.length !== size) {
      throw new Violation("panel-size", `${subject} has ${counted(panel.length, "member")}; the size is ${size}.`);
    }
    const households = new Map<number, Member>();
    let previous = -1;
    for (const index of panel) {
      const member = members[index];
      if (!member || index <= previous) {
        const rule = `rising indices below ${grouped(members.length)}`;
        throw new Violation("panel-members", `The members of ${subject} must be ${rule}; found ${index}.`);
      }
      previous = index;
      if (member.household === null) continue;
      const housemate = households.get(member.household);
      if (housemate) {
        const both = `${quote(housemate.name)} and ${quote(member.name)}`;
        throw new Violation("household-repeated", `${subject} has ${both}, who are of one household.`);
      }
      households.set(member.household, member);
    }
    const met: number[] = [];
    for (const index of panel) {
      for (const number of quotasOf[index] as number[]) {
        if (counts[number] === 0) met.push(number);
        counts[number] = (counts[number] as number) + 1;
      }
    }
    try {
      for (const number of met) requireKept(number, subject);
      for (const number of withMinimum) requireKept(number, subject);
    } finally {
      for (const number of met) counts[number] = 0;
    }
  };
}

/** Throws a Violation unless a list of panels is all that the value lacks to be a problem. */
export function parsePanelQuestion(value: unknown): PanelQuestion {
  const question = parseShape(questionSchema, value, "the question");
  requireSoundQuestion(question);
  quotasOfMembers(question);
  return question;
}

/** Throws a Violation unless the document is a problem in which every listed panel keeps every rule. */
export function parsePanelProblem(document: unknown): PanelProblem {
  const problem = parseShape(panelSchema, document, "the problem");
  requireSoundQuestion(problem);
  const listedMembers = problem.panels.reduce((total, panel) => total + panel.members.length, 0);
  if (listedMembers > MAX_LISTED_MEMBERS) {
    throw new Violation(
      "list-too-long",
      `The panels have ${grouped(listedMembers)} members in all; the limit is ${grouped(MAX_LISTED_MEMBERS)}.`,
    );
  }
  const requirePanel = panelChecker(problem);
  for (const [index, panel] of problem.panels.entries()) requirePanel(panel.members, `panels[${index}]`);
  return problem;
}
