import type { Ledger } from "../../../ledger/ledger.ts";
import { ownZone, zoneNames } from "../../../time/zones.ts";
import { Choices, type Errors, type Frame, Input, type Screen, Select } from "../parts.tsx";
import { LABELS } from "../plain.ts";
import { stepPage } from "./step-page.tsx";
import type { Draft } from "./store.ts";

const REPLACEABLE_SHOWN = 200;

const WHEN = [
  {
    value: "yes",
    label: "At a set time, with drand (recommended)",
    hint: "drand is a public service that gives out a new random number every three seconds. Its number for your time is mixed with the contributors' secrets. A contributor who stays away cannot hold up the draw.",
  },
  {
    value: "no",
    label: "As soon as every contributor has revealed",
    hint: "This needs no internet, but one contributor who stays away holds up the draw.",
  },
];

export function timePage(frame: Frame, draft: Draft, ledger: Ledger, errors: Errors): Screen {
  const form = { values: { drand: "yes", zone: ownZone(), ...draft.values }, errors };
  const open = new Set(ledger.openDrawIds());
  const ended = ledger.drawIds(REPLACEABLE_SHOWN).filter((id) => !open.has(id));
  const zones = zoneNames().map((zone) => ({ value: zone, label: zone.replaceAll("_", " ") }));
  return stepPage(
    frame,
    { step: "time", title: "What is the draw called, and when is it?", errors },
    <>
      <Input form={form} name="title" label="Title" hint="As the public will see it, such as “Council seats, 2027”." />
      <Input
        form={form}
        name="id"
        label="Short name"
        hint="Optional. It goes in the draw's web address, such as council-2027. Left empty, it is made from the title."
      />
      {ended.length > 0 && (
        <Select
          form={form}
          name="replaces"
          label={LABELS.replaces}
          hint="If this draw is a second try, say so. Otherwise checkers may take it for a hidden one."
          options={[{ value: "", label: "None" }, ...ended.map((id) => ({ value: id, label: id }))]}
        />
      )}
      <Choices form={form} name="drand" label="When is the result drawn?" type="radio" options={WHEN} />
      <Input
        form={form}
        name="drandAt"
        kind="time"
        label={LABELS.drandAt}
        hint="Only for a set time. Leave long enough to publish the notice and for the contributors to reveal."
      />
      <Input
        form={form}
        name="deadline"
        kind="time"
        label={LABELS.deadline}
        hint="Optional. Left empty, it is five minutes before the draw or, with no set time, a week from now."
      />
      <Select
        form={form}
        name="zone"
        label="Time zone of these times"
        hint="Choose the nearest city that keeps the same time as you."
        options={zones}
      />
    </>,
  );
}
