import { Fragment, type VNode } from "preact";
import { counted, grouped } from "../../../../shared/text.ts";
import { settingsIn } from "../../../phrase.ts";
import type { Note, Reading } from "../../../tables/reading.ts";
import { inLabels } from "../words.ts";
import { Remedies } from "./questions.tsx";
import { remediesIn } from "./remedies.ts";
import type { Draft } from "./store.ts";

/** What the reader has to say about a file that it has read. */

const LEFT_OUT_SHOWN = 30;

interface Props {
  readonly reading: Reading;
  readonly draft: Draft;
}

/** A column of yes and no while nobody goes first. That question is far down the page of rules, and easily missed. */
function isUnusedPriority({ code, words }: Note): boolean {
  return code === "unread-column" && settingsIn(words).some(({ option }) => option === "priority");
}

function isForTheTop(note: Note): boolean {
  return note.isWarning || isUnusedPriority(note);
}

export function warningsIn({ notes }: Reading): Note[] {
  return notes.filter(isForTheTop);
}

/** That somebody may be in the draw who should not be, or may lose a priority. These go at the top of a page, inside its form. */
export function Warnings({ reading, draft }: Props): VNode {
  return (
    <>
      {warningsIn(reading).map(({ words, fact, choices = remediesIn(words, draft, reading.columns) }) => (
        <div class="notice warning" key={inLabels(words)}>
          <h2>Check this before you announce</h2>
          <p>{fact ?? inLabels(words, draft.kind)}</p>
          <Remedies choices={choices} />
        </div>
      ))}
    </>
  );
}

/** Some are needed later, such as the key to names that are hidden, and they go with the draft. So they can be saved. */
export function Notes({ reading, draft }: Props): VNode | null {
  const notes = reading.notes.filter((note) => !isForTheTop(note));
  if (notes.length === 0) return null;
  const text = notes.map(({ words }) => `${inLabels(words, draft.kind)}\n`).join("\n");
  return (
    <div class="notice">
      {notes.map(({ words, choices = remediesIn(words, draft, reading.columns) }) => (
        <Fragment key={inLabels(words)}>
          <p>{inLabels(words, draft.kind)}</p>
          <Remedies choices={choices} />
        </Fragment>
      ))}
      <p>
        <a href={`data:text/plain;charset=utf-8;base64,${Buffer.from(text).toString("base64")}`} download="notes.txt">
          Save these notes
        </a>
      </p>
    </div>
  );
}

/** A line for each reason: "30 rows left out, as …". */
export function leftOutInWords({ reading, draft }: Props): string[] {
  return reading.leftOut.map(({ count, words }) => `${counted(count, "row")} left out, ${inLabels(words, draft.kind)}`);
}

/** A few rows are shown at once, and more are folded away. */
export function LeftOutRows(props: Props): VNode {
  const reasons = leftOutInWords(props);
  return (
    <>
      {props.reading.leftOut.map(({ count, rows }, at) => (
        <details key={reasons[at]} open={count <= 3}>
          <summary>{reasons[at]}</summary>
          <ul>
            {rows.slice(0, LEFT_OUT_SHOWN).map(({ row, text }) => (
              <li key={row}>{text === `row ${row}` ? `Row ${row}` : `Row ${row}: ${text}`}</li>
            ))}
            {count > LEFT_OUT_SHOWN && <li>{`and ${grouped(count - LEFT_OUT_SHOWN)} more`}</li>}
          </ul>
        </details>
      ))}
    </>
  );
}
