import { cardOf, newSecretFile, parseSecretFile, type SecretFile } from "../../shared/beacon/contributor.ts";
import { Background } from "./background.ts";
import { keptItem, madeParts } from "./commit.ts";
import { onSubmit, part, say } from "./dom.ts";
import { isMadeFor, noteInvited, readInvitation } from "./invitation.ts";
import { revealParts, stateWords } from "./reveal.ts";
import { current, forgetSecret, keepSecret, keptSecrets, noteSpent } from "./secrets.ts";
import { office } from "./site.ts";
import { parseFile } from "./small-file.ts";
import { fieldsOf, transcriptField } from "./transcript-field.ts";
import type { Source } from "./worker/source.ts";

/** The contributor's view. It shows the one step that is due: making a card, or revealing the secret for a draw. */

const NO_SECRET =
  "This draw lists no secret that is in this browser. Open the link in the browser in which you made your card, or choose your secret file below.";

export async function startContributing(view: Element): Promise<void> {
  const [making, files] = [part<HTMLFormElement>(view, "#commit"), part<HTMLFormElement>(view, "#review")];
  const [name, picker] = [part<HTMLInputElement>(view, "#name"), part<HTMLInputElement>(view, "#secret-file")];
  const [state, shown] = [part(view, "#state"), part(view, "#shown")];
  const background = new Background(part(view, "progress"));
  const chosenTranscript = transcriptField(files);
  const [invitation, site] = await Promise.all([readInvitation(), office()]);
  /** Secrets that are not in the browser's storage, the latest first. */
  const loaded: SecretFile[] = [];
  let turn = 0;

  function sourceNow(): Source | null {
    const invited = invitation?.draw && `draws/${encodeURIComponent(invitation.draw)}/transcript.jsonl`;
    return chosenTranscript() ?? (invited ? new URL(invited, location.href).href : null);
  }

  /** One that is still to be revealed comes first. */
  function secretsNow(): SecretFile[] {
    const kept = keptSecrets().map(current);
    return [
      ...loaded.map(current),
      ...kept.sort((a, b) => Number(a.revealedFor !== null) - Number(b.revealedFor !== null)),
    ];
  }

  function show(parts: readonly Node[], isMaking = false): void {
    turn++;
    background.stop();
    say(state, "plain", "");
    making.hidden = !isMaking;
    shown.replaceChildren(...parts);
  }

  function refuse(error: Error): void {
    show([]);
    say(state, "bad", error.message);
    state.focus();
  }

  function listKept(): void {
    const forget = (file: SecretFile): void => {
      forgetSecret(file);
      listKept();
      show([], true);
      name.focus();
    };
    const items = keptSecrets().map((file) =>
      keptItem(
        file,
        () => show(madeParts(file, true, null)),
        () => forget(file),
      ),
    );
    part(view, "#kept ul").replaceChildren(...items);
    part(view, "#kept").hidden = items.length === 0;
  }

  async function review(source: Source): Promise<void> {
    show([]);
    const [started, secrets] = [turn, secretsNow()];
    const question = { source, fields: fieldsOf(files), zone: site.zone };
    say(state, "plain", "Checking…");
    const reviewed = secrets.length > 0 ? await background.ask("review", question, secrets) : null;
    if (!reviewed) {
      part<HTMLDetailsElement>(view, "#files").open = true;
      return say(state, "plain", NO_SECRET);
    }
    // It may have been revealed from another device. It is public all the same, and must serve no other announcement.
    const { prepared, checked, secret } = reviewed;
    if (!prepared && checked.draw && current(secret).revealedFor === null)
      noteSpent({ ...secret, revealedFor: checked.draw.hash });
    // The site's name for its office says nothing about a file that came from somewhere else.
    const named = typeof source === "string" ? (invitation?.office ?? site.name) : null;
    const parts = await revealParts(reviewed, { background, question, state, office: named, refuse });
    if (turn !== started) return;
    say(state, prepared ? "plain" : "good", stateWords(reviewed));
    shown.replaceChildren(...parts);
  }

  async function reviewChosen(): Promise<void> {
    const source = sourceNow();
    if (source === null) return refuse(new Error("Choose the transcript of the announced draw."));
    state.focus();
    await review(source).catch(refuse);
  }

  /** Shows a fault beside its field, or clears it. */
  async function guarded(field: HTMLInputElement, action: () => unknown): Promise<void> {
    const fault = part(view, `#${field.id}-fault`);
    try {
      await action();
      say(fault, "plain", "");
      field.removeAttribute("aria-invalid");
    } catch (error) {
      say(fault, "bad", (error as Error).message);
      field.setAttribute("aria-invalid", "true");
    }
  }

  function make(): void {
    const file = newSecretFile(name.value);
    name.value = "";
    const isKept = keepSecret(file);
    if (!isKept) loaded.unshift(file);
    if (invitation) noteInvited(invitation, file);
    show(madeParts(file, isKept, invitation));
    listKept();
    shown.focus();
  }

  async function load(chosen: File): Promise<void> {
    const file = await parseFile(chosen, (text) => parseSecretFile(JSON.parse(text)));
    loaded.unshift(file);
    if (sourceNow() !== null) return reviewChosen();
    show([]);
    say(state, "plain", `The secret of ${cardOf(file).name} is loaded. Now choose the draw’s transcript.`);
  }

  onSubmit(making, () => guarded(name, make));
  onSubmit(files, reviewChosen);
  files.addEventListener("input", ({ target }) => target !== picker && show([]));
  part(files, "[name=transcript]").addEventListener("change", reviewChosen);
  picker.addEventListener("change", () => picker.files?.[0] && guarded(picker, () => load(picker.files?.[0] as File)));
  listKept();

  const source = sourceNow();
  if (invitation) part<HTMLInputElement>(files, "#key").value = invitation.key;
  if (source !== null) {
    part(view, "h1").textContent = "Reveal your secret";
    return review(source).catch(refuse);
  }
  if (invitation) {
    const draw = invitation.title ? `the draw “${invitation.title}”` : "a draw";
    say(part(view, "#invited"), "plain", `${invitation.office} invites you to help keep ${draw} fair.`);
    if (invitation.isOpenHere) part(making, "button").textContent = "Make my card and send it";
  }
  const made = invitation && keptSecrets().find((file) => isMadeFor(invitation, file));
  show(made ? madeParts(made, true, invitation) : [], !made);
  // Somebody who comes back with a secret and no link has a file to choose.
  if (!invitation && secretsNow().some(({ revealedFor }) => revealedFor === null))
    part<HTMLDetailsElement>(view, "#files").open = true;
}
