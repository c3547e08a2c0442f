import { settingsOf } from "../../../ledger/settings.ts";
import type { WebContext } from "../../context.ts";
import { type FormState, type Frame, Notice, type Page, screen } from "../parts.tsx";
import { OfficeFields } from "./fields.tsx";
import { WHAT_A_WITNESS_IS, WitnessAlarms, WitnessFields, WitnessList } from "./witnesses.tsx";

export function settingsPage(frame: Frame, context: WebContext, typed: FormState, isSaved = false): Page {
  const { ledger, baseUrl } = context;
  const { name, url, timeZone } = settingsOf(ledger);
  const values = { name: name ?? "", url: url ?? "", timeZone: timeZone ?? "UTC", ...typed.values };
  const form = { values, errors: typed.errors };
  return screen(
    frame,
    { title: "Settings", errors: form.errors },
    <>
      {isSaved && <Notice tone="success">The settings are saved.</Notice>}
      <WitnessAlarms ledger={ledger} />
      {url !== null && url !== baseUrl && (
        <Notice tone="warning">{`This server was started with the address ${baseUrl}, and uses that in place of the one below.`}</Notice>
      )}
      <form method="post" action="settings">
        <OfficeFields form={form} />
        <button type="submit">Save the settings</button>
      </form>
      <h2>Witnesses</h2>
      <p>{WHAT_A_WITNESS_IS}</p>
      <form method="post" action="witnesses">
        <WitnessList ledger={ledger} canRemove />
      </form>
      <form method="post" action="witnesses">
        <WitnessFields ledger={ledger} form={form} />
      </form>
      <h2>Copies</h2>
      <p>
        The backup has your office's private key and the applicants' names, so keep it secret. The site has only what is
        public.
      </p>
      <p class="actions">
        <a class="button secondary" href="backup">
          Download a backup
        </a>
        <a class="button secondary" href="site.zip">
          Download the site as a zip
        </a>
      </p>
    </>,
  );
}
