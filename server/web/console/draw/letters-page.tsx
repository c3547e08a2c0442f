import { placeOf } from "../../../../verifier/wording/times.ts";
import { LETTER_FIELDS } from "../../../receipts/letter-text.ts";
import { Facts } from "../../site/parts.tsx";
import { type FormState, type Frame, Input, type Page, screen, TextArea } from "../parts.tsx";

export const LETTER_FORM = ["contact", "by", "text", "numbers"];

interface Letters {
  readonly id: string;
  readonly isDrawn: boolean;
  readonly zone: string;
  readonly standardText: string;
}

export function lettersPage(frame: Frame, { id, isDrawn, zone, standardText }: Letters, typed: FormState): Page {
  const { errors } = typed;
  const form = {
    values: { ...typed.values, text: typed.values.text?.trim() ? typed.values.text : standardText },
    errors,
  };
  return screen(
    frame,
    { title: isDrawn ? "Letters with the result" : "Letters with the receipts", errors },
    <form method="post" action="letters">
      <p>
        Each person gets a page with their own details and QR code. Print them from your browser, or save them as a PDF.
      </p>
      <Input
        form={form}
        name="contact"
        label="Whom should people tell if something is wrong?"
        hint="Such as “the school office on 555 0100”. Left empty, the letters say “tell us”."
      />
      {!isDrawn && (
        <Input
          form={form}
          name="by"
          kind="time"
          label="By when?"
          hint={`In ${placeOf(zone)} time. Left empty, it is a day before the draw or, if that is too soon, the time of the draw.`}
        />
      )}
      <details open={Boolean(errors.text) || form.values.text !== standardText}>
        <summary>Change the text</summary>
        <TextArea
          form={form}
          name="text"
          label="Text of the letter"
          hint="A line that starts with # is a heading. A word in braces is filled in for each person, and can be any heading of your spreadsheet. Empty the box to get the usual text back."
          rows={16}
        />
        <Facts facts={Object.entries(LETTER_FIELDS).map(([field, meaning]) => [`{${field}}`, meaning])} />
      </details>
      <details open={Boolean(typed.values.numbers)}>
        <summary>Make only some people's letters</summary>
        <Input
          form={form}
          name="numbers"
          label="Their numbers"
          hint="With commas between them, for somebody who has lost theirs."
        />
      </details>
      <div class="actions main">
        <button type="submit">Show the letters</button>
        <button type="submit" class="link" name="go" value="download">
          Download them
        </button>
        <a href={`../${id}`}>Back to the draw</a>
      </div>
    </form>,
  );
}
