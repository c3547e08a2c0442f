import { type ParseArgsConfig, parseArgs } from "node:util";
import { parseChainInfo } from "../../shared/beacon/chain-info.ts";
import { CannotCheck } from "../../shared/faults.ts";
import { parseCard } from "../../shared/record/entries.ts";
import { parsePolicy } from "../check/policy.ts";
import { parsePin, type VerifyOptions } from "../check/reader.ts";
import { readJsonFile, readSmallFile } from "../files/read.ts";

export const HELP = `Usage: allot-verify FILE|URL|LINK|- [options]
       allot-verify watch URL [options]

Checks the transcript of an Allot draw, or of a whole ledger, by recomputing all of it.
A URL may be a draw's page, a transcript or a site's root. A LINK is a notice or a receipt,
in quotation marks; its transcript is fetched from the site that it names.

What you know from elsewhere:
  --key KEY               the ledger key, from the office's notice
  --announcement HASH     the announcement's hash, from the notice published before the draw
  --notice LINK           the notice's link or your receipt; it stands for --key and --draw
  --held-since TIME       when you already had that link or hash: 2027-03-01, or 2027-03-01T12:00+01:00
  --register FILE         for an auditor: the office's register, to compare with the draw's seals
  --contributor CARDFILE  the card of a contributor whom you trust (repeatable)
  --witness KEY           a witness whom you trust (repeatable; every one must vouch)
  --policy FILE           the ledger keys that you accept, and how many witnesses are enough (C2SP tlog-policy)
  --margin SECONDS        how long before a drand round a witness must have cosigned (default 60)
  --pin FILE              a checkpoint that you saved earlier (repeatable)
  --trust-chain FILE      the /info reply of a drand chain that you trust besides quicknet

What to show:
  --draw ID               one draw of a whole ledger; the whole file is still checked
  --find NAME             one applicant's or one unit's own case
  --explain               every step, to redo with sha256sum and a calculator
  --json                  the report as one JSON value
  --csv                   the result as CSV, with the verdict on stderr
  --strict                count any warning as a failure
  --help, --version

Exit status: 0 valid, 1 invalid, 2 cannot check.

Examples:
  allot-verify "LINK" --held-since 2027-02-20
  allot-verify transcript.jsonl --key KEY --announcement HASH --contributor notary.card.json`;

/** The options that say what the reader knows. */
export const READER_OPTIONS = {
  key: { type: "string" },
  announcement: { type: "string" },
  contributor: { type: "string", multiple: true },
  witness: { type: "string", multiple: true },
  policy: { type: "string" },
  margin: { type: "string" },
  pin: { type: "string", multiple: true },
  "trust-chain": { type: "string", multiple: true },
} as const;

type Options = NonNullable<ParseArgsConfig["options"]>;
type Parsed<Config extends Options> = ReturnType<typeof parseArgs<{ options: Config; allowPositionals: true }>>;

export function usageFault(message: string): CannotCheck {
  return new CannotCheck("usage", `${message} Run allot-verify --help for the options.`);
}

/** An option given twice is refused: to keep the last would let one of the reader's checks lapse unseen. */
export function parseArguments<Config extends Options>(args: string[], options: Config): Parsed<Config> {
  const seen = new Set<string>();
  try {
    const parsed = parseArgs({ args, options: options as Options, allowPositionals: true, tokens: true });
    for (const token of parsed.tokens) {
      if (token.kind !== "option" || options[token.name]?.multiple) continue;
      if (seen.has(token.name)) throw new Error(`--${token.name} is given twice`);
      seen.add(token.name);
    }
    return parsed as unknown as Parsed<Config>;
  } catch (error) {
    throw usageFault(`${(error as Error).message.split(/\.\s|\.$/)[0]}.`);
  }
}

/** Reads the files that the options name. */
export function readerOptions(values: Parsed<typeof READER_OPTIONS>["values"]): VerifyOptions {
  if (values.margin !== undefined && !/^\d+$/.test(values.margin))
    throw usageFault("--margin takes a whole number of seconds.");
  const checkedChain = (reply: unknown): unknown => parseChainInfo(reply) && reply;
  return {
    key: values.key,
    announcement: values.announcement,
    contributors: values.contributor?.map((path) => readJsonFile(path, parseCard)),
    witnesses: values.witness,
    policy: values.policy === undefined ? undefined : readSmallFile(values.policy, (text) => parsePolicy(text) && text),
    margin: values.margin === undefined ? undefined : Number(values.margin),
    pins: values.pin?.map((path) => readSmallFile(path, parsePin)),
    chains: values["trust-chain"]?.map((path) => readJsonFile(path, checkedChain)),
  };
}
