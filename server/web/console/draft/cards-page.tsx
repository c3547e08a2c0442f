import type { VNode } from "preact";
import { canonicalJson } from "../../../../shared/record/json.ts";
import type { WorkerContext } from "../../work/context.ts";
import { codeOf, invitationLink } from "../invitations.ts";
import { isPrivateAddress } from "../office/address.ts";
import { officeName } from "../office/office.ts";
import { WHAT_A_WITNESS_IS, WitnessFields, WitnessList } from "../office/witnesses.tsx";
import { type FormState, type Frame, Notice, type Page, PasteOrUpload, Table } from "../parts.tsx";
import { stepPage } from "./step-page.tsx";
import type { Draft } from "./store.ts";
import { waitingCards } from "./waiting-cards.ts";

interface Props {
  readonly context: WorkerContext;
  readonly draft: Draft;
}

function Action(props: { name: string; value: string; label?: string; children: string }): VNode {
  return (
    <button type="submit" class="secondary" name={props.name} value={props.value} aria-label={props.label}>
      {props.children}
    </button>
  );
}

function Invitation({ context: { ledger, baseUrl }, draft: { invitation } }: Props): VNode {
  if (invitation === null) {
    return (
      <p>
        <Action name="invite" value="yes">
          Make an invitation link
        </Action>
      </p>
    );
  }
  return (
    <>
      <p>Send this link to each of them. It shows them the draw's title, and lets them send you a card.</p>
      <pre id="invitation">{invitationLink(baseUrl, invitation, officeName(ledger), ledger.key.text)}</pre>
      {isPrivateAddress(baseUrl) ? (
        <Notice tone="warning">
          This link works only on this computer or in your office. For other people, first give your public address in
          the settings.
        </Notice>
      ) : (
        <p class="hint">
          Cards arrive by themselves only if this server answers at that address. If your web host has only a copy of
          the site, contributors send you their cards by e-mail.
        </p>
      )}
    </>
  );
}

function Arrived({ context, draft }: Props): VNode {
  const rows = waitingCards(context.ledger, draft).map((card) => [
    card.name,
    <code key="code">{codeOf(card)}</code>,
    <Action key="pick" name="pick" value={canonicalJson(card)} label={`Add ${card.name}, code ${codeOf(card)}`}>
      Add
    </Action>,
  ]);
  return (
    <>
      <h3 id="arrived">Cards that have arrived</h3>
      {rows.length > 0 ? (
        <>
          <p>Anybody with the link can type any name. Before you add a card, ask its sender to tell you its code.</p>
          <Table label="Cards that have arrived" columns={["From", "Code", "Change"]} numbersFrom={2} rows={rows} />
        </>
      ) : (
        <p>No card is waiting. You can save this draft and come back later.</p>
      )}
      <p class="actions">
        <Action name="go" value="stay">
          Look for new cards
        </Action>
        <button type="submit" class="link" name="invite" value="yes">
          Withdraw the link and its waiting cards, and make another
        </button>
      </p>
    </>
  );
}

export function cardsPage(frame: Frame, context: WorkerContext, draft: Draft, form: FormState): Page {
  const rows = draft.cards.map((card) => [
    card.name,
    <code key="code">{codeOf(card)}</code>,
    <Action key="remove" name="remove" value={card.key} label={`Remove ${card.name}`}>
      Remove
    </Action>,
  ]);
  const { errors } = form;
  return stepPage(
    frame,
    { step: "cards", title: "Who else takes part?", errors },
    <>
      <h2 class="near">Contributors</h2>
      <p>
        Contributors are people whom the losers would trust, such as a parents' representative, a notary or a
        journalist. Each keeps a secret, sends you a <em>card</em> that stands for it, and reveals it once you have
        announced. If even one of them is honest, nobody can steer the result.
      </p>
      <Invitation context={context} draft={draft} />
      {draft.invitation !== null && <Arrived context={context} draft={draft} />}
      <h3>Cards in this draw</h3>
      {rows.length > 0 ? (
        <Table label="Cards" columns={["Contributor", "Code", "Change"]} numbersFrom={2} rows={rows} />
      ) : (
        <p>None yet.</p>
      )}
      <details open={Boolean(errors.files || errors.pasted)}>
        <summary>Add a card that came by e-mail</summary>
        <p>
          A contributor who would rather not trust this server can make a card with a copy of <code>verify.html</code>{" "}
          from somewhere else. Encourage it: it is what shows that you could not have seen their secret.
        </p>
        <PasteOrUpload form={form} noun="card" />
        <Action name="go" value="stay">
          Add these cards
        </Action>
      </details>
      <h2>Witnesses</h2>
      <p>{WHAT_A_WITNESS_IS}</p>
      <WitnessList ledger={context.ledger} canRemove />
      <details open={Boolean(errors.witnessUrl || errors.witnessKey)}>
        <summary>Add a witness</summary>
        <WitnessFields ledger={context.ledger} form={form} />
      </details>
    </>,
  );
}
