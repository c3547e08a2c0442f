import { type FormState, type Frame, PasteOrUpload, type Screen, Table } from "../parts.tsx";
import { stepPage } from "./step-page.tsx";
import type { Draft } from "./store.ts";

export function cardsPage(frame: Frame, { cards }: Draft, baseUrl: string, form: FormState): Screen {
  const rows = cards.map(({ name, key, commitment }) => [
    name,
    <code key="commitment">{`${commitment.slice(0, 12)}…`}</code>,
    <button key="remove" type="submit" class="secondary" name="remove" value={key} aria-label={`Remove ${name}`}>
      Remove
    </button>,
  ]);
  return stepPage(
    frame,
    { step: "cards", title: "Who contributes randomness?", errors: form.errors },
    <>
      <p>
        Contributors are people whom the losers would trust, such as each party's observer, a notary or a journalist. If
        even one of them is honest, nobody can steer the result.
      </p>
      <p>
        Ask each to make a card at{" "}
        <a
          href={`${frame.root}verify.html#contribute`}
          target="_blank"
          rel="noopener"
        >{`${baseUrl}verify.html#contribute`}</a>{" "}
        and to send it to you. They keep their secret to themselves. While you wait, you can save this draft for later.
      </p>
      <p>
        A contributor who would rather not trust this server can use a copy of that page from somewhere else, or{" "}
        <code>allot commit</code>. Encourage it: it is what shows that you could not have seen their secret.
      </p>
      <PasteOrUpload form={form} noun="card" />
      <button type="submit" class="secondary" name="go" value="stay">
        Add these cards
      </button>
      <h2>Cards in this draw</h2>
      {cards.length > 0 ? (
        <Table label="Cards" columns={["Contributor", "Commitment", "Change"]} numbersFrom={2} rows={rows} />
      ) : (
        <p>
          None yet. A draw with no contributor rests on drand alone, a public source of randomness that the next step
          offers.
        </p>
      )}
    </>,
  );
}
