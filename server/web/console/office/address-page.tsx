import { type FormState, type Frame, Notice, type Page, screen } from "../parts.tsx";
import { AddressInput } from "./fields.tsx";

/** Paths below `/console/`. */
interface Onward {
  /** Where saving the address leads. */
  readonly back: string;
  /** What was asked for, without this question. */
  readonly rehearsal?: string;
}

/** Stands before anything that would carry an address which the public cannot reach. */
export function addressPage(frame: Frame, baseUrl: string, { back, rehearsal }: Onward, form: FormState): Page {
  const { root } = frame;
  return screen(
    frame,
    { title: "Where will people find your draws?", errors: form.errors },
    <form method="post" action={`${root}console/address`}>
      <input type="hidden" name="next" value={back} />
      <Notice tone="warning">
        {`Notices, letters and their QR codes would send people to ${baseUrl}, which works only on this computer or in your office. Once they are printed or sent, that cannot be put right.`}
      </Notice>
      <AddressInput form={form} />
      <div class="actions main">
        <button type="submit">Save the address</button>
        {rehearsal && <a href={`${root}console/${rehearsal}`}>This is a rehearsal: go on without it</a>}
      </div>
    </form>,
  );
}
