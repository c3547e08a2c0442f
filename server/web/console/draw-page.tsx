import type { VNode } from "preact";
import { QUICKNET } from "../../../shared/beacon/drand.ts";
import { counted } from "../../../shared/text.ts";
import { type DrawStatus, statusOfDraw } from "../../draws/status.ts";
import { fromNow, inZone } from "../../time/zones.ts";
import type { WebContext } from "../context.ts";
import { Facts } from "../site/parts.tsx";
import {
  type FormState,
  type Frame,
  Input,
  Notice,
  PasteOrUpload,
  type Screen,
  screen,
  Table,
  TextArea,
} from "./parts.tsx";
import { LABELS, plain } from "./plain.ts";
import { WitnessAlarms, Witnesses } from "./witnesses.tsx";

/** An announced draw, as its official sees it. It never reads the problem, so it is quick at any size. */

const DONE = new Map([
  ["announced", "The draw is announced."],
  ["revealed", "The reveal is in the ledger."],
]);

const END_LABELS = { open: "To be drawn", drawn: "Drawn", cancelled: "Cancelled" };

export function Badge({ draw: { status, overdue } }: { draw: DrawStatus }): VNode {
  if (status === "open") return <span class={overdue ? "badge warning" : "badge"}>{overdue ? "Overdue" : "Open"}</span>;
  return status === "drawn" ? <span class="badge success">Drawn</span> : <span class="badge error">Cancelled</span>;
}

export function statusInWords({ ended, ready, takesReveals, awaited, drand }: DrawStatus, now: number): string {
  if (ended) return fromNow(ended, now);
  if (ready) return drand ? "Waiting for drand's number" : "Being drawn";
  if (takesReveals)
    return `Waiting for ${awaited.length > 3 ? counted(awaited.length, "contributor") : awaited.join(", ")}`;
  return `To be drawn ${fromNow(drand?.time ?? "", now)}`;
}

function invitation({ baseUrl, ledger }: WebContext, { id, title, deadline, announcement }: DrawStatus): string {
  return [
    `The draw "${title}" is announced. Please check it and reveal your secret before ${inZone(deadline, "UTC")}.`,
    "",
    "Open this in the browser in which you made your card:",
    `${baseUrl}verify.html?transcript=draws/${id}/transcript.jsonl#contribute`,
    "",
    "If you made it with your own copy of verify.html or with allot commit, give that this transcript, and send me the reveal:",
    `${baseUrl}draws/${id}/transcript.jsonl`,
    "",
    `Ledger key: ${ledger.key.text}`,
    `Announcement's hash: ${announcement}`,
  ].join("\n");
}

interface Part {
  readonly context: WebContext;
  readonly draw: DrawStatus;
  readonly form: FormState;
}

function Contributors({ context, draw, form }: Part): VNode {
  const rows = [
    ...draw.awaited.map((name) => [
      name,
      <span key="state" class="badge warning">
        {draw.takesReveals ? "Awaited" : "Did not reveal"}
      </span>,
    ]),
    ...draw.revealed.map((name) => [
      name,
      <span key="state" class="badge success">
        Revealed
      </span>,
    ]),
  ];
  const wasRefused = form.errors.files || form.errors.pasted;
  return (
    <>
      <h2>Contributors</h2>
      <Table label="Contributors" columns={["Contributor", "Secret"]} rows={rows} />
      {draw.takesReveals && (
        <>
          <h3>Ask them to reveal</h3>
          <p>Send each of them this message. Their reveals can reach this server by themselves.</p>
          <pre>{invitation(context, draw)}</pre>
        </>
      )}
      {(draw.takesReveals || wasRefused) && (
        <form method="post" action={draw.id} enctype="multipart/form-data">
          <h3>If a reveal was sent to you instead</h3>
          <input type="hidden" name="do" value="reveal" />
          <PasteOrUpload form={form} noun="reveal" />
          <button type="submit">Log these reveals</button>
        </form>
      )}
    </>
  );
}

function SignatureForm({ context, draw, form }: Part): VNode {
  const { drand } = context.ledger.draw(draw.id).announcement;
  const source =
    drand?.publicKey === QUICKNET.publicKey
      ? `https://api.drand.sh/${QUICKNET.hash}/public/${drand.round}`
      : `round ${drand?.round} at a relay of this draw's chain`;
  return (
    <form method="post" action={draw.id}>
      <input type="hidden" name="do" value="complete" />
      <Input
        form={form}
        name="drandSignature"
        label={LABELS.drandSignature}
        hint={`Only if this server cannot reach drand. On another device, open ${source}, and copy the 96 letters and digits after "signature". A wrong one is refused, so it can do no harm.`}
      />
      <p>
        <button type="submit">Make the draw</button>
      </p>
    </form>
  );
}

