import type { VNode } from "preact";
import { counted, grouped, listed } from "../../../../shared/text.ts";
import type { Correction } from "../../../draws/correct.ts";
import type { Ledger } from "../../../ledger/ledger.ts";
import { Facts } from "../../site/parts.tsx";
import { Notice, Table } from "../parts.tsx";

const SHOWN = 200;

/** How a corrected list differs from the one that was announced. */
export function Changes({ ledger, correction }: { ledger: Ledger; correction: Correction }): VNode {
  const { added, dropped, changed, unchanged, rules } = correction.changes;
  const rows = [
    // The number of somebody who is added is not made until the correction is announced.
    ...added.map(({ name, details }) => ["Added", details ?? name, ""]),
    ...dropped.map(({ name, details }) => ["Dropped", details ? `${details} (${name})` : name, ""]),
    ...changed.map(({ name, details, how }) => ["Changed", details ? `${details} (${name})` : name, how.join("; ")]),
  ];
  const staying = correction.plan.entry.contributors.map(({ name }) => name);
  const leaving = ledger
    .draw(correction.corrects)
    .announcement.contributors.flatMap(({ name }) => (staying.includes(name) ? [] : name));
  return (
    <>
      <p>
        This cancels the draw in public and announces the corrected one in its place. People keep their numbers, but
        everybody needs the new notice and a new receipt. Tell anybody who is dropped yourself.
      </p>
      {leaving.length > 0 && (
        <Notice tone="warning">
          {`A card is good for one announcement, so ${listed(leaving)} will take no part unless you add new cards from them.`}
        </Notice>
      )}
      <h2 class="near">What changes</h2>
      {rows.length > 0 && <Table label="Changes" columns={["Change", "Who", "How"]} rows={rows.slice(0, SHOWN)} />}
      {rows.length > SHOWN && <p>{`There are ${counted(rows.length - SHOWN, "more change")}.`}</p>}
      <Facts
        facts={[
          ["Unchanged", grouped(unchanged)],
          ["Rules", rules.join(" ")],
          ["Public reason", correction.reason],
        ]}
      />
      <h2 class="near">The corrected draw</h2>
    </>
  );
}
