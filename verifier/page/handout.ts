import { cardOf, type SecretFile } from "../../shared/beacon/contributor.ts";
import { canonicalJson } from "../../shared/record/json.ts";
import { button, download, element } from "./dom.ts";

/** A contributor's three files, with the same bytes as `allot commit` and `allot reveal` write. */

/** The start of the commitment tells one card from the same contributor's next. */
export function shortId(owner: SecretFile): string {
  return cardOf(owner).commitment.slice(0, 8);
}

function save(owner: SecretFile, ending: string, value: unknown): void {
  const stem = owner.name.toLowerCase().match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
  // With any other type, browsers add an ending of their own to the name.
  const content = new Blob([`${canonicalJson(value)}\n`], { type: "application/octet-stream" });
  download(`${[...stem.slice(0, 4), shortId(owner)].join("-")}.${ending}`, content);
}

export function saveSecret(file: SecretFile): void {
  save(file, "secret", file);
}

/** A card or a reveal, to read, download or copy. */
export function handout(owner: SecretFile, what: "card" | "reveal", value: unknown): HTMLElement {
  const text = element("textarea", { id: what, readonly: "", rows: "4", spellcheck: "false" }, [canonicalJson(value)]);
  const outcome = element("span", { "aria-live": "polite" });
  async function copy(): Promise<void> {
    text.select();
    try {
      await navigator.clipboard.writeText(text.value);
      outcome.textContent = "Copied.";
    } catch {
      outcome.textContent = "The text is selected. Copy it with your keyboard or menu.";
    }
  }
  return element("div", {}, [
    element("label", { for: what }, [`Your ${what}`]),
    text,
    element("p", { class: "row" }, [
      button(`Download the ${what}`, () => save(owner, `${what}.json`, value)),
      button(`Copy the ${what}`, copy),
      outcome,
    ]),
  ]);
}

/** Where the browser keeps nothing, the secret file is the only record: `rest` is shown once it has been saved. */
export function afterSaving(file: SecretFile, why: string, rest: () => HTMLElement): HTMLElement {
  const later = element("div");
  const saveFirst = (): void => {
    saveSecret(file);
    later.replaceChildren(rest());
  };
  return element("div", {}, [
    element("p", { "data-tone": "warning" }, [why]),
    element("p", {}, [button(`Download the ${file.revealedFor ? "used " : ""}secret file`, saveFirst)]),
    later,
  ]);
}
