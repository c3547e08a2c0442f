import { cardOf } from "../../shared/beacon/contributor.ts";
import { Background } from "./background.ts";
import { element, onSubmit, part, say } from "./dom.ts";
import { firstSeen, heldQuestion, noteSeen } from "./held.ts";
import { isLinkAddress, linkField } from "./link-field.ts";
import { adviceFor, caseParts, personParts, reasonParts } from "./receipt.ts";
import { warningList } from "./record.ts";
import { reportParts } from "./report.ts";
import { current, keptSecrets } from "./secrets.ts";
import { office } from "./site.ts";
import { fieldsOf, transcriptField } from "./transcript-field.ts";
import type { Checked } from "./worker/checked.ts";
import type { Fields } from "./worker/options.ts";
import type { Source } from "./worker/source.ts";

/** The view in which a reader checks a draw. With a receipt's link it answers first, and folds all else away. */

const HEADING = "Check a draw";
const NOTHING_GIVEN = "No verdict yet. Paste a link from the office below, or choose the draw’s file.";
const CHANGED = "No verdict yet for what you have entered. Press Check.";

export function startChecking(view: Element): void {
  const form = part<HTMLFormElement>(view, "form");
  const [heading, answer, person] = [part(view, "h1"), part(view, "#answer"), part(view, "#person")];
  const [verdict, after, report] = [part(view, "#verdict"), part(view, "#after"), part(view, "#report")];
  const more = part<HTMLDetailsElement>(view, "#more");
  const background = new Background(part(view, "progress"));
  const [chosenTranscript, link] = [transcriptField(form), linkField(form)];
  const typed = (id: string): string => part<HTMLInputElement>(form, `#${id}`).value.trim();
  /** The time that the reader has just said yes to. Any change to the form withdraws it. */
  let affirmed: string | null = null;
  let turn = 0;

  function sourceNow(): Source | null {
    const given = link();
    const chosen = chosenTranscript();
    if (chosen instanceof File || !given?.isHere) return chosen;
    return given.transcript;
  }

  /** The reader's own date, unless they have typed one. */
  function fieldsNow(): Fields {
    const hash = typed("announcement").toLowerCase();
    const heldSince = typed("held-since") || !hash ? null : (affirmed ?? firstSeen(hash));
    return [...fieldsOf(form), ...(heldSince ? [["held-since", heldSince] as const] : [])];
  }

  function withdraw(words: string): void {
    turn++;
    background.stop();
    for (const place of [after, report]) place.replaceChildren();
    const who = link()?.person;
    person.replaceChildren(...(who ? personParts(who) : []));
    heading.textContent = who ? "Your entry" : HEADING;
    say(verdict, "plain", words);
  }

  /** A page on a disk, or on another site, may not fetch the record. The reader can. */
  function askForFile(): void {
    const address = link()?.transcript;
    withdraw(link() ? "No verdict yet. The link is whole. Now choose the draw’s file, below." : NOTHING_GIVEN);
    if (address)
      after.append(element("p", {}, ["Save it from ", element("a", { href: address, download: "" }, [address])]));
    more.open = true;
  }

  function goToField(id: string): void {
    const field = part(form, `#${id}`);
    const options = field.closest("details");
    if (options) options.open = true;
    field.focus();
  }

  function showDraw(id: string): void {
    part<HTMLInputElement>(form, "#draw").value = id;
    part<HTMLDetailsElement>(form, "details").open = true;
    form.requestSubmit();
  }

  function questionOrAdvice(checked: Checked): HTMLElement[] {
    const [given, { heldBy, receipt }] = [link(), checked];
    if (heldBy && !given?.isOfferedAfter && !typed("held-since")) {
      const onYes = (): void => {
        affirmed = heldBy.time;
        form.requestSubmit();
      };
      return [heldQuestion(receipt ? "receipt" : given ? "notice" : "hash", heldBy.words, onYes)];
    }
    if (checked.draw?.status === "cancelled" && given?.isHere) {
      const href = `draws/${given.draw}/`;
      return [element("p", {}, [element("a", { href }, ["See whether another draw has taken its place"])])];
    }
    const advice = receipt && adviceFor(checked);
    return advice ? [element("p", {}, [advice])] : [];
  }

  function showAnswer(checked: Checked, ownNames: readonly string[]): void {
    const { headline, draw, warnings } = checked;
    if (draw) heading.replaceChildren(element("bdi", {}, [draw.title]));
    if (draw && !checked.receipt) person.append(element("p", {}, [`A draw of ${draw.summary}.`]));
    person.append(...caseParts(checked, background));
    say(verdict, headline.tone, headline.words);
    const own = ownNames.map((name) =>
      element("p", {}, [`The card of ${name}, which is kept in this browser, was used.`]),
    );
    const reason = headline.reason ? [element("p", { id: "reason" }, [headline.reason])] : [];
    after.replaceChildren(
      ...reason,
      ...warningList(warnings),
      ...questionOrAdvice(checked),
      ...reasonParts(checked),
      ...own,
    );
  }

  async function check(): Promise<void> {
    const isDamaged = typed("notice") !== "" && link() === null;
    // A damaged link is refused before anything is read, so it needs no file to get its answer.
    const source = sourceNow() ?? (isDamaged ? new File([], "") : null);
    if (source === null) return askForFile();
    withdraw("Checking…");
    background.prepare();
    const started = turn;
    const { name: officeName, zone } = await office();
    if (turn !== started) return;
    // The site's name for its office says nothing about a link or a file that came from somewhere else.
    part(document, "header .name").textContent = (typeof source === "string" && officeName) || "Allot verifier";
    const isBrief = Boolean(link()?.person) || (isDamaged && isLinkAddress());
    if (view.classList.contains("brief") !== isBrief || source instanceof File) more.open = !isBrief;
    view.classList.toggle("brief", isBrief);
    try {
      const own = keptSecrets().map((file) => ({ card: cardOf(file), revealedFor: current(file).revealedFor }));
      const checked = await background.ask("check", { source, fields: fieldsNow(), zone }, own);
      if (checked.verdict === "valid" && checked.draw?.status === "open" && link()) noteSeen(checked.draw.hash);
      showAnswer(checked, checked.ownNames);
      const name = typeof source === "string" ? source : source.name;
      const parts = await reportParts(checked, background, {
        goToField,
        showDraw,
        isFromSite: typeof source === "string",
      });
      report.replaceChildren(
        ...parts,
        ...(name ? [element("p", { class: "hint" }, [`Checked in this browser: ${name}`])] : []),
      );
    } catch (error) {
      say(verdict, "plain", `This could not be checked. ${(error as Error).message}`);
    }
  }

  async function checkAndShow(): Promise<void> {
    for (const place of [answer, report]) place.style.minHeight = "";
    const checking = check();
    verdict.focus({ preventScroll: true });
    scrollTo(0, 0);
    await checking;
  }

  function changed(): void {
    affirmed = null;
    // The form stands below the verdict, and must not jump while the reader is typing in it.
    for (const place of [answer, report]) place.style.minHeight = `${place.offsetHeight}px`;
    if (sourceNow() === null && (link() || !typed("notice"))) askForFile();
    else withdraw(CHANGED);
  }

  form.addEventListener("input", changed);
  form.addEventListener("reset", () => setTimeout(changed)); // The fields are emptied after the event.
  part(form, "[name=transcript]").addEventListener("change", checkAndShow);
  onSubmit(form, checkAndShow);
  if (link()?.person && sourceNow() !== null) {
    view.classList.add("brief");
    more.open = false;
  }
  check();
}
