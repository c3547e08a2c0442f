import type { Command } from "commander";
import { counted } from "../../../shared/text.ts";
import { rowsFrom } from "../../../verifier/kinds/view.ts";
import { factLines } from "../../../verifier/terminal/terminal.ts";
import type { When } from "../../../verifier/wording/times.ts";
import type { Context } from "../../context.ts";
import { type Fact, noticeOf } from "../../draws/notice.ts";
import { type DrawStatus, statusOfDraw } from "../../draws/status.ts";
import { noticeLink } from "../../receipts/links.ts";
import { witnessStates } from "../../remote/witness-list.ts";
import { allot, defineCommand, type Globals, next, present } from "../command.ts";
import { withContext } from "../context.ts";
import { nextStep, noticeLines, officeTime, witnessLines } from "../draw-lines.ts";
import { type SiteOptions, siteFor, siteOption } from "../site-option.ts";
import { tableLines } from "../table.ts";

/** The overview lists every open draw, and this many of the latest. */
const LATEST = 20;

function statusInWords(draw: DrawStatus, when: When): string {
  if (draw.status !== "open") return `${draw.status} at ${when(draw.ended as string)}`;
  const late = draw.overdue ? "overdue, " : "open, ";
  if (draw.ready) return `${late}ready to draw`;
  if (draw.takesReveals) return `${late}waiting for ${draw.awaited.join(", ")} (due ${when(draw.deadline)})`;
  return `${late}waiting for drand round ${draw.drand?.round} at ${when(draw.drand?.time ?? draw.deadline)}`;
}

function showDraw(context: Context, id: string, options: Globals & SiteOptions): void {
  const draw = context.ledger.draw(id);
  const link = noticeLink(context.ledger, draw, siteFor(context, options));
  const status = statusOfDraw(draw, context.now(), context.ledger);
  const witnesses = witnessStates(context.ledger);
  const facts: [string, string | null][] = [
    ["Status", statusInWords(status, officeTime(context.ledger))],
    ["Revealed", status.revealed.join(", ")],
    ["Not revealed", status.awaited.join(", ")],
    ["Timing", status.timing?.message ?? null],
    ["Seed", status.seed],
    ["Reason", status.reason],
  ];
  present(
    options,
    () => ({ ...status, link }),
    () => [
      ...factLines(facts.filter(([, value]) => value) as Fact[]),
      ...witnesses.filter(({ state }) => state !== "current").flatMap(witnessLines),
      "",
      ...noticeLines(noticeOf(context.ledger, draw), link),
    ],
  );
  next(nextStep(options, status, context.ledger));
}

function showLedger({ ledger, now }: Context, options: Globals): void {
  const ids = new Set([...ledger.openDrawIds(), ...ledger.drawIds(LATEST)]);
  const draws = [...ids].map((id) => statusOfDraw(ledger.draw(id), now(), ledger));
  const witnesses = witnessStates(ledger);
  const pending = draws.filter(({ timing }) => timing?.state === "pending");
  const timed = draws.filter((draw) => pending.includes(draw) || (draw.timing && draw.status === "open"));
  const [size, drawCount] = [ledger.size(), ledger.drawCount()];
  const table = rowsFrom(
    ["draw", "status"],
    draws.map((draw) => [draw.id, statusInWords(draw, officeTime(ledger))]),
  );
  present(
    options,
    () => ({ origin: ledger.key.name, key: ledger.key.text, size, drawCount, draws, witnesses }),
    () => [
      `${ledger.key.name}: ${counted(drawCount, "draw")} in ${counted(size, "entry", "entries")}.`,
      ...(draws.length > 0 ? ["", ...tableLines({ ...table, nameColumn: 0 })] : []),
      ...(drawCount > draws.length
        ? [`… and ${counted(drawCount - draws.length, "earlier draw")}, all finished.`]
        : []),
      ...(timed.length + witnesses.length > 0 ? [""] : []),
      ...timed.map(({ id, timing }) => `Timing of "${id}": ${timing?.message}`),
      ...witnesses.flatMap(witnessLines),
    ],
  );
  const open = pending[0] ?? draws.find((draw) => draw.ready) ?? draws.find((draw) => draw.status === "open");
  next(
    open
      ? nextStep(options, open, ledger)
      : `nothing is open. To start a draw, see ${allot(options, "announce --help")}`,
  );
}

export function addStatus(program: Command): void {
  defineCommand(
    program,
    "status [id]",
    "show what is open, who is awaited and what comes next",
    "allot status",
    "allot status council-2027",
  )
    .addOption(siteOption())
    .action((id: string | undefined, _options: unknown, command: Command) => {
      const options = command.optsWithGlobals<Globals & SiteOptions>();
      return withContext(options, (context) =>
        id === undefined ? showLedger(context, options) : showDraw(context, id, options),
      );
    });
}
