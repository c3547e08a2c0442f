import { sha256 } from "../../../shared/crypto/hash.ts";
import { leafHash } from "../../../shared/log/merkle.ts";
import type { Announcement, Cancel, Result } from "../../../shared/record/entries.ts";
import { formatTime } from "../../../shared/time.ts";
import { latestEntriesButReveals } from "../../ledger/queries.ts";
import type { Site } from "./resource.ts";

/** The latest announcements, results and cancellations, as Atom (RFC 4287). */

const ENTRIES_SHOWN = 100;

/** XML has no way to write U+FFFE or U+FFFF, which a title may hold. */
function escaped(text: string): string {
  return text.replace(/[\ufffe\uffff]/g, "\ufffd").replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

/** A UUID of version 8 (RFC 9562) from a hash, so that an entry keeps its id wherever the site moves. */
function urnOf(hash: string): string {
  return hash.replace(/^(.{8})(.{4}).(.{3}).(.{3})(.{12}).*/, "urn:uuid:$1-$2-8$3-8$4-$5");
}

function wordsFor(entry: Announcement | Result | Cancel, hash: string): [verb: string, summary: string] {
  if (entry.type === "result") return ["Drawn", `The official has logged a result, with the seed ${entry.seed}.`];
  if (entry.type === "cancel") return ["Cancelled", `The official gave this reason: ${entry.reason}`];
  const rerun = entry.replaces === null ? "" : ` It replaces the draw ${entry.replaces}.`;
  return ["Announced", `The announcement's hash is ${hash}.${rerun}`];
}

export function feed({ ledger, baseUrl }: Site): string {
  let updated = formatTime(0);
  const entries = latestEntriesButReveals(ledger, ENTRIES_SHOWN).map((body) => {
    const entry = JSON.parse(body) as Announcement | Result | Cancel;
    const draw = ledger.draw(entry.draw);
    const [verb, summary] = wordsFor(entry, draw.hash);
    if (entry.time > updated) updated = entry.time;
    return `  <entry>
    <id>${urnOf(leafHash(body))}</id>
    <title>${verb}: ${escaped(draw.announcement.title)}</title>
    <updated>${entry.time}</updated>
    <link href="${escaped(baseUrl)}draws/${entry.draw}/"/>
    <summary>${escaped(summary)}</summary>
  </entry>
`;
  });
  const origin = escaped(ledger.key.name);
  return `<?xml version="1.0" encoding="utf-8"?>
<feed xmlns="http://www.w3.org/2005/Atom">
  <id>${urnOf(sha256(ledger.key.text))}</id>
  <title>Draws of ${origin}</title>
  <author><name>${origin}</name></author>
  <updated>${updated}</updated>
  <link rel="self" href="${escaped(baseUrl)}feed.xml"/>
  <link href="${escaped(baseUrl)}"/>
${entries.join("")}</feed>
`;
}