function NextStep({ context, draw, form, page }: Part & { page: string }): VNode {
  if (draw.status === "cancelled") {
    return <p>To try again, get new cards, start a new draw, and say that it replaces this one.</p>;
  }
  if (draw.status === "drawn") {
    return (
      <p class="actions">
        <a class="button" href={page}>
          See the result
        </a>
        <a href={`${page}certificate/`}>Print the certificate</a>
        <a href={`${page}outcome.csv`}>Download the result</a>
        <a href={`${page}transcript.jsonl`}>Download the transcript</a>
      </p>
    );
  }
  const stuck = context.scheduler.stuck.get(draw.id);
  const why =
    stuck?.code === "no-beacon"
      ? "It cannot get drand's number. The result will be the same however late that comes."
      : plain(stuck?.message ?? "");
  return (
    <>
      {stuck && <Notice tone="warning">{`The draw is due, and the server keeps trying. ${why}`}</Notice>}
      {draw.drand && (draw.ready || form.errors.drandSignature) && (
        <SignatureForm context={context} draw={draw} form={form} />
      )}
      {!draw.ready && (
        <p>
          <strong>Publish the notice before the draw</strong>, where it cannot be changed afterwards, such as the
          official gazette. It is how people will know that this was the only draw.
        </p>
      )}
      <p class="actions">
        <a class="button" href={`${page}notice/`}>
          Print the notice
        </a>
        <a href={page}>See the public page</a>
        <a href={draw.id}>Refresh this page</a>
      </p>
    </>
  );
}

export function drawPage(frame: Frame, context: WebContext, id: string, form: FormState, done = ""): Screen {
  const { ledger } = context;
  const now = context.now();
  const draw = statusOfDraw(ledger.draw(id), now, ledger);
  const when = (time: string): string => `${inZone(time, "UTC")}, ${fromNow(time, now)}`;
  const isOpen = draw.status === "open";
  const hasContributors = draw.awaited.length + draw.revealed.length > 0;
  const due = draw.drand
    ? `By itself, on ${when(draw.drand.time)}`
    : "By itself, as soon as every contributor has revealed";
  const parts = { context, draw, form };
  const success = DONE.get(done);
  return screen(
    frame,
    { title: draw.title, errors: form.errors },
    <>
      {success && <Notice tone="success">{success}</Notice>}
      <WitnessAlarms ledger={ledger} />
      <p class="lead">
        <Badge draw={draw} /> {statusInWords(draw, now)}
      </p>
      <NextStep {...parts} page={`${frame.root}draws/${id}/`} />
      <Facts
        facts={[
          ["Announced", when(draw.announced)],
          [draw.drand ? "Reveals close" : "Reveals due", isOpen && hasContributors && when(draw.deadline)],
          [END_LABELS[draw.status], draw.ended ? when(draw.ended) : due],
          ["Reason", draw.reason],
          ["Proof of timing", draw.timing?.message],
          ["Announcement's hash", <code key="hash">{draw.announcement}</code>],
        ]}
      />
      {hasContributors && <Contributors {...parts} />}
      <Witnesses ledger={ledger} />
      {isOpen && (
        <>
          <h2>If something is wrong</h2>
          <p>
            An announcement cannot be changed. Until it is drawn, you can <a href={`${id}/cancel`}>cancel this draw</a>{" "}
            and start another.
          </p>
        </>
      )}
    </>,
  );
}

export function cancelPage(frame: Frame, { id, title }: DrawStatus, form: FormState): Screen {
  return screen(
    frame,
    { title: "Cancel this draw?", errors: form.errors },
    <form method="post" action="cancel">
      <p class="lead">{title}</p>
      <Notice tone="warning">
        This cannot be undone. The draw and your reason stay on the public record, and every checker is told that you
        may have known the outcome. A new draw will need new cards.
      </Notice>
      <TextArea
        form={form}
        name="reason"
        label="Reason"
        hint="For the public, such as “The population figures were corrected.”"
        rows={3}
      />
      <div class="actions">
        <button type="submit" class="danger">
          Cancel the draw for good
        </button>
        <a href={`../${id}`}>Keep the draw</a>
      </div>
    </form>,
  );
}
