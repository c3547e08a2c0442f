import { Fragment, type VNode } from "preact";
import type { DrawState } from "./draw-state.ts";
import { listed, Time } from "./parts.tsx";

/** What a reader must be told before anything else about a draw, wherever the draw is shown. */

export function Badges({ state }: { state: DrawState }): VNode {
  const { status, overdue, replacedBy, replaces, awaited, twins } = state;
  return (
    <span class="badges">
      {status === "drawn" && <span class="badge">Drawn</span>}
      {status === "cancelled" && <span class="badge error">Cancelled</span>}
      {status === "open" && (overdue ? <span class="badge warning">Overdue</span> : <span class="badge">Open</span>)}
      {replacedBy.length > 0 && <span class="badge error"> Replaced</span>}
      {replaces !== null && <span class="badge warning"> Rerun</span>}
      {twins.length > 0 && <span class="badge warning"> Same figures twice</span>}
      {status === "drawn" && awaited.length > 0 && <span class="badge warning"> Reveal missing</span>}
    </span>
  );
}

export function DrawLinks({ ids, root }: { ids: readonly string[]; root: string }): VNode {
  return (
    <>
      {ids.map((id, at) => (
        <Fragment key={id}>
          {at > 0 && ", "}
          <a href={`${root}draws/${id}/`}>{id}</a>
        </Fragment>
      ))}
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

export function Warnings({ state, root }: { state: DrawState; root: string }): VNode {
  const { status, ended, reason, replacedBy, replaces, rivals, awaited, twins, isOtherChain } = state;
  return (
    <>
      {status === "open" && <Lateness state={state} />}
      {status === "cancelled" && (
        <p class="notice error">
          <strong>This draw was cancelled, and has no result.</strong> The official gave the time as{" "}
          <Time at={ended as string} /> and the reason as: <q>{reason}</q> The official may have known the outcome by
          then. Ask the contributors when they revealed.
        </p>
      )}
      {replacedBy.length > 0 && (
        <p class="notice error">
          <strong>This draw has been replaced</strong> by <DrawLinks ids={replacedBy} root={root} />. {SECOND_TRY}
        </p>
      )}
      {replaces !== null && (
        <p class="notice warning">
          <strong>This draw is a rerun.</strong> It replaces <DrawLinks ids={[replaces]} root={root} />. {SECOND_TRY}
        </p>
      )}
      {rivals.length > 0 && (
        <p class="notice warning">
          <strong>It is not the only rerun of that draw:</strong> see <DrawLinks ids={rivals} root={root} />.{" "}
          {WHICH_COUNTS}
        </p>
      )}
      {isOtherChain && (
        <p class="notice warning">
          <strong>It does not use drand’s public chain, quicknet.</strong> Whoever runs a chain knows its rounds
          beforehand, and the time of the round is the official’s word.
        </p>
      )}
      {status === "drawn" && awaited.length > 0 && (
        <p class="notice warning">
          <strong>It was drawn without the secret of {listed(awaited)}.</strong> The rules allow that once reveals have
          closed. Ask them whether they tried to reveal in time.
        </p>
      )}
      {twins.length > 0 && (
        <p class="notice warning">
          <strong>The same figures were announced for another draw,</strong> and not as a rerun: see{" "}
          <DrawLinks ids={twins} root={root} />. {WHICH_COUNTS}
        </p>
      )}
    </>
  );
}
