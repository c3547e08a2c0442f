import { cardOf, newSecretFile, parseSecretFile, type SecretFile } from "../../shared/beacon/contributor.ts";
import { button, element, onSubmit, part, say } from "./dom.ts";
import { afterSaving, handout, saveSecret, shortId } from "./handout.ts";
import { current, forgetSecret, keepSecret, keptSecrets } from "./secrets.ts";
import { parseFile } from "./small-file.ts";

/** A contributor's first step: making a secret, or taking up one that was made earlier. */

/** `made` is a new secret that the browser would not keep. */
interface Held {
  readonly file: SecretFile;
  readonly from: "browser" | "file" | "made";
}

function cardParts(file: SecretFile): HTMLElement {
  const spentFor = current(file).revealedFor;
  const advice = spentFor
    ? `This secret has been revealed for the announcement ${spentFor}. For another draw, make a new one.`
    : "Send the card to the official, and keep a copy: with it, you and others can check the draw. It serves one draw.";
  return element("div", {}, [element("p", {}, [advice]), handout(file, "card", cardOf(file))]);
}

function heldParts({ file, from }: Held, forget: () => void): HTMLElement[] {
  if (from === "file") return [cardParts(file)];
  if (from === "made") {
    const why =
      "This browser will not keep your secret, and it is lost when you leave the page. Download it, and show it " +
      "to nobody. Your card appears then.";
    return [afterSaving(file, why, () => cardParts(file))];
  }
  const advice =
    "Your secret is kept in this browser, which loses it if its data is cleared or a private window closes. " +
    "Download a copy, and show it to nobody. Whoever uses this browser can read it here, and so can other pages " +
    "that come from the same site or disk as this one.";
  const actions = [
    button("Download the secret file", () => saveSecret(current(file))),
    button("Remove from this browser", forget),
  ];
  return [cardParts(file), element("p", {}, [advice]), element("p", { class: "row" }, actions)];
}

/** `onChosen` hears of every change of the secret in use. */
export function startCommitting(view: Element, onChosen: (file: SecretFile | null) => void): void {
  const name = part<HTMLInputElement>(view, "#name");
  const picker = part<HTMLInputElement>(view, "#secret-file");
  const choice = part<HTMLSelectElement>(view, "#secret");
  const held = keptSecrets().map((file): Held => ({ file, from: "browser" }));
  // One that is still to be revealed comes first.
  held.sort((a, b) => Number(current(a.file).revealedFor !== null) - Number(current(b.file).revealedFor !== null));

  function show(index: number): void {
    choice.replaceChildren(...held.map(({ file }) => element("option", {}, [`${file.name} (${shortId(file)})`])));
    choice.selectedIndex = index;
    const chosen = held[index];
    const forget = (): void => {
      if (!chosen || !confirm("Without a downloaded copy, this secret can never be revealed. Remove it?")) return;
      forgetSecret(chosen.file);
      held.splice(index, 1);
      show(0);
      name.focus();
    };
    part(view, "#held").hidden = !chosen;
    part(view, "#held-parts").replaceChildren(...(chosen ? heldParts(chosen, forget) : []));
    onChosen(chosen?.file ?? null);
  }

  async function add(field: HTMLInputElement, obtain: () => Promise<Held>): Promise<void> {
    const fault = part(view, `#${field.id}-fault`);
    try {
      held.unshift(await obtain());
      say(fault, "plain", "");
      field.removeAttribute("aria-invalid");
      show(0);
      choice.focus();
    } catch (error) {
      say(fault, "bad", (error as Error).message);
      field.setAttribute("aria-invalid", "true");
    }
  }

  onSubmit(part(view, "#commit"), () =>
    add(name, async () => {
      const file = newSecretFile(name.value);
      name.value = ""; // A second press must not put a second secret in the place of the first.
      return { file, from: keepSecret(file) ? "browser" : "made" };
    }),
  );
  picker.addEventListener("change", () => {
    const chosen = picker.files?.[0];
    if (!chosen) return;
    add(picker, async () => ({
      file: await parseFile(chosen, (text) => parseSecretFile(JSON.parse(text))),
      from: "file",
    }));
  });
  choice.addEventListener("change", () => show(choice.selectedIndex));
  show(0);
}
