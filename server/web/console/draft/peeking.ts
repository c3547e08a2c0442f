import { readFileSync } from "node:fs";
import { LRUCache } from "lru-cache";
import { formOf } from "../../../kinds/registry.ts";
import type { Peek } from "../../../tables/peek.ts";
import { type Unread, unreadFrom } from "./faults.ts";
import { optionsOf } from "./options.ts";
import { stampOf } from "./reading.ts";
import type { Draft, Drafts } from "./store.ts";

/** A first look at a draft's file, from which its form offers columns and values. */

export interface Peeked {
  /** Null for a problem document, which has no columns. */
  readonly peek: Peek | null;
}

const latest = new LRUCache<string, Peeked & { key: string }>({ max: 8 });

export function forgetPeeks(): void {
  latest.clear();
}

export async function peekDraft(drafts: Drafts, draft: Draft): Promise<Peeked | Unread> {
  const path = drafts.tablePath(draft.id);
  const { sheet, encoding, where } = optionsOf(draft).options;
  const { rowsAre } = formOf(draft.kind);
  const key = JSON.stringify([stampOf(path), rowsAre, sheet, encoding, where]);
  const earlier = latest.get(draft.id);
  if (earlier?.key === key) return earlier;
  const { peek } = await import("../../../tables/peek.ts");
  const bytes = readFileSync(path);
  try {
    const found = await peek(bytes, rowsAre, { sheet, encoding, where }).catch((error: unknown) => {
      // A wrong condition is reported when the table is read, beside its field, and that form needs the columns.
      if (!where) throw error;
      return peek(bytes, rowsAre, { sheet, encoding });
    });
    latest.set(draft.id, { key, peek: found });
    return { peek: found };
  } catch (error) {
    return unreadFrom(error, draft);
  }
}
