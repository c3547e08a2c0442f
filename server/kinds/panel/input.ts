import { MAX_MEMBERS, type PanelProblem } from "../../../shared/kinds/panel/problem.ts";
import { grouped, quote } from "../../../shared/text.ts";
import { UsageError } from "../../faults.ts";
import { phrase, setting } from "../../phrase.ts";
import { stop } from "../../tables/table-error.ts";
import { rowsOf } from "../../tables/values.ts";
import { type Input, type KindInput, namesIn, type Tabulated } from "../input.ts";
import { peopleOf } from "../people.ts";
import { fairestList, noteSolution } from "./fairest.ts";
import { readGivenPanels } from "./given-panels.ts";
import { DEFAULT_SECONDS, PANEL_OPTIONS, type PanelOptions } from "./options.ts";
import { disguised, disguisesFor, sealedProblem, traitsOf } from "./privacy.ts";
import { QUOTAS_FORM, readQuotas, withoutFlex } from "./quotas.ts";
import { type Request, withoutSeated } from "./seated.ts";
import { readMembers, volunteersForm } from "./volunteers.ts";

async function read(input: Input<PanelOptions>): Promise<Tabulated<PanelProblem>> {
  const { options, findings } = input;
  const quotaTable = await input.furtherTable("quotas", QUOTAS_FORM);
  const categories = quotaTable ? readQuotas(quotaTable) : [];
  if (!quotaTable) findings.notice("no-quotas", phrase`There are no quotas. Give them with ${setting("quotas")}.`);

  const table = await input.table(volunteersForm(categories, options));
  const rows = rowsOf(table);
  if (rows.length > MAX_MEMBERS) {
    stop("too-large", `There are ${grouped(rows.length)} volunteers; the limit is ${grouped(MAX_MEMBERS)}.`);
  }
  const whole = { categories, members: readMembers(table, rows, categories), rows, size: options.panel as number };
  const disguises = disguisesFor(categories, whole.members, options.hideCategory ?? [], findings);
  const request: Request = options.seated === undefined ? whole : withoutSeated(table, whole, options.seated);

  // The solver and its messages use the categories' own names, so hiding one changes no panel.
  const question = { categories: withoutFlex(request.categories), members: request.members, size: request.size };
  const published = (panels: PanelProblem["panels"]): PanelProblem =>
    disguised({ ...question, kind: "panel", panels, rule: "listed" }, disguises);
  const tabulated = { problem: published([]), rows: request.rows, people: peopleOf(table, request.rows) };

  return {
    ...tabulated,
    async finish(work) {
      const given = await input.furtherCells("panels");
      if (given) {
        const panels = readGivenPanels(given.grid, question, namesIn(question.members), given.findings);
        findings.throwIfFaults();
        return published(panels);
      }
      const quotas = request.categories.flatMap(({ values }) => values);
      const flex = quotas.some((quota) => quota.flex)
        ? quotas.map((quota) => quota.flex ?? { least: 0, most: question.size })
        : null;
      const solution = await fairestList({ question, flex, seconds: options.timeLimit ?? DEFAULT_SECONDS }, work);
      noteSolution(question, solution, findings);
      return published(solution.panels);
    },
  };
}

export const panelInput: KindInput<PanelProblem, PanelOptions> = {
  purpose: "drawing a panel of volunteers",
  usage: phrase`${setting("panel", "N")} to draw a panel of volunteers`,
  labels: { rows: "Volunteers", total: "Volunteers" },
  options: PANEL_OPTIONS,
  chosenBy: [["panel"]],

  checkOptions({ seated }) {
    if (seated === undefined || /^[^=]+=./.test(seated)) return;
    throw new UsageError(
      phrase`${setting("seated")} takes a column and a value, such as result=selected; found ${quote(seated)}.`,
    );
  },

  read,

  publicNames: ({ categories, members }) => [
    { field: "members", names: namesIn(members), isOfPeople: true },
    { field: "categories", names: namesIn(categories), isOfPeople: false },
    ...categories.map(({ values }, at) => {
      return { field: `categories[${at}].values`, names: namesIn(values), isOfPeople: false };
    }),
  ],

  total: ({ members }) => BigInt(members.length),

  stated: ({ size }) => ({ panel: [size] }),

  sealed: sealedProblem,

  traits: traitsOf,

  privacyAdvice: phrase`${setting("hideCategory")} gives a sensitive category and its values neutral names.`,
};
