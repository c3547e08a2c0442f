import type { DrawReport } from "../check/report.ts";
import { READERS_PART } from "../check/warnings.ts";
import { quotedTitle } from "../wording/title.ts";
import type { WatchState } from "./state.ts";

/** What has happened in a ledger since the last look. */

export interface News extends Omit<DrawReport, "status" | "outcome"> {
  readonly type: "announcement" | "result" | "cancellation";
}

/** `draws` must come from a ledger that extends the one in `memory`, so its first `drawCount` were reported before. */
export function newsOf(draws: readonly DrawReport[], memory: Pick<WatchState, "drawCount" | "open">): News[] {
  const wasOpen = new Set(memory.open);
  return draws.flatMap(({ status, outcome: _, ...draw }, index) => {
    const isNew = index >= memory.drawCount;
    const hasEnded = status === "drawn" || status === "cancelled";
    const warnings = draw.warnings.filter(({ code }) => !READERS_PART.includes(code));
    const news: News[] = [];
    if (isNew) news.push({ type: "announcement", ...draw, warnings: hasEnded ? [] : warnings });
    if (hasEnded && (isNew || wasOpen.has(draw.id))) {
      news.push({ type: status === "drawn" ? "result" : "cancellation", ...draw, warnings });
    }
    return news;
  });
}

export function newsLines({ type, id, title, announcement, drand, seed, warnings }: News): string[] {
  const vouched = drand?.vouchedBy.length ? `; timing vouched for by ${drand.vouchedBy.join(", ")}` : "";
  const detail = {
    announcement: ` (hash ${announcement}${drand ? `; drand round ${drand.round} at ${drand.time}` : ""})`,
    result: ` (seed ${seed}${vouched})`,
    cancellation: "",
  }[type];
  return [
    `New ${type}: ${id}${title === null ? "" : `, ${quotedTitle(title)}`}${detail}`,
    ...warnings.map(({ code, message }) => `  - ${message} [${code}]`),
  ];
}
