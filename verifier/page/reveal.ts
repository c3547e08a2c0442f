import type { SecretFile } from "../../shared/beacon/contributor.ts";
import { inZone } from "../wording/times.ts";
import type { Background } from "./background.ts";
import { button, element, onSubmit, say } from "./dom.ts";
import { afterSaving, handout, saveSecret } from "./handout.ts";
import { noteSeen } from "./held.ts";
import { exactRecord, ruleList, warningList } from "./record.ts";
import { current, noteSpent } from "./secrets.ts";
import { isLedgersServer, sendReveal } from "./send.ts";
import { pagedTable } from "./table.ts";
import type { ShownDraw } from "./worker/checked.ts";
import type { Prepared, Question, Reviewed } from "./worker/tasks.ts";

/** A contributor's second visit: the announcement, and one button that reveals the secret for it. */

export interface Visit {
  readonly background: Background;
  readonly question: Question;
  /** The status line above the announcement. */
  readonly state: HTMLElement;
  /** The office's name, as its site or its invitation gives it. */
  readonly office: string | null;
  refuse(error: Error): void;
}

function byHandParts({ spent, reveal, announcement }: Prepared, zone: string): HTMLElement[] {
  const when = announcement.drand ? `, to arrive before ${inZone(announcement.deadline, zone)}` : "";
  return [
    element("p", {}, [`Download or copy the reveal, and send it to the office${when}.`]),
    handout(spent, "reveal", reveal),
  ];
}

function deliveryParts(prepared: Prepared, canSend: boolean, zone: string): HTMLElement {
  if (!canSend) return element("div", {}, byHandParts(prepared, zone));
  const delivery = element("p", { role: "status", "aria-label": "Delivery" });
  const remedies = element("div");
  const send = async (): Promise<void> => {
    remedies.replaceChildren();
    say(delivery, "plain", "Sending…");
    const [tone, words] = await sendReveal(prepared);
    say(delivery, tone, words);
    if (tone === "warning")
      remedies.append(element("p", {}, [button("Send it again", send)]), ...byHandParts(prepared, zone));
  };
  send();
  return element("div", {}, [delivery, remedies]);
}

/** The secret is bound to this announcement, in the browser or else in a file, before the reveal leaves the page. */
function spend(prepared: Prepared, canSend: boolean, zone: string): HTMLElement[] {
  const { spent } = prepared;
  const replace = "A secret file that you saved earlier does not know that it is used. Replace it with this one.";
  if (!noteSpent(spent)) {
    const why = `This browser will not record that your secret is used. ${replace} Your reveal follows then.`;
    return [afterSaving(spent, why, () => deliveryParts(prepared, canSend, zone))];
  }
  const saveUsed = button("Download the used secret file", () => saveSecret(spent));
  return [
    deliveryParts(prepared, canSend, zone),
    element("p", { class: "hint" }, [replace]),
    element("p", {}, [saveUsed]),
  ];
}

async function decisionPart(secret: SecretFile, prepared: Prepared, visit: Visit): Promise<HTMLElement> {
  const { background, question, state } = visit;
  const canSend = await isLedgersServer(prepared);
  const hash = prepared.spent.revealedFor as string;
  // The page may have stood open past the deadline, so all is checked again, held to the announcement that was read.
  const confirmed = async (): Promise<void> => {
    const fields = [...question.fields.filter(([name]) => name !== "announcement"), ["announcement", hash] as const];
    const again = (await background.ask("review", { ...question, fields }, [current(secret)])) as Reviewed;
    noteSeen(hash);
    decision.replaceChildren(...(again.prepared ? spend(again.prepared, canSend, question.zone) : []));
    say(state, "plain", again.prepared ? "You have agreed to this draw." : "The office already has your secret.");
    state.focus();
  };
  const { drand, deadline } = prepared.announcement;
  const consent = element("form", {}, [
    element("p", {}, [
      `Go on only if this is the draw that you agreed to: a secret that is revealed cannot be taken back. It is ${drand ? "needed" : "due"} by ${inZone(deadline, question.zone)}.`,
    ]),
    element("p", {}, [
      element("button", { class: "main" }, [canSend ? "Reveal and send my secret" : "Reveal my secret"]),
    ]),
  ]);
  onSubmit(consent, () => confirmed().catch(visit.refuse));
  const decision = element("div", {}, [consent]);
  return decision;
}

export function stateWords({ secret, prepared }: Reviewed): string {
  if (!prepared) return `The office has the secret of ${secret.name}. You have nothing more to do.`;
  return secret.revealedFor === null
    ? `The announcement follows every rule, and lists the card of ${secret.name}.`
    : `You agreed to this draw earlier, but the secret of ${secret.name} is not in its record yet. The draw still waits for it.`;
}

export async function revealParts(reviewed: Reviewed, visit: Visit): Promise<HTMLElement[]> {
  const { checked, secret, prepared } = reviewed;
  const { title, summary, rules, status } = checked.draw as ShownDraw;
  const table = await visit.background.ask("table");
  const rows = table
    ? [await pagedTable(visit.background, table, table.holds === "result" ? "Result" : "Announced figures")]
    : [];
  const signer = visit.office ? `${visit.office}, signed as ${checked.origin}` : `${checked.origin}`;
  const next = prepared
    ? await decisionPart(secret, prepared, visit)
    : element("p", {}, [
        element("a", { href: "#check" }, [status === "drawn" ? "Check the result" : "Check the draw"]),
      ]);
  return [
    element("h2", { dir: "auto" }, [title]),
    element("p", {}, [`Announced by ${signer}: ${summary}.`]),
    ...warningList(checked.warnings),
    next,
    element("details", {}, [element("summary", {}, ["The rules and the list"]), ruleList(rules), ...rows]),
    exactRecord(checked),
  ];
}
