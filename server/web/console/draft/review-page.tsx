import type { VNode } from "preact";
import { roundTime } from "../../../../shared/beacon/drand.ts";
import type { Problem } from "../../../../shared/kinds/registry.ts";
import type { Announcement } from "../../../../shared/record/entries.ts";
import { counted, grouped } from "../../../../shared/text.ts";
import { formatTime } from "../../../../shared/time.ts";
import { viewOf } from "../../../../verifier/kinds/registry.ts";
import { cautionsFor } from "../../../draws/cautions.ts";
import { withFlags } from "../../../phrase.ts";
import { fromNow, inZone } from "../../../time/zones.ts";
import { Facts } from "../../site/parts.tsx";
import type { WorkerContext } from "../../work/context.ts";
import { Choices, type Errors, type Frame, Notice, type Screen } from "../parts.tsx";
import { plain } from "../plain.ts";
import { Findings, totalOf } from "./check-page.tsx";
import { fingerprintOf } from "./plan.ts";
import { stepPage } from "./step-page.tsx";
import type { Draft, Step } from "./store.ts";
import type { Table } from "./table.ts";

export interface Review {
  readonly draft: Draft;
  readonly table: Table;
  readonly entry: Announcement;
}

function Change({ step, what }: { step: Step; what: string }): VNode {
  return (
    <p>
      <a href={step}>{`Change ${what}`}</a>
    </p>
  );
}

function minimumOf(problem: Problem): string | null {
  if (problem.kind !== "apportionment") return null;
  const least = problem.units.reduce((found, { minimum }) => Math.min(found, minimum), Number.MAX_SAFE_INTEGER);
  const most = problem.units.reduce((found, { minimum }) => Math.max(found, minimum), 0);
  if (least < most) return `From ${grouped(least)} to ${counted(most, "seat")}, as the table says for each unit`;
  return most === 0 ? "None: a small unit may get no seat" : `${counted(most, "seat")} for every unit`;
}

export function reviewPage(
  frame: Frame,
  context: WorkerContext,
  { draft, table, entry }: Review,
  errors: Errors,
): Screen {
  const { drand, contributors } = entry;
  const when = (time: string): string =>
    `${inZone(time, draft.values.zone as string)}, ${fromNow(time, context.now())}`;
  const understood = [
    { value: "yes", label: "I have checked this draw, and I know that it cannot be changed or removed" },
  ];
  return stepPage(
    frame,
    { step: "review", title: "Review and announce", errors, forward: "Announce this draw" },
    <>
      <input type="hidden" name="fingerprint" value={fingerprintOf(entry)} />
      <input type="hidden" name="draw" value={entry.draw} />
      <input type="hidden" name="due" value={entry.deadline} />
      <p>This is exactly what will be announced.</p>
      <Facts
        facts={[
          ["Title", entry.title],
          ["Address", `${context.baseUrl}draws/${entry.draw}/`],
          ["Replaces", entry.replaces],
          [
            "Drawn",
            drand
              ? `${when(formatTime(roundTime(drand)))}, with drand round ${drand.round}`
              : "As soon as every contributor has revealed",
          ],
          [drand ? "Reveals close" : "Reveals due", contributors.length > 0 && when(entry.deadline)],
        ]}
      />
      <Change step="time" what="the title or the time" />
      <Facts
        facts={[
          ["What is drawn", viewOf(table.problem).summary(table.problem)],
          ["Minimum", minimumOf(table.problem)],
          totalOf(table),
          ["From the file", draft.fileName],
        ]}
      />
      <Findings reading={table.reading} />
      <Change step="table" what="the table" />
      <Facts
        facts={
          contributors.length > 0 ? contributors.map(({ name }) => ["Contributor", name]) : [["Contributors", "None"]]
        }
      />
      <Change step="cards" what="the contributors" />
      <h2>Announce</h2>
      {cautionsFor(context.ledger, entry, table.problem)
        .map(withFlags)
        .map((caution) => (
          <Notice key={caution} tone="warning">
            {plain(caution)}
          </Notice>
        ))}
      <Choices
        form={{ values: {}, errors }}
        name="confirm"
        label="An announcement is public, and stays on the record for good."
        type="checkbox"
        options={understood}
      />
    </>,
  );
}
