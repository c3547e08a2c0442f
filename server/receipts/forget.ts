import { sealedRowsOf } from "../../shared/kinds/registry.ts";
import { formatTime } from "../../shared/time.ts";
import type { Context } from "../context.ts";
import { Refusal } from "../faults.ts";
import { keepLatest } from "../ledger/latest.ts";
import type { Ledger } from "../ledger/ledger.ts";
import { correctedFrom, erasedAt, eraseRegister, settleRegisters } from "../ledger/registers/files.ts";
import { Checklists } from "../web/console/checklists.ts";
import { type Draft, Drafts } from "../web/console/draft/store.ts";
import { slugOf } from "../web/console/slug.ts";

/** Erasing what the ledger's folder holds about a draw's people. The public record has no names, and does not change. */

/** The draw, after the earlier versions of it that were corrected: their registers name the same people. */
export function versionsOf(ledger: Ledger, id: string): string[] {
  const earlier = correctedFrom(ledger, ledger.draw(id));
  return earlier === null ? [id] : [...versionsOf(ledger, earlier), id];
}

/** A draft goes when it is announced, but a crash just then leaves it, and a draw may be announced by other means. */
function discardDrafts({ dir }: Ledger, ids: readonly string[]): Pick<Forgotten, "drafts" | "otherDrafts"> {
  const drafts = new Drafts(dir);
  const sources = ids.map((id) => new Checklists(dir).of(id).draft);
  const isOfDraw = ({ id, values, attempt, corrects }: Draft): boolean =>
    sources.includes(id) ||
    [values.id?.trim() || slugOf(values.title ?? ""), attempt?.draw, corrects].some((draw) => ids.includes(draw ?? ""));
  const found = drafts.all().filter(isOfDraw);
  for (const { id } of found) drafts.discard(id);
  drafts.removeStrayFiles();
  return { drafts: found.length, otherDrafts: drafts.all().filter(({ fileName }) => fileName !== null).length };
}

export interface Forgotten {
  /** The draws whose registers were erased just now. It is empty on a second try. */
  readonly erased: string[];
  /** How many of the console's drafts were discarded, with their uploaded files. */
  readonly drafts: number;
  /** How many drafts of other draws still have an uploaded file. One may be an abandoned try with the same people. */
  readonly otherDrafts: number;
}

/** Oldest first, so that after a crash the same command finishes the work. Backups and sent receipts are not touched. */
export function forget({ ledger, now }: Pick<Context, "ledger" | "now">, id: string): Forgotten {
  return ledger.write(() => {
    keepLatest(ledger);
    settleRegisters(ledger);
    const ids = ledger.findDraw(id) ? versionsOf(ledger, id) : [id];
    const discarded = discardDrafts(ledger, ids);
    const { drafts } = discarded;
    if (drafts > 0 && !ledger.findDraw(id)) return { erased: [], ...discarded };
    const sealed = ids.filter((each) => sealedRowsOf(ledger.draw(each).problem()).length > 0);
    if (sealed.length === 0 && drafts === 0) {
      throw new Refusal(
        "no-register",
        `The draw "${id}" has no register and no uploaded file, so there is nothing to erase.`,
      );
    }
    const erased = sealed.filter((each) => erasedAt(ledger, each) === null);
    for (const each of erased) eraseRegister(ledger, each, formatTime(now()));
    return { erased, ...discarded };
  });
}
