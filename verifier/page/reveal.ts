import type { SecretFile } from "../../shared/beacon/contributor.ts";
import { Background } from "./background.ts";
import { button, element, onSubmit, part, say } from "./dom.ts";
import { afterSaving, handout, saveSecret } from "./handout.ts";
import { factList, warningParts } from "./record.ts";
import { current, noteSpent } from "./secrets.ts";
import { sendingParts } from "./send.ts";
import { pagedTable } from "./table.ts";
import { fieldsOf, transcriptField } from "./transcript-field.ts";
import type { Reviewed } from "./worker/tasks.ts";

/** A contributor's second step: reading the announcement, and revealing the secret for it. */

function revealParts(reviewed: Reviewed): HTMLElement {
  const { spent, reveal } = reviewed;
  const checkLater = `When the result is out, check it with your card and this announcement's hash: ${spent.revealedFor}`;
  return element("div", {}, [sendingParts(reviewed), handout(spent, "reveal", reveal), element("p", {}, [checkLater])]);
}

/** The secret is bound to this announcement, in the browser or else in a file, before the reveal is shown. */
function spend(reviewed: Reviewed): HTMLElement[] {
  const { spent } = reviewed;
  const replace = "A secret file that you saved earlier does not know that it is used. Replace it with this one.";
  if (!noteSpent(spent)) {
    const why = `This browser will not record that your secret is used. ${replace} Your reveal appears then.`;
    return [afterSaving(spent, why, () => revealParts(reviewed))];
  }
  const saveUsed = button("Download the used secret file", () => saveSecret(spent));
  return [revealParts(reviewed), element("p", {}, [replace]), element("p", {}, [saveUsed])];
}

/** Returns what must be told which secret is in use. */
export function startRevealing(view: Element): (file: SecretFile | null) => void {
  const form = part<HTMLFormElement>(view, "#review");
  const state = part(view, "#state");
  const shown = part(view, "#announced");
  const background = new Background(part(view, "progress"));
  const transcript = transcriptField(form);
  let secret: SecretFile | null = null;

  function withdraw(): void {
    background.stop();
    shown.replaceChildren();
    say(state, "plain", "");
  }

  function refuse(error: Error): void {
    withdraw();
    say(state, "bad", error.message);
    state.focus();
  }

  async function review(): Promise<void> {
    withdraw();
    const [file, source, fields] = [secret, transcript(), fieldsOf(form)];
    if (!file) throw new Error("There is no secret here. Choose your secret file, above.");
    if (source === null) throw new Error("Choose the transcript of the announced draw.");
    say(state, "plain", "Checking…");
    state.focus();
    const reviewed = await background.ask("review", current(file), source, fields);
    const figures = reviewed.table ? [await pagedTable(background, reviewed.table, "Announced figures")] : [];

    // The page may have stood open past the deadline, so all is checked again, held to the announcement that was read.
    const confirmed = async (): Promise<void> => {
      const pinned = fields.filter(([name]) => name !== "announcement");
      pinned.push(["announcement", `${reviewed.spent.revealedFor}`]);
      const parts = spend(await background.ask("review", current(file), source, pinned));
      const heading = element("h3", { tabindex: "-1" }, ["Send your reveal"]);
      decision.replaceChildren(heading, ...parts);
      say(state, "plain", "You have confirmed this announcement.");
      heading.focus();
    };
    const consent = element("form", {}, [
      element("p", {}, ["A secret that is revealed cannot be taken back."]),
      element("label", { class: "tick" }, [
        element("input", { type: "checkbox", required: "" }),
        "This is the draw that I agreed to",
      ]),
      element("p", {}, [element("button", { class: "main" }, ["Reveal my secret"])]),
    ]);
    onSubmit(consent, () => confirmed().catch(refuse));
    const decision = element("div", {}, [element("h3", {}, ["Confirm"]), consent]);

    say(state, "plain", `The announcement follows every rule, and lists the card of ${file.name}. Read what it fixes.`);
    shown.replaceChildren(
      ...warningParts(reviewed, "h3"),
      element("h3", {}, ["What the announcement fixes"]),
      factList(reviewed.facts),
      ...figures,
      decision,
    );
  }

  form.addEventListener("input", withdraw);
  onSubmit(form, () => review().catch(refuse));
  return (file) => {
    secret = file;
    withdraw();
  };
}
