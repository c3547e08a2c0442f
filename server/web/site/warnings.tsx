import { Fragment, type VNode } from "preact";
import { grouped, listed } from "../../../shared/text.ts";
import type { WarningData } from "../../../verifier/check/warnings.ts";
import { warningInWords } from "../../../verifier/wording/warnings.ts";
import { type DrawState, warningOf } from "./draw-state.ts";
import { Time } from "./public-page.tsx";

/** The verifier's warnings about a draw, in words for a visitor. They come first wherever the draw is shown. */

export function Badges({ state }: { state: DrawState }): VNode {
  const { status, overdue } = state;
  return (
    <span class="badges">
      {status === "drawn" && <span class="badge">Drawn</span>}
      {status === "cancelled" && <span class="badge error">Cancelled</span>}
      {status === "open" && (overdue ? <span class="badge warning">Overdue</span> : <span class="badge">Open</span>)}
      {warningOf(state, "replaced") && <span class="badge error"> Replaced</span>}
      {warningOf(state, "rerun") && <span class="badge warning"> Rerun</span>}
      {warningOf(state, "repeated-problem") && <span class="badge warning"> Same figures twice</span>}
      {warningOf(state, "missing-reveal") && <span class="badge warning"> Reveal missing</span>}
    </span>
  );
}

export function DrawLinks({ ids, more = 0, root }: { ids: readonly string[]; more?: number; root: string }): VNode {
  return (
    <>
      {ids.map((id, at) => (
        <Fragment key={id}>
          {at > 0 && ", "}
          <a href={`${root}draws/${id}/`}>{id}</a>
        </Fragment>
      ))}
      {more > 0 && ` and ${grouped(more)} more`}
    </>
  );
}

/** The end of a draw's line in a list of draws. */
export function ReplacedBy({ state, root }: { state: DrawState; root: string }): VNode | null {
  const warning = warningOf(state, "replaced");
  if (!warning) return null;
  return (
    <>
      {" · replaced by "}
      <DrawLinks {...warning.by} root={root} />
    </>
  );
}

const SECOND_TRY = "Check both, and whether the law allowed a second try.";
const WHICH_COUNTS = "The notice published beforehand says which one counts.";

/**
 * A page holds no clock time of its own, or each publication would rewrite it. It says instead on which side of
 * the due time it was made, which is all that "overdue" turns on.
 */
function Lateness({ state: { overdue, due } }: { state: DrawState }): VNode {
  return overdue ? (
    <p class="notice warning">
      <strong>This draw is overdue.</strong> It was due on <Time at={due} />. This page was made after that time, and
      the ledger then had no result for it. Somebody may be holding it up.
    </p>
  ) : (
    <p class="notice warning" data-due={due} hidden>
      <strong>By your clock, this draw is past its time.</strong> This page was made before <Time at={due} />. Reload
      it: if nothing changes, the draw is overdue or this copy is out of date.
    </p>
  );
}

function Notice({ warning, state, root }: { warning: WarningData; state: DrawState; root: string }): VNode | null {
  switch (warning.code) {
    case "overdue":
      return null; // `Lateness` says it.
    case "cancelled":
      return (
        <p class="notice error">
          <strong>This draw was cancelled, and has no result.</strong> The official gave the time as{" "}
          <Time at={state.ended as string} /> and the reason as: <q>{warning.reason}</q> The official may have known the
          outcome by then. Ask the contributors when they revealed.
        </p>
      );
    case "replaced":
      return (
        <p class="notice error">
          <strong>This draw has been replaced</strong> by <DrawLinks {...warning.by} root={root} />. {SECOND_TRY}
        </p>
      );
    case "rerun":
      return (
        <>
          <p class="notice warning">
            <strong>This draw is a rerun.</strong> It replaces <DrawLinks ids={[warning.replaces]} root={root} />.{" "}
            {SECOND_TRY}
          </p>
          {warning.otherReruns.ids.length > 0 && (
            <p class="notice warning">
              <strong>It is not the only rerun of that draw:</strong> see{" "}
              <DrawLinks {...warning.otherReruns} root={root} />. {WHICH_COUNTS}
            </p>
          )}
        </>
      );
    case "untrusted-chain":
      return (
        <p class="notice warning">
          <strong>It does not use drand’s public chain, quicknet.</strong> Whoever runs a chain knows its rounds
          beforehand, and the time of the round is the official’s word.
        </p>
      );
    case "missing-reveal":
      return (
        <p class="notice warning">
          <strong>It was drawn without the secret of {listed(warning.contributors)}.</strong> The rules allow that once
          reveals have closed. Ask them whether they tried to reveal in time.
        </p>
      );
    case "repeated-problem":
      return (
        <p class="notice warning">
          <strong>The same figures were announced for another draw,</strong> and not as a rerun: see{" "}
          <DrawLinks ids={warning.others} root={root} />. {WHICH_COUNTS}
        </p>
      );
    default:
      return <p class="notice warning">{warningInWords(warning)}</p>;
  }
}

/** A result that does not count is said first. */
function isGrave({ code }: WarningData): boolean {
  return code === "cancelled" || code === "replaced";
}

/** `ofProblem` are the problem's own warnings, for a page that has read the problem. */
export function Warnings({
  state,
  root,
  ofProblem = [],
}: {
  state: DrawState;
  root: string;
  ofProblem?: readonly WarningData[];
}): VNode {
  const all = [...state.warnings, ...ofProblem];
  return (
    <>
      {state.status === "open" && <Lateness state={state} />}
      {[...all.filter(isGrave), ...all.filter((warning) => !isGrave(warning))].map((warning) => (
        <Notice key={warning.code} warning={warning} state={state} root={root} />
      ))}
    </>
  );
}
