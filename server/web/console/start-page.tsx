import type { VNode } from "preact";
import { type DrawStatus, statusOfDraw } from "../../draws/status.ts";
import type { WebContext } from "../context.ts";
import { Facts } from "../site/parts.tsx";
import { type Draft, Drafts } from "./draft/store.ts";
import { Badge, statusInWords } from "./draw-page.tsx";
import { type Frame, type Screen, screen, Table } from "./parts.tsx";
import { WitnessAlarms, Witnesses } from "./witnesses.tsx";

/** Every open draw is listed, and this many of the latest. */
const LATEST = 20;

function draftName({ values, fileName }: Draft): string {
  return values.title?.trim() || fileName || "Untitled draft";
}

function Draws({ draws, now }: { draws: readonly DrawStatus[]; now: number }): VNode {
  const rows = draws.map((draw) => [
    <a key="title" href={`draws/${draw.id}`}>
      {draw.title}
    </a>,
    <>
      <Badge draw={draw} /> {statusInWords(draw, now)}
    </>,
  ]);
  return <Table label="Draws" columns={["Draw", "Where it stands"]} rows={rows} />;
}

export function startPage(frame: Frame, { ledger, now: clock }: WebContext): Screen {
  const now = clock();
  const ids = new Set([...ledger.openDrawIds(), ...ledger.drawIds(LATEST)]);
  const draws = [...ids].map((id) => statusOfDraw(ledger.draw(id), now));
  const drafts = new Drafts(ledger.dir).all().map((draft) => [
    <a key="name" href={`drafts/${draft.id}/${draft.step}`}>
      {draftName(draft)}
    </a>,
    <a key="discard" href={`drafts/${draft.id}/discard`} aria-label={`Discard ${draftName(draft)}`}>
      Discard
    </a>,
  ]);
  return screen(
    frame,
    { title: "Console" },
    <>
      <WitnessAlarms ledger={ledger} />
      <p>
        To start a draw you need its table, and a card from each contributor. You can stop and come back at any step.
      </p>
      <p class="actions">
        <a class="button" href="new?kind=apportionment">
          Share seats by population
        </a>
        <a class="button" href="new?kind=ranking">
          Rank applicants for places
        </a>
      </p>
      {drafts.length > 0 && (
        <>
          <h2>Drafts</h2>
          <p>These are not announced, and only you can see them.</p>
          <Table label="Drafts" columns={["Draft", "Change"]} numbersFrom={1} rows={drafts} />
        </>
      )}
      <h2>Draws</h2>
      {draws.length > 0 ? <Draws draws={draws} now={now} /> : <p>No draw has been announced yet.</p>}
      {ledger.drawCount() > draws.length && (
        <p>
          Earlier draws are in the <a href={frame.root}>public record</a>.
        </p>
      )}
      <Witnesses ledger={ledger} />
      <h2>This ledger</h2>
      <p>
        Publish the ledger key where people already trust you. With it, they can tell your record from an imitation.
      </p>
      <Facts facts={[["Ledger key", <code key="key">{ledger.key.text}</code>]]} />
    </>,
  );
}

export function discardPage(frame: Frame, draft: Draft): Screen {
  return screen(
    frame,
    { title: "Discard this draft?" },
    <form method="post" action="discard">
      <p class="lead">{draftName(draft)}</p>
      <p>Its file, its cards and all that you typed will be deleted. It was never public.</p>
      <div class="actions">
        <button type="submit" class="danger">
          Discard it
        </button>
        <a href={`${frame.root}console/`}>Keep it</a>
      </div>
    </form>,
  );
}
