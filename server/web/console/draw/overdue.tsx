import type { VNode } from "preact";
import { QUICKNET } from "../../../../shared/beacon/drand.ts";
import { withOfficeTimes } from "../office/office.ts";
import { Input, Notice } from "../parts.tsx";
import { inLabels, labelOf } from "../words.ts";
import type { DrawView } from "./view.ts";

function SignatureForm({ context, draw, form }: DrawView): VNode {
  const { drand } = context.ledger.draw(draw.id).announcement;
  const source =
    drand?.publicKey === QUICKNET.publicKey
      ? `https://api.drand.sh/${QUICKNET.hash}/public/${drand.round}`
      : `round ${drand?.round} at a relay of this draw's chain`;
  return (
    <form method="post" action={draw.id}>
      <input type="hidden" name="do" value="complete" />
      <Input
        form={form}
        name="drandSignature"
        label={labelOf("drandSignature")}
        hint={`Only if this server cannot reach drand. On another device, open ${source}, and copy the 96 letters and digits after "signature". A wrong one is refused, so it can do no harm.`}
      />
      <p>
        <button type="submit">Make the draw</button>
      </p>
    </form>
  );
}

/** Why a draw that is due has not been made, and the way to make it by hand. */
export function Overdue(view: DrawView): VNode {
  const { context, draw, form } = view;
  const stuck = context.scheduler.stuck.get(draw.id);
  const why =
    stuck?.code === "no-beacon" || stuck?.code === "unknown-chain"
      ? "It cannot get drand's number. The result will be the same however late that comes."
      : withOfficeTimes(context.ledger, inLabels(stuck?.words ?? ""));
  return (
    <>
      {stuck && <Notice tone="warning">{`The draw is due, and the server keeps trying. ${why}`}</Notice>}
      {draw.drand && (draw.ready || form.errors.drandSignature) && <SignatureForm {...view} />}
    </>
  );
}
