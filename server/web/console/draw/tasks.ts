import { isPrivateAddress } from "../office/address.ts";
import { officeTime } from "../office/office.ts";
import type { Task } from "./task-list.tsx";
import type { DrawView } from "./view.ts";

/** What there is to do about a draw, in order. A task that recurs after the draw has a tick of its own for each time. */

function giveAddress({ context: { baseUrl }, draw }: DrawView): Task | false {
  return (
    isPrivateAddress(baseUrl) && {
      title: "Give your public address",
      text: `Links and QR codes now lead to ${baseUrl}, which the public cannot open. Put that right before you print or send anything.`,
      links: [["Give the address", `../address?next=draws/${draw.id}`]],
    }
  );
}

function updateSite({ context: { baseUrl }, draw }: DrawView, title: string): Task {
  const where = isPrivateAddress(baseUrl) ? "your public address" : baseUrl;
  return {
    name: `site-${draw.status}`,
    title,
    text: `Unpack the zip on your web host, so that its pages appear at ${where}. It has only what is public. If this server itself answers at that address, there is nothing to do.`,
    links: [["Download the site as a zip", `${draw.id}/site.zip`]],
  };
}

function postNotice({ draw }: DrawView): Task {
  return {
    name: "notice",
    title: "Post the notice",
    text: "Do it before the draw, somewhere that you cannot change afterwards, such as a newsletter or the official gazette. It is how people will know that this was the only draw.",
    links: [["Print the notice", `${draw.id}/notice`]],
  };
}

function askToReveal({ context, draw }: DrawView): Task | false {
  return (
    (draw.takesReveals || (draw.revealed.length > 0 && draw.awaited.length === 0)) && {
      title: "Ask the contributors to reveal",
      text: `They have until ${officeTime(context.ledger, draw.deadline)}.`,
      links: draw.takesReveals ? [["See the message to send", "#contributors"]] : [],
      isDone: !draw.takesReveals,
    }
  );
}

function backUp({ draw }: DrawView): Task {
  return {
    name: `backup-${draw.status}`,
    title: "Back up",
    text: "Keep the file away from this computer, and keep it secret: it has your office's private key, and any names that have not been erased.",
    links: [["Download a backup", "../backup"]],
  };
}

function awaitDraw({ context, draw }: DrawView): Task {
  const when = draw.drand ? `on ${officeTime(context.ledger, draw.drand.time)}` : "once every contributor has revealed";
  return {
    title: "Come back for the result",
    text: `Allot makes the draw by itself ${when}. If it is not running then, it makes the draw when it next starts, and the result is the same.`,
    links: [["Refresh this page", draw.id]],
  };
}

function readResult({ draw, page }: DrawView): Task {
  return {
    name: "result",
    title: "Read the result",
    text: "There is only one result, and it cannot be drawn again.",
    links: [
      ["See the result", page],
      ["Download the result", `${page}outcome.csv`],
      ["Print the certificate", `${draw.id}/certificate`],
      ["Download the transcript", `${page}transcript.jsonl`],
    ],
  };
}

export function tasksOf(view: DrawView): Task[] {
  const { draw } = view;
  const lists = {
    open: () => [
      giveAddress(view),
      updateSite(view, "Put the draw on your web site"),
      !draw.ready && postNotice(view),
      askToReveal(view),
      backUp(view),
      awaitDraw(view),
    ],
    drawn: () => [
      readResult(view),
      giveAddress(view),
      updateSite(view, "Put the result on your web site"),
      backUp(view),
    ],
    cancelled: () => [updateSite(view, "Show the cancellation on your web site"), backUp(view)],
  };
  return lists[draw.status]().filter((task) => task !== false);
}
