import type { VNode } from "preact";
import { officeName, officeTime } from "../office/office.ts";
import { PasteOrUpload, Table } from "../parts.tsx";
import type { DrawView } from "./view.ts";

function requestToReveal({ context: { baseUrl, ledger }, draw }: DrawView): string {
  const { id, title, deadline, announcement } = draw;
  return [
    `${officeName(ledger)} has announced the draw “${title}”. Please check it and reveal your secret before ${officeTime(ledger, deadline)}.`,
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

export function Contributors(view: DrawView): VNode {
  const { draw, form } = view;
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
      <h2 id="contributors">Contributors</h2>
      <Table label="Contributors" columns={["Contributor", "Secret"]} rows={rows} />
      {draw.takesReveals && (
        <>
          <h3>The message to send them</h3>
          <p>Their reveals reach this server by themselves, if it answers at your public address.</p>
          <pre>{requestToReveal(view)}</pre>
        </>
      )}
      {(draw.takesReveals || wasRefused) && (
        <form method="post" action={draw.id} enctype="multipart/form-data">
          <h3>If a reveal was sent to you instead</h3>
          <input type="hidden" name="do" value="reveal" />
          <PasteOrUpload form={form} noun="reveal" />
          <button type="submit" class="secondary">
            Log these reveals
          </button>
        </form>
      )}
    </>
  );
}
