import type { Context } from "../../../context.ts";
import { backUp } from "../../../ledger/backup.ts";
import { changeSettings, type Settings } from "../../../ledger/settings.ts";
import { addWitness, removeWitness } from "../../../remote/witness-list.ts";
import { syncWitness } from "../../../remote/witnesses.ts";
import { failureOf } from "../../http-error.ts";
import { zipSite } from "../../publish/zip.ts";
import type { WorkerContext } from "../../work/context.ts";
import { type Form, fieldOf } from "../form.ts";
import type { Errors } from "../parts.tsx";
import { addressFrom } from "./fields.tsx";

/** What the console does for the office as a whole, as jobs for a worker. */

export function saveSettings({ ledger }: Context, changes: Partial<Settings>): void {
  changeSettings(ledger, changes);
}

/** Removes the witness whose button was pressed, or adds the one whose fields are filled in. */
export async function takeWitness(context: Context, form: Form): Promise<Errors> {
  const [url, key] = [fieldOf(form, "witnessUrl").trim(), fieldOf(form, "witnessKey").trim()];
  const removed = fieldOf(form, "removeWitness");
  try {
    if (removed) removeWitness(context.ledger, removed);
    if (removed || (url === "" && key === "")) return {};
    const address = addressFrom(url);
    if (address === null) return { witnessUrl: "Give the witness's address, such as https://witness.example.net" };
    if (key === "") return { witnessKey: "Give the witness's key." };
    await syncWitness(context, addWitness(context.ledger, address, key), { isQuiet: true });
    return {};
  } catch (error) {
    const { status, code, message } = failureOf(error);
    if (status >= 500) throw error;
    return code === "unknown-witness" ? {} : { witnessKey: message };
  }
}

export async function writeBackup({ ledger }: Context, path: string): Promise<void> {
  await backUp(ledger, path, true);
}

export function writeSiteZip({ ledger, now, baseUrl }: WorkerContext, path: string): void {
  zipSite({ ledger, now: now(), baseUrl }, path);
}
