import { statusOfDraw } from "../../../draws/status.ts";
import { hasRegister } from "../../../ledger/registers/files.ts";
import { listWitnesses } from "../../../remote/witness-list.ts";
import type { WebContext } from "../../context.ts";
import { Facts } from "../../site/parts.tsx";
import { Checklists } from "../checklists.ts";
import { officeTimeFromNow } from "../office/office.ts";
import { WitnessAlarms, WitnessList } from "../office/witnesses.tsx";
import { type FormState, type Frame, Notice, type Screen, screen } from "../parts.tsx";
import { Contributors } from "./contributors.tsx";
import { Overdue } from "./overdue.tsx";
import { Badge, statusInWords, timingInWords } from "./status.tsx";
import { TaskList } from "./task-list.tsx";
import { tasksOf } from "./tasks.ts";

/** An announced draw, as its official sees it: what to do next, and then the facts. */

const DONE = new Map([
  ["announced", "The draw is announced."],
  ["revealed", "The reveal is in the ledger."],
  ["earlier", "That draft has been announced, and this is its draw."],
  ["corrected", "The corrected draw is announced. Everybody needs the new notice, and a new receipt."],
  ["erased", "The names are erased."],
  ["address", "The public address is saved."],
]);

const END_LABELS = { open: "To be drawn", drawn: "Drawn", cancelled: "Cancelled" };

export function drawPage(frame: Frame, context: WebContext, id: string, form: FormState, done = ""): Screen {
  const { ledger } = context;
  const now = context.now();
  const draw = statusOfDraw(ledger.draw(id), now, ledger);
  const view = {
    context,
    draw,
    form,
    hasNames: hasRegister(ledger, ledger.draw(id)),
    page: `${frame.root}draws/${id}/`,
  };
  const when = (time: string): string => officeTimeFromNow(ledger, time, now);
  const isOpen = draw.status === "open";
  const hasContributors = draw.awaited.length + draw.revealed.length > 0;
  const hasWitnesses = listWitnesses(ledger).length > 0;
  const due = draw.drand
    ? `By itself, on ${when(draw.drand.time)}`
    : "By itself, as soon as every contributor has revealed";
  const { done: ticks, rules } = new Checklists(ledger.dir).of(id);
  const success = isOpen || done !== "announced" ? DONE.get(done) : undefined;
  return screen(
    frame,
    { title: draw.title, errors: form.errors },
    <>
      {success && <Notice tone="success">{success}</Notice>}
      <WitnessAlarms ledger={ledger} />
      <p class="lead">
        <Badge draw={draw} /> {statusInWords(draw, now)}
      </p>
      {isOpen && <Overdue {...view} />}
      <h2 class="near" id="tasks">
        What to do next
      </h2>
      <TaskList tasks={tasksOf(view)} ticks={ticks} action={`${id}/tasks`} />
      {hasContributors && <Contributors {...view} />}
      {hasWitnesses && <h2>Witnesses</h2>}
      <WitnessList ledger={ledger} />
      <h2>About this draw</h2>
      <Facts
        facts={[
          ["Announced", when(draw.announced)],
          [draw.drand ? "Reveals close" : "Reveals due", isOpen && hasContributors && when(draw.deadline)],
          [END_LABELS[draw.status], draw.ended ? when(draw.ended) : due],
          ["Reason", draw.reason],
          ["Proof of timing", hasWitnesses && timingInWords(ledger, draw)],
          ["Announcement's hash", <code key="hash">{draw.announcement}</code>],
        ]}
      />
      <p class="actions">
        <a href={view.page}>See the public page</a>
        {Object.keys(rules).length > 0 && <a href={`${id}/rules.json`}>Save the rules in a file, for next time</a>}
        {view.hasNames && <a href={`${id}/register.csv`}>Download the private register, for an auditor</a>}
      </p>
      {isOpen && (
        <p>
          Until it is drawn, you can also <a href={`${id}/cancel`}>cancel this draw</a> altogether.
        </p>
      )}
    </>,
  );
}
