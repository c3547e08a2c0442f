import { unixSeconds } from "../../../../shared/time.ts";
import { erasedAt } from "../../../ledger/registers/files.ts";
import { relationsIn } from "../../../ledger/relations.ts";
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

function sendReceipts({ draw, hasNames }: DrawView): Task | false {
  return (
    hasNames && {
      name: "receipts",
      title: "Send the receipts",
      text: "Each person gets their number, and a link that proves that they were entered. It must reach them before the draw: that is what shows that you could not have changed the list afterwards.",
      links: [
        ["Make the letters", `${draw.id}/letters`],
        ["Download a sheet for a mail merge", `${draw.id}/receipts.csv`],
      ],
    }
  );
}

function correctList({ context, draw }: DrawView): Task | false {
  const isTooLate = draw.drand ? context.now() >= unixSeconds(draw.drand.time) : draw.revealed.length > 0;
  return (
    !isTooLate && {
      title: "Correct the list, if you hear of a mistake",
      text: `You can do so until ${draw.drand ? "the time of the draw" : "a contributor reveals"}. The correction is public, and people keep their numbers.`,
      links: [["Correct the list", `${draw.id}/correct`]],
      isOptional: true,
    }
  );
}

function sendResults({ draw, hasNames }: DrawView): Task | false {
  return (
    hasNames && {
      name: "results",
      title: "Send the results",
      text: "The sheet is your own spreadsheet with each person's result beside their name, so keep it for your waiting list too.",
      links: [
        ["Make the letters", `${draw.id}/letters`],
        ["Download the results with names", `${draw.id}/receipts.csv`],
      ],
    }
  );
}

function erase({ context: { ledger }, draw, hasNames }: DrawView): Task | false {
  const title = "Erase the names, when you no longer need them";
  const erased = erasedAt(ledger, draw.id);
  if (erased !== null)
    return { title, text: `They were erased on ${officeTime(ledger, erased)}.`, links: [], isDone: true };
  return (
    hasNames && {
      title,
      text: "Wait until the waiting list is closed and the time for appeals has passed.",
      links: [["Erase the names", `${draw.id}/erase`]],
      isOptional: true,
    }
  );
}

function goToRerun({ context, draw }: DrawView): Task | false {
  const rerun = relationsIn(context.ledger).rerunsOf(draw.id).at(-1);
  return (
    rerun !== undefined && {
      title: "Carry on with the draw that replaces this one",
      text: "This one stays on the public record, as cancelled.",
      links: [["Go to that draw", rerun]],
    }
  );
}

export function tasksOf(view: DrawView): Task[] {
  const { draw } = view;
  const lists = {
    open: () => [
      giveAddress(view),
      updateSite(view, "Put the draw on your web site"),
      !draw.ready && postNotice(view),
      !draw.ready && sendReceipts(view),
      askToReveal(view),
      correctList(view),
      backUp(view),
      awaitDraw(view),
    ],
    drawn: () => [
      readResult(view),
      giveAddress(view),
      updateSite(view, "Put the result on your web site"),
      sendResults(view),
      backUp(view),
      erase(view),
    ],
    cancelled: () => [
      goToRerun(view),
      updateSite(view, "Show the cancellation on your web site"),
      backUp(view),
      erase(view),
    ],
  };
  return lists[draw.status]().filter((task) => task !== false);
}
