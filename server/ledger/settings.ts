import { isText, quote, tidy } from "../../shared/text.ts";
import { parseBaseUrl } from "../../verifier/http/request.ts";
import { UsageError } from "../faults.ts";
import { phrase, setting } from "../phrase.ts";
import type { Ledger } from "./ledger.ts";

/** How the office presents itself. Settings are not signed and are no part of the record. Each is null until it is set. */
export interface Settings {
  /** The name that pages and letters show, such as "Riverside School". */
  readonly name: string | null;
  /** The public site's address, with a final slash. */
  readonly url: string | null;
  /** An IANA time zone, such as "Europe/Paris". */
  readonly timeZone: string | null;
}

const MAX_NAME_BYTES = 200;

function zoneNamed(timeZone: string): string | null {
  // Newer versions of Node take an offset such as +01:00 too, which older ones could not read back.
  if (!/^[a-z]/i.test(timeZone)) return null;
  try {
    const known = new Intl.DateTimeFormat("en", { timeZone }).resolvedOptions().timeZone;
    // Intl mends the letter case, but it also turns some current names into former ones: Kyiv into Kiev.
    return known.toLowerCase() === timeZone.toLowerCase() ? known : timeZone;
  } catch {
    return null;
  }
}

/** For each setting, what it must be, and its stored form: null if the text is not of that kind. */
const FORMS: Record<keyof Settings, { expected: string; read(text: string): string | null }> = {
  name: {
    expected: `one line of text of at most ${MAX_NAME_BYTES} bytes`,
    read: (text) => (isText(text, MAX_NAME_BYTES) ? text : null),
  },
  url: {
    expected: "an address such as https://draws.example.org/, with no password, ? or #",
    read: (text) => parseBaseUrl(text)?.concat("/") ?? null,
  },
  timeZone: { expected: "a time zone such as Europe/Paris, America/Chicago or UTC", read: zoneNamed },
};

const NAMES = Object.keys(FORMS) as (keyof Settings)[];

/** The changes in their stored form. Empty text becomes null. Throws a `UsageError` that names a bad one. */
export function checkedSettings(changes: Partial<Settings>): Partial<Settings> {
  const given = NAMES.filter((name) => changes[name] !== undefined);
  return Object.fromEntries(
    given.map((name) => {
      const text = tidy(changes[name] ?? "");
      if (text === "") return [name, null];
      const value = FORMS[name].read(text);
      if (value !== null) return [name, value];
      throw new UsageError(phrase`${setting(name)} must be ${FORMS[name].expected}; found ${quote(text)}.`);
    }),
  );
}

export function settingsOf({ store }: Ledger): Settings {
  const hasSettings = store.hasTable("settings");
  const stored = (name: keyof Settings): string | null =>
    hasSettings ? store.value<string>("SELECT value FROM settings WHERE name = ?", name) : null;
  return { name: stored("name"), url: stored("url"), timeZone: stored("timeZone") };
}

/** Changes those that are given, all or none. Null or empty text clears one. Returns the settings as they now are. */
export function changeSettings(ledger: Ledger, changes: Partial<Settings>): Settings {
  const checked = Object.entries(checkedSettings(changes));
  if (checked.length > 0) {
    ledger.write(() => {
      for (const [name, value] of checked) {
        if (value === null) ledger.store.run("DELETE FROM settings WHERE name = ?", name);
        else ledger.store.run("INSERT OR REPLACE INTO settings VALUES (?, ?)", name, value);
      }
    });
  }
  return settingsOf(ledger);
}
