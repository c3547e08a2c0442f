import type { VNode } from "preact";
import { counted, listed } from "../../../../shared/text.ts";
import { placeOf } from "../../../../verifier/wording/times.ts";
import type { Ledger } from "../../../ledger/ledger.ts";
import { settingsOf } from "../../../ledger/settings.ts";
import { listWitnesses } from "../../../remote/witness-list.ts";
import { ownZone } from "../../../time/zones.ts";
import { Facts } from "../../site/parts.tsx";
import { ZoneSelect } from "../office/fields.tsx";
import { Choices, type Errors, type Frame, Input, type Page, Select } from "../parts.tsx";
import { labelOf } from "../words.ts";
import { stepPage } from "./step-page.tsx";
import type { Draft } from "./store.ts";
import { waitingCards } from "./waiting-cards.ts";

const REPLACEABLE_SHOWN = 200;

const LEAVE_TIME =
  "Leave a few days, so that people can read the notice and tell you of any mistake. The draw uses a public random number that does not exist until then.";
const KEEP_THE_TIME = "Leave it empty to keep the time that you announced.";

const WHEN = [
  {
    value: "yes",
    label: "At a set time, with drand (recommended)",
    hint: "drand is a public service that gives out a new random number every three seconds. Its number for your time is mixed with any contributors' secrets. A contributor who stays away cannot hold up the draw.",
  },
  {
    value: "no",
    label: "As soon as every contributor has revealed",
    hint: "This needs no internet, but one contributor who stays away holds up the draw.",
  },
];

function Stronger({ draft, ledger }: { draft: Draft; ledger: Ledger }): VNode {
  const waiting = waitingCards(ledger, draft).length;
  const contributors = listed(draft.cards.map(({ name }) => name));
  const arrivals = waiting > 0 && `${counted(waiting, "card has", "cards have")} arrived for you to pick from`;
  return (
    <>
      <h2 class="near">Make it stronger, if you wish</h2>
      <p>
        The draw needs nobody else. For one that may be disputed, contributors add randomness of their own, and a
        witness signs and dates your record.
      </p>
      <Facts
        facts={[
          ["Contributors", contributors],
          ["New cards", arrivals],
          ["Witnesses", listed(listWitnesses(ledger).map(({ key }) => key.name))],
        ]}
      />
      <p>
        <button type="submit" class="secondary" name="go" value="cards">
          Add contributors or a witness
        </button>
      </p>
    </>
  );
}

export function timePage(frame: Frame, draft: Draft, ledger: Ledger, errors: Errors): Page {
  const { timeZone } = settingsOf(ledger);
  const values: Record<string, string> = { drand: "yes", zone: timeZone ?? ownZone(), ...draft.values };
  const form = { values, errors };
  const open = new Set(ledger.openDrawIds());
  const ended = ledger.drawIds(REPLACEABLE_SHOWN).filter((id) => !open.has(id));
  const isZoneUsual = values.zone === timeZone && !errors.zone;
  const zone = <ZoneSelect form={form} name="zone" label="Time zone of these times" />;
  const isFoldInUse =
    values.drand === "no" ||
    errors.drand ||
    ["id", "replaces", "deadline"].some((name) => values[name] || errors[name]);
  return stepPage(
    frame,
    { step: "time", title: "What is the draw called, and when is it?", errors },
    <>
      <Input form={form} name="title" label="Title" hint="As the public will see it, such as “School places, 2027”." />
      <Input
        form={form}
        name="drandAt"
        kind="time"
        label={labelOf("drandAt")}
        hint={(isZoneUsual ? `In ${placeOf(timeZone)} time. ` : "") + (draft.corrects ? KEEP_THE_TIME : LEAVE_TIME)}
      />
      {!isZoneUsual && zone}
      {draft.corrects && (
        <Input
          form={form}
          name="reason"
          label="Reason for the correction"
          hint="Optional. It is public, so name nobody. Left empty, it gives the number of changes."
        />
      )}
      <details open={Boolean(isFoldInUse)}>
        <summary>More choices</summary>
        {isZoneUsual && zone}
        <Input
          form={form}
          name="id"
          label="Short name"
          hint="Optional. It goes in the draw's web address, such as places-2027. Left empty, it is made from the title."
        />
        {ended.length > 0 && !draft.corrects && (
          <Select
            form={form}
            name="replaces"
            label={labelOf("replaces")}
            hint="If this draw is a second try, say so. Otherwise checkers may take it for a hidden one."
            options={[{ value: "", label: "None" }, ...ended.map((id) => ({ value: id, label: id }))]}
          />
        )}
        {!draft.corrects && (
          <Choices form={form} name="drand" label="When is the result drawn?" type="radio" options={WHEN} />
        )}
        <Input
          form={form}
          name="deadline"
          kind="time"
          label={labelOf("deadline")}
          hint="Optional. Left empty, it is five minutes before the draw or, with no set time, a week from now."
        />
      </details>
      <Stronger draft={draft} ledger={ledger} />
    </>,
  );
}
