import { grouped } from "../../../../shared/text.ts";
import { viewOf } from "../../../../verifier/kinds/registry.ts";
import type { Table as Rows } from "../../../../verifier/kinds/view.ts";
import { columnLabel, type Reading } from "../../../tables/reading.ts";
import { type Fact, Facts } from "../../site/parts.tsx";
import { type Frame, type Page, screen } from "../parts.tsx";
import { asHeading } from "../words.ts";
import { LeftOutRows, Notes, Warnings } from "./findings.tsx";
import { Odds, Paged, Sentences } from "./odds.tsx";
import type { ReadDraft } from "./reading.ts";
import { stepPage } from "./step-page.tsx";
import type { Draft } from "./store.ts";

export function totalsOf({ labels, rows, total }: Reading): Fact[] {
  return [
    [labels.rows, grouped(rows)],
    [labels.total, total !== `${rows}` && grouped(BigInt(total))],
  ];
}

function columnsOf({ columns, used }: Reading): Fact[] {
  const roles = [...new Set(used.map(({ role }) => role))];
  const unused = columns.filter(({ letter }) => !used.some((column) => column.letter === letter));
  const inRole = (role: string): string[] => used.filter((column) => column.role === role).map(columnLabel);
  return [
    ...roles.map((role): Fact => [asHeading(role), `from column ${inRole(role).join(", ")}`]),
    ["Columns not used", unused.map(columnLabel).join("; ")],
  ];
}

export function checkPage(frame: Frame, draft: Draft, table: ReadDraft, page: number): Page {
  const { problem, reading } = table;
  const view = viewOf(problem);
  const findings = { reading, draft };
  return stepPage(
    frame,
    { step: "check", title: "Is this the draw that you mean?", forward: "Yes, continue" },
    <>
      <Warnings {...findings} />
      <p class="lead">{asHeading(view.summary(problem))}</p>
      <Sentences sentences={view.rules(problem)} />
      <h2 class="near">What was read</h2>
      <Facts
        facts={[
          ["File", `${draft.fileName} (${reading.format})`],
          ["Sheet", reading.sheet],
          ...totalsOf(reading),
          ...columnsOf(reading),
        ]}
      />
      <Notes {...findings} />
      <LeftOutRows {...findings} />
      <p>
        Compare the numbers with your source. You can <a href="check?list">read the whole list</a>, or{" "}
        <a href="rules?columns">choose other columns or rows</a>.
      </p>
      <h2 class="near" id="rows">
        The chances
      </h2>
      <Odds sections={table.odds()} page={page} />
    </>,
  );
}

/** Each row as it was understood, in the words that a receipt would have. */
export function listPage(frame: Frame, table: ReadDraft, page: number): Page {
  const { problem, people, reading } = table;
  const cases = table.entries();
  const rows: Rows = {
    columns: [...(people ? ["Who (private)"] : []), "Entry", "Chance"],
    length: reading.rows,
    row: (index) => [...(people ? [people.list[index]?.details ?? ""] : []), cases.entry(index), cases.chance(index)],
  };
  return screen(
    frame,
    { title: `The whole list: ${viewOf(problem).summary(problem)}` },
    <>
      <p id="rows">
        <a href="check">Back to the draw</a>
      </p>
      <Paged label="The list" rows={rows} page={page} href="check?list&page=" />
    </>,
  );
}

/** The script keeps the status up to date, and goes on when the work is done. */
export function workingPage(frame: Frame, status: string): Page {
  return stepPage(
    frame,
    { step: "check", title: "Allot is working out the fairest chances", forward: "See whether it is done" },
    <>
      <input type="hidden" name="isWorking" value="yes" />
      <p class="notice" id="progress" role="status" data-page="check">
        {status}
      </p>
      <p>A large list can take a few minutes. The work goes on if you leave this page.</p>
    </>,
  );
}
