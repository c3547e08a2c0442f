import type { VNode } from "preact";
import { roundTime } from "../../../../shared/beacon/drand.ts";
import { listed } from "../../../../shared/text.ts";
import { formatTime } from "../../../../shared/time.ts";
import { viewOf } from "../../../../verifier/kinds/registry.ts";
import { inZone } from "../../../../verifier/wording/times.ts";
import { optionsOfKind } from "../../../kinds/options.ts";
import { listWitnesses } from "../../../remote/witness-list.ts";
import { valuesOf } from "../../../tables/options.ts";
import type { Reading } from "../../../tables/reading.ts";
import { fromNow } from "../../../time/zones.ts";
import { type Fact, Facts } from "../../site/parts.tsx";
import type { WorkerContext } from "../../work/context.ts";
import { isPrivateAddress } from "../office/address.ts";
import { withOfficeTimes } from "../office/office.ts";
import { Choices, type Errors, type Frame, Notice, type Page } from "../parts.tsx";
import { asHeading, inLabels, labelOf } from "../words.ts";
import { Changes } from "./changes.tsx";
import { totalsOf } from "./check-page.tsx";
import { leftOutInWords, Notes, Warnings, warningsIn } from "./findings.tsx";
import { Odds, Sentences } from "./odds.tsx";
import { optionsOf } from "./options.ts";
import type { Proposal } from "./proposal.ts";
import type { ReadDraft } from "./reading.ts";
import { stepPage } from "./step-page.tsx";
import type { Draft } from "./store.ts";

export interface Review {
  readonly draft: Draft;
  readonly table: ReadDraft;
  readonly proposal: Proposal;
}

const NO_WITNESSES =
  "None. Only people who get the notice's link or a receipt before the draw can prove that you announced it first.";
const ODDS_ROWS_SHOWN = 40;
const VALUES_SHOWN = 10;

/** The filter "H=" as "Status is empty", and the places "K=10" as "10 for K". Any other value stays as it was typed. */
function valueInWords(option: string, typed: string, { columns }: Reading): string {
  const at = option === "places" ? typed.lastIndexOf("=") : typed.indexOf("=");
  if (at < 0) return typed;
  const [name, value] = [typed.slice(0, at), typed.slice(at + 1)];
  if (option === "places") return `${value} for “${name}”`;
  if (option !== "where") return typed;
  const column = columns.find(({ heading }) => heading === name) ?? columns.find(({ letter }) => letter === name);
  return `${column?.heading || name} is ${value === "" ? "empty" : `“${value}”`}`;
}

/** Every rule and filter that the official has set. */
function settingsOf(draft: Draft, reading: Reading): Fact[] {
  const { options } = optionsOf(draft);
  const specs = optionsOfKind(draft.kind);
  return Object.keys(options).map((option) => {
    const values = valuesOf(options, option).map((value) =>
      value === true
        ? "Yes"
        : (specs[option]?.choices?.find((each) => each.value === value)?.label ??
          valueInWords(option, `${value}`, reading)),
    );
    return [labelOf(option, draft.kind), listed(values, VALUES_SHOWN)];
  });
}

function Terms({ context, draft, table, proposal: { entry } }: Review & { context: WorkerContext }): VNode {
  const { drand, contributors } = entry;
  const when = (time: string): string =>
    `${inZone(time, draft.values.zone as string)}, ${fromNow(time, context.now())}`;
  const drawn = drand ? when(formatTime(roundTime(drand))) : "As soon as every contributor has revealed";
  return (
    <Facts
      facts={[
        ["Title", entry.title],
        ["Drawn", drawn],
        ["Randomness", drand && `The public service drand, round ${drand.round}`],
        ["Names", table.people && "Private. Each person gets a public number and a receipt."],
        ["Contributors", listed(contributors.map(({ name }) => name))],
        [drand ? "Reveals close" : "Reveals due", contributors.length > 0 && when(entry.deadline)],
        ["Witnesses", listed(listWitnesses(context.ledger).map(({ key }) => key.name)) || (drand && NO_WITNESSES)],
        ["Replaces", entry.replaces],
        ["Address", !isPrivateAddress(context.baseUrl) && `${context.baseUrl}draws/${entry.draw}/`],
      ]}
    />
  );
}

export function reviewPage(frame: Frame, context: WorkerContext, review: Review, errors: Errors): Page {
  const { draft, table, proposal } = review;
  const { entry, correction } = proposal;
  const { problem, reading } = table;
  const view = viewOf(problem);
  const findings = { reading, draft };
  const checked = warningsIn(reading).length > 0 ? "this draw and the warnings at the top" : "this draw";
  const confirmation = (
    <Choices
      form={{ values: {}, errors }}
      name="confirm"
      label="An announcement is public, for good."
      type="checkbox"
      options={[{ value: "yes", label: `I have checked ${checked}, and I know that it cannot be changed` }]}
    />
  );
  return stepPage(
    frame,
    {
      step: "review",
      title: "Review and announce",
      errors,
      forward: correction ? "Announce the correction" : "Announce this draw",
      beside: confirmation,
    },
    <>
      <input type="hidden" name="fingerprint" value={proposal.fingerprint} />
      <input type="hidden" name="draw" value={entry.draw} />
      <input type="hidden" name="due" value={entry.deadline} />
      <Warnings {...findings} />
      {proposal.cautions().map((caution) => (
        <Notice key={inLabels(caution)} tone="warning">
          {withOfficeTimes(context.ledger, inLabels(caution, draft.kind))}
        </Notice>
      ))}
      {correction && <Changes ledger={context.ledger} correction={correction} />}
      <Terms context={context} {...review} />
      <p>
        <a href="time">Change the title, the time or who takes part</a>
      </p>
      <h2 class="near">The rules</h2>
      <p class="lead">{asHeading(view.summary(problem))}</p>
      <Sentences sentences={view.rules(problem)} />
      <Facts
        facts={[
          ["From the file", draft.fileName],
          ...totalsOf(reading),
          ...settingsOf(draft, reading),
          ["Left out", leftOutInWords(findings).join("; ")],
        ]}
      />
      <Notes {...findings} />
      <p class="actions">
        <a href="rules">Change the rules</a>
        <a href="rules.json">Save the rules in a file, for next time</a>
      </p>
      <h2 class="near">The chances</h2>
      <Odds sections={table.odds()} mostRows={ODDS_ROWS_SHOWN} />
    </>,
  );
}
