import type { VNode } from "preact";
import { tidy } from "../../../shared/text.ts";
import { type DrawStatus, statusOfDraw } from "../../draws/status.ts";
import { formOf, KIND_NAMES } from "../../kinds/registry.ts";
import type { Ledger } from "../../ledger/ledger.ts";
import type { WebContext } from "../context.ts";
import { Facts } from "../site/parts.tsx";
import { STEP_NAMES } from "./draft/step-page.tsx";
import { type Draft, Drafts } from "./draft/store.ts";
import { Badge, statusInWords } from "./draw/status.tsx";
import { officeTime } from "./office/office.ts";
import { WitnessAlarms, WitnessList } from "./office/witnesses.tsx";
import { type Frame, type Screen, screen, Table } from "./parts.tsx";

/** Every open draw is listed, and this many of the latest. */
const LATEST = 20;

function draftName({ values, fileName }: Draft): string {
  return tidy(values.title ?? "") || fileName || "Untitled draft";
}

/** What tells a draft from another that was made from the same file. */
function draftDetails(ledger: Ledger, draft: Draft): string {
  const { kind, summary, values, fileName, step, saved } = draft;
  const parts = [
    draft.corrects && "A correction of the announced draw",
    summary ?? formOf(kind).offer,
    draftName(draft) !== fileName && fileName && `From ${fileName}`,
    values.sheet && `Sheet ${values.sheet}`,
    values.where && `Only rows where ${values.where.trim().replace(/\s*\n\s*/g, ", ")}`,
    `Left at “${STEP_NAMES[step]}”${saved ? ` on ${officeTime(ledger, saved)}` : ""}`,
  ];
  return `${parts.filter(Boolean).join(". ")}.`;
}

function DraftList({ ledger, drafts }: { ledger: Ledger; drafts: readonly Draft[] }): VNode {
  const rows = drafts.map((draft) => [
    <>
      <a href={`drafts/${draft.id}/${draft.step}`} aria-describedby={`about-${draft.id}`}>
        {draftName(draft)}
      </a>
      <span class="hint" id={`about-${draft.id}`}>
        {draftDetails(ledger, draft)}
      </span>
    </>,
    <a
      key="discard"
      href={`drafts/${draft.id}/discard`}
      aria-label={`Discard ${draftName(draft)}`}
      aria-describedby={`about-${draft.id}`}
    >
      Discard
    </a>,
  ]);
  return (
    <>
      <h2 class="near" id="drafts">
        Drafts
      </h2>
      <p>These are not announced, and only you can see them.</p>
      <Table label="Drafts" columns={["Draft", "Change"]} numbersFrom={1} rows={rows} />
    </>
  );
}

function DrawList({ title, draws, now }: { title: string; draws: readonly DrawStatus[]; now: number }): VNode | null {
  if (draws.length === 0) return null;
  const rows = draws.map((draw) => [
    <a key="title" href={`draws/${draw.id}`}>
      {draw.title}
    </a>,
    <>
      <Badge draw={draw} /> {statusInWords(draw, now)}
    </>,
  ]);
  return (
    <>
      <h2 class="near">{title}</h2>
      <Table label={title} columns={["Draw", "Where it stands"]} rows={rows} />
    </>
  );
}

export function startPage(frame: Frame, { ledger, now: clock }: WebContext): Screen {
  const now = clock();
  const ids = new Set([...ledger.openDrawIds(), ...ledger.drawIds(LATEST)]);
  const draws = [...ids].map((id) => statusOfDraw(ledger.draw(id), now));
  const drafts = new Drafts(ledger.dir).all();
  return screen(
    frame,
    { title: "Console" },
    <>
      <WitnessAlarms ledger={ledger} />
      <DrawList title="Open draws" draws={draws.filter(({ ended }) => !ended)} now={now} />
      <h2 class="near">Start a draw</h2>
      <p>All that you need is your spreadsheet. You can stop and come back at any step.</p>
      <ul class="kinds">
        {KIND_NAMES.toSorted((a, b) => formOf(a).position - formOf(b).position).map((kind) => (
          <li key={kind}>
            <a href={`new?kind=${kind}`}>{formOf(kind).offer}</a> {formOf(kind).examples}
          </li>
        ))}
      </ul>
      {drafts.length > 0 && <DraftList ledger={ledger} drafts={drafts} />}
      <DrawList title="Past draws" draws={draws.filter(({ ended }) => ended)} now={now} />
      {ledger.drawCount() > draws.length && (
        <p>
          Earlier draws are in the <a href={frame.root}>public record</a>.
        </p>
      )}
      <h2 class="near">Your office</h2>
      <p>Publish this key where people already trust you. With it, they can tell your record from an imitation.</p>
      <Facts facts={[["Ledger key", <code key="key">{ledger.key.text}</code>]]} />
      <WitnessList ledger={ledger} />
    </>,
  );
}

export function discardPage(frame: Frame, ledger: Ledger, draft: Draft): Screen {
  return screen(
    frame,
    { title: "Discard this draft?" },
    <form method="post" action="discard">
      <p class="lead">{draftName(draft)}</p>
      <p>{draftDetails(ledger, draft)}</p>
      <p>Its files, its cards and all that you typed will be deleted. It was never public.</p>
      <div class="actions">
        <button type="submit" class="danger">
          Discard it
        </button>
        <a href={`${frame.root}console/`}>Keep it</a>
      </div>
    </form>,
  );
}
