import type { VNode } from "preact";
import { counted } from "../../../../shared/text.ts";
import type { Ledger } from "../../../ledger/ledger.ts";
import { witnessStates } from "../../../remote/witness-list.ts";
import { withoutCommand } from "../../../remote/witnesses.ts";
import { type FormState, Input, Notice, Table } from "../parts.tsx";
import { withOfficeTimes } from "./office.ts";

const STATES = {
  current: ["success", "Up to date"],
  behind: ["warning", "Behind"],
  alarm: ["error", "Alarm"],
} as const;

/** Goes at the top of a page: an alarm means that nothing more should be recorded. */
export function WitnessAlarms({ ledger }: { ledger: Ledger }): VNode {
  const alarms = witnessStates(ledger).flatMap(({ trouble }) => (trouble?.isAlarm ? [trouble.message] : []));
  return (
    <>
      {alarms.map((alarm) => (
        <Notice key={alarm} tone="error">
          {withOfficeTimes(ledger, withoutCommand(alarm))}
        </Notice>
      ))}
    </>
  );
}

/** How each witness stands. With `canRemove` it must be inside a form. */
export function WitnessList({ ledger, canRemove }: { ledger: Ledger; canRemove?: boolean }): VNode | null {
  const witnesses = witnessStates(ledger);
  if (witnesses.length === 0) return null;
  const removal = (name: string, key: string): VNode => (
    <button type="submit" class="secondary" name="removeWitness" value={key} aria-label={`Remove ${name}`}>
      Remove
    </button>
  );
  const rows = witnesses.map(({ name, key, state, cosigned }) => [
    name,
    <span key="state" class={`badge ${STATES[state][0]}`}>
      {STATES[state][1]}
    </span>,
    cosigned ? `${counted(cosigned.size, "entry", "entries")} of ${ledger.size()}` : "Nothing yet",
    ...(canRemove ? [removal(name, key)] : []),
  ]);
  const columns = ["Witness", "State", "Has signed", ...(canRemove ? ["Change"] : [])];
  return (
    <>
      <Table label="Witnesses" columns={columns} rows={rows} />
      {witnesses.some(({ state }) => state === "behind") && <p>One that is behind is asked again until it answers.</p>}
      {witnesses.map(
        ({ key, trouble }) =>
          trouble &&
          !trouble.isAlarm && (
            <Notice key={key} tone="warning">
              {withOfficeTimes(ledger, withoutCommand(trouble.message))}
            </Notice>
          ),
      )}
    </>
  );
}

export const WHAT_A_WITNESS_IS =
  "A witness is another body's server, such as a newspaper's, that signs and dates your record as it grows, so that nobody can backdate or rewrite it. It serves all your draws from then on.";

export const WITNESS_FIELDS = ["witnessUrl", "witnessKey"];

/** The inside of a form. `takeWitness` reads it. */
export function WitnessFields({ ledger, form }: { ledger: Ledger; form: FormState }): VNode {
  return (
    <>
      <p>Send the witness your office's public key. They send back their address and their own key.</p>
      <pre>{ledger.key.text}</pre>
      <Input form={form} name="witnessUrl" label="The witness's address" hint="Such as https://witness.example.net" />
      <Input form={form} name="witnessKey" label="The witness's key" hint="One line, which starts with their name." />
      <p>
        <button type="submit" class="secondary" name="go" value="stay">
          Add this witness
        </button>
      </p>
    </>
  );
}
