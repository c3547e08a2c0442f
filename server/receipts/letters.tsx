import { createHash } from "node:crypto";
import type { ComponentChildren, VNode } from "preact";
import { renderToString } from "preact-render-to-string";
import { roundTime } from "../../shared/beacon/drand.ts";
import type { Draw } from "../../shared/record/state.ts";
import { formatTime, unixSeconds } from "../../shared/time.ts";
import { viewOf } from "../../verifier/kinds/registry.ts";
import { dateInZone, inZone } from "../../verifier/wording/times.ts";
import type { Context } from "../context.ts";
import { UsageError } from "../faults.ts";
import type { Ledger } from "../ledger/ledger.ts";
import { correctedFrom } from "../ledger/registers/files.ts";
import { settingsOf } from "../ledger/settings.ts";
import { phrase, setting } from "../phrase.ts";
import { type LetterField, type Piece, parseLetterText, standardText } from "./letter-text.ts";
import { QrCode } from "./qr-code.tsx";
import type { Receipt, Receipts } from "./receipts.ts";

/** The receipts as one HTML file to print, a letter on each page. It has no script, and loads nothing. */

export interface LetterOptions {
  /** In place of `letterText`'s. */
  readonly text?: string;
  /** Whom to tell if something is wrong, such as "Ms Rivera on 555 0100". The default is "us". */
  readonly contact?: string;
  /** When to speak up by, in Unix seconds. The default is a day before the draw, or the draw's time if that is nearer. */
  readonly by?: number;
}

const STYLE = `
@page { margin: 18mm 22mm }
body { margin: 0; color: #000; background: #fff; font: 11pt/1.4 Georgia, "Times New Roman", serif }
article { break-after: page; overflow-wrap: anywhere }
article:last-of-type { break-after: auto }
header { display: flex; flex-wrap: wrap; justify-content: space-between; align-items: baseline; gap: 0 2em; padding-bottom: .5em; border-bottom: 1pt solid }
header strong { font-size: 15pt }
h1 { margin: 1em 0 .5em; font-size: 14pt }
h2 { margin: 1em 0 .3em; font-size: 11.5pt }
p { margin: 0 0 .7em; white-space: pre-line }
.number { white-space: nowrap }
.receipt { display: flex; flex-wrap: wrap; align-items: center; gap: 0 4mm; break-inside: avoid }
.receipt a { flex: 1 1 50mm; color: inherit; font: 7pt/1.3 monospace; text-decoration: none; word-break: break-all }
.qr { flex: none; width: 58mm; height: 58mm }
@media screen { body { background: #e8e8e8 } article { max-width: 166mm; margin: 1em auto; padding: 5%; background: #fff } }
`;

/** The content security policy that the letters carry. A server that shows them must send it in place of its own. */
export const LETTERS_POLICY = `default-src 'none'; style-src 'sha256-${createHash("sha256").update(STYLE).digest("base64")}'`;

const DAY = 86_400;

/** The text that a draw's letters have unless the official edits it. */
export function letterText(ledger: Ledger, draw: Draw): string {
  return standardText(
    draw.end ? "drawn" : correctedFrom(ledger, draw) === null ? "entered" : "corrected",
    viewOf(draw.problem()).noun(draw.problem()),
  );
}

/** The round's time or, without drand, when the reveals are due. */
function dueAt({ announcement: { drand, deadline } }: Draw): number {
  return drand ? roundTime(drand) : unixSeconds(deadline);
}

function objectionsBy(draw: Draw, now: number, chosen: number | undefined): number {
  const due = dueAt(draw);
  if (chosen === undefined) return now + 2 * DAY <= due ? due - DAY : due;
  if (draw.end || chosen <= due) return chosen;
  throw new UsageError(
    phrase`${setting("by")} is after the draw is due, at ${formatTime(due)}. The list cannot be corrected then.`,
  );
}

/** Whatever is wrong with the options is thrown before the first chunk is given. */
export function lettersHtml(
  { ledger, now }: Pick<Context, "ledger" | "now">,
  { draw, headings, entries, results, each }: Receipts,
  options: LetterOptions = {},
): Iterable<string> {
  const paragraphs = parseLetterText(options.text ?? letterText(ledger, draw), headings, results !== null);
  const settings = settingsOf(ledger);
  const zone = settings.timeZone ?? "UTC";
  const office = settings.name ?? ledger.key.name;
  const { title, drand } = draw.announcement;
  const moment = inZone(draw.end?.time ?? formatTime(dueAt(draw)), zone);
  const by = inZone(formatTime(objectionsBy(draw, now(), options.by)), zone);
  const today = dateInZone(formatTime(now()), zone);

  const fields: Record<LetterField, (receipt: Receipt) => ComponentChildren> = {
    person: ({ details }) => (
      <strong>
        <bdi>{details}</bdi>
      </strong>
    ),
    number: ({ name }) => <strong class="number">{name}</strong>,
    entry: ({ row }) => entries.entry(row),
    chance: ({ row }) => entries.chance(row),
    result: ({ row }) => <strong>{results?.sentence(row)}</strong>,
    title: () => title,
    when: () => `${draw.end || drand ? "on" : "by"} ${moment}`,
    by: () => by,
    contact: () => options.contact?.trim() || "us",
    office: () => office,
    link: ({ link, name }) => (
      <span class="receipt">
        <QrCode url={link} label={`QR code for the receipt of ${name}`} />
        <a href={link}>{link}</a>
      </span>
    ),
  };
  const filled = (piece: Piece, receipt: Receipt): ComponentChildren => {
    if (typeof piece === "string") return piece;
    return "field" in piece ? fields[piece.field](receipt) : <bdi>{receipt.cells[piece.column]}</bdi>;
  };
  const firstHeading = paragraphs.findIndex(({ isHeading }) => isHeading);
  const letter = (receipt: Receipt): VNode => (
    <article>
      <header>
        <strong>{office}</strong> <span>{today}</span>
      </header>
      {paragraphs.map(({ isHeading, pieces }, at) => {
        const Tag = isHeading ? (at === firstHeading ? "h1" : "h2") : "p";
        return <Tag key={at}>{pieces.map((piece) => filled(piece, receipt))}</Tag>;
      })}
    </article>
  );

  const head = (
    <head>
      <meta charset="utf-8" />
      <meta http-equiv="Content-Security-Policy" content={LETTERS_POLICY} />
      <meta name="viewport" content="width=device-width, initial-scale=1" />
      <title>{`Letters · ${title}`}</title>
    </head>
  );
  function* chunks(): Generator<string> {
    yield `<!doctype html>\n<html lang="en">${renderToString(head).replace("</head>", `<style>${STYLE}</style></head>`)}<body><main>\n`;
    for (const receipt of each()) yield `${renderToString(letter(receipt))}\n`;
    yield "</main></body></html>\n";
  }
  return chunks();
}
