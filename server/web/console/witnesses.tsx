import type { VNode } from "preact";
import { counted } from "../../../shared/text.ts";
import type { Ledger } from "../../ledger/ledger.ts";
import { witnessStates } from "../../remote/witness-list.ts";
import { Notice, Table } from "./parts.tsx";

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
          {alarm}
        </Notice>
      ))}
    </>
  );
}

export function Witnesses({ ledger }: { ledger: Ledger }): VNode {
  const witnesses = witnessStates(ledger);
  const rows = witnesses.map(({ name, state, cosigned }) => [
    name,
    <span key="state" class={`badge ${STATES[state][0]}`}>
      {STATES[state][1]}
    </span>,
    cosigned ? `${counted(cosigned.size, "entry", "entries")} of ${ledger.size()}` : "Nothing yet",
  ]);
  return (
    <>
      <h2>Witnesses</h2>
      <p>
        A witness is another body's server that signs this ledger as it grows, so that nobody can backdate or rewrite
        it.{" "}
        {witnesses.length === 0 ? (
          <>
            This ledger has none. Whoever runs this server can add one with <code>allot witness add</code>.
          </>
        ) : (
          "One that is behind is asked again until it answers."
        )}
      </p>
      {witnesses.length > 0 && <Table label="Witnesses" columns={["Witness", "State", "Has signed"]} rows={rows} />}
      {witnesses.map(
        ({ key, trouble }) =>
          trouble &&
          !trouble.isAlarm && (
            <Notice key={key} tone="warning">
              {trouble.message}
            </Notice>
          ),
      )}
    </>
  );
}
