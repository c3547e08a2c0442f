import { isObject } from "../../shared/shapes.ts";

/** The site that this page came from, if it came from one. The page asks nothing of any other. */

const PATIENCE_MS = 30_000;
const BRIEF_PATIENCE_MS = 3_000;

export const isOnSite = /^https?:$/.test(location.protocol);

export interface Answer {
  readonly ok: boolean;
  readonly body: Record<string, unknown>;
}

/** Null where there is no site, or it gives no JSON. With `json`, the request is a POST. */
export async function askSite(path: string, json?: string, patience = PATIENCE_MS): Promise<Answer | null> {
  if (!isOnSite) return null;
  const post =
    json === undefined ? {} : { method: "POST", headers: { "content-type": "application/json" }, body: json };
  try {
    const signal = AbortSignal.timeout(patience);
    const response = await fetch(path, { ...post, signal, mode: "same-origin", credentials: "omit" });
    const body: unknown = await response.json();
    return { ok: response.ok, body: isObject(body) ? body : {} };
  } catch {
    return null;
  }
}

export function refusalOf({ body }: Answer): string {
  return `${body.detail ?? body.title ?? "It gave no reason."}`;
}

/** How the site presents its office. Neither is signed, so a time always names its zone and has UTC beside it. */
export interface Office {
  readonly name: string | null;
  /** Where the site names none, the device's own. */
  readonly zone: string;
}

function knownZone(timeZone: unknown): string | null {
  try {
    return typeof timeZone === "string" && new Intl.DateTimeFormat("en", { timeZone }) ? timeZone : null;
  } catch {
    return null;
  }
}

let asked: Promise<Office> | undefined;

export function office(): Promise<Office> {
  asked ??= askSite("office.json", undefined, BRIEF_PATIENCE_MS).then((answer) => {
    const { name, timeZone } = answer?.ok ? answer.body : ({} as Answer["body"]);
    const own = knownZone(new Intl.DateTimeFormat().resolvedOptions().timeZone);
    return { name: typeof name === "string" ? name : null, zone: knownZone(timeZone) ?? own ?? "UTC" };
  });
  return asked;
}
