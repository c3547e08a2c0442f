import type { VNode } from "preact";
import { isText, tidy } from "../../../../shared/text.ts";
import { parseBaseUrl } from "../../../../verifier/http/request.ts";
import { placeOf } from "../../../../verifier/wording/times.ts";
import { isZone, zoneNames } from "../../../time/zones.ts";
import { type Errors, type FormState, hasErrors, Input, Select, type Values } from "../parts.tsx";

/** The three things that the office says about itself, at set-up and in its settings. */

export const OFFICE_FIELDS = ["name", "url", "timeZone"];

export interface Office {
  readonly name: string;
  /** It ends in a slash. */
  readonly url: string | null;
  readonly timeZone: string;
}

export const NOT_AN_ADDRESS = "Give a web address, such as https://www.example.org/lottery/, with no ? or # in it.";

/** People leave out `https://`, as browsers do. Null if it is no address. */
export function addressFrom(typed: string): string | null {
  const text = typed.trim();
  const url = /\s/.test(text) ? null : parseBaseUrl(text.includes("://") ? text : `https://${text}`);
  return url && `${url.replace(/\/index\.html$/, "")}/`;
}

export function officeFrom(values: Values): Office | { errors: Errors } {
  const errors: Errors = {};
  const name = tidy(values.name ?? "");
  if (!isText(name, 200)) errors.name = name ? "Give a shorter name, on one line." : "Give the office's name.";
  const url = values.url?.trim() ? addressFrom(values.url) : null;
  if (values.url?.trim() && url === null) errors.url = NOT_AN_ADDRESS;
  const { timeZone = "" } = values;
  if (!isZone(timeZone)) errors.timeZone = "Choose the time zone.";
  return hasErrors({ errors }) ? { errors } : { name, url, timeZone };
}

/** By city, so that typing a city's first letters finds it. */
export function ZoneSelect({ form, name, label }: { form: FormState; name: string; label: string }): VNode {
  const options = [...new Set([...zoneNames(), form.values[name] || "UTC"])]
    .map((zone) => ({ value: zone, label: zone.includes("/") ? `${placeOf(zone)} (${zone.split("/")[0]})` : zone }))
    .sort((one, other) => (one.label < other.label ? -1 : 1));
  const hint = "Choose the nearest city that keeps the same time as you.";
  return <Select form={form} name={name} label={label} hint={hint} options={options} />;
}

export function AddressInput({ form, hint = "" }: { form: FormState; hint?: string }): VNode {
  return (
    <Input
      form={form}
      name="url"
      label="Public address"
      hint={`Where people will find your draws on the web, such as https://www.example.org/lottery/. Any web host will do: Allot gives you the pages to put there. ${hint}`}
    />
  );
}

export function OfficeFields({ form }: { form: FormState }): VNode {
  return (
    <>
      <Input
        form={form}
        name="name"
        label="Name of the office"
        hint="As the public knows it. It goes on the public pages and on letters."
      />
      <AddressInput form={form} hint="If you do not know it yet, leave this empty." />
      <ZoneSelect form={form} name="timeZone" label="Time zone" />
    </>
  );
}
