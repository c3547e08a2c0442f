import { parseChainInfo } from "../../../shared/beacon/chain-info.ts";
import { parseCard } from "../../../shared/record/entries.ts";
import { quote } from "../../../shared/text.ts";
import { parsePolicy } from "../../check/policy.ts";
import { parsePin, type VerifyOptions } from "../../check/reader.ts";
import { parseFile } from "../small-file.ts";

/** A form's entries. Its fields have the names of the command's options. */
export type Fields = readonly (readonly [name: string, value: string | File])[];

export async function optionsOf(fields: Fields): Promise<VerifyOptions> {
  const values = (wanted: string): (string | File)[] =>
    fields.flatMap(([name, value]) => (name === wanted ? value : []));
  const text = (name: string): string | undefined => values(name).join("").trim() || undefined;
  // A file field in which nothing is chosen gives one file with no name.
  const files = <T>(name: string, parse: (text: string) => T): Promise<T[]> =>
    Promise.all((values(name) as File[]).filter((file) => file.name !== "").map((file) => parseFile(file, parse)));

  const margin = text("margin");
  if (margin !== undefined && !/^\d+$/.test(margin)) throw new Error("The margin must be a whole number of seconds.");
  const hash = text("announcement");
  if (hash !== undefined && !/^[0-9a-f]{64}$/i.test(hash)) {
    const stray = /[^0-9a-f]/i.exec(hash)?.[0];
    const found = stray ? `has ${quote(stray)} in it` : `has ${hash.length}`;
    throw new Error(
      `Look for a typing mistake in the announcement's hash. It must have 64 characters, each a digit or a letter from a to f, and yours ${found}.`,
    );
  }
  return {
    key: text("key"),
    announcement: text("announcement"),
    notice: text("notice"),
    heldSince: text("held-since"),
    contributors: await files("contributor", (card) => parseCard(JSON.parse(card))),
    witnesses: text("witness")?.split(/\s+/),
    policy: (await files("policy", (policy) => parsePolicy(policy) && policy))[0],
    margin: margin === undefined ? undefined : Number(margin),
    pins: await files("pin", parsePin),
    chains: await files("trust-chain", (reply) => parseChainInfo(JSON.parse(reply)) && JSON.parse(reply)),
    draw: text("draw"),
    strict: text("strict") !== undefined,
  };
}
