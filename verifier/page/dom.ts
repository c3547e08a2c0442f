import { printable } from "../../shared/text.ts";
import type { Tone } from "../wording/plain.ts";

/** Nothing here parses markup: whatever a transcript says becomes a text node. */

export type Child = Node | string;

export function part<Found extends HTMLElement = HTMLElement>(root: ParentNode, selector: string): Found {
  const found = root.querySelector<Found>(selector);
  if (!found) throw new Error(`The page has no ${selector}.`);
  return found;
}

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string> = {},
  children: readonly Child[] = [],
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  for (const child of children) made.append(typeof child === "string" ? printable(child) : child);
  return made;
}

export function button(label: string, action: () => void): HTMLButtonElement {
  const made = element("button", { type: "button" }, [label]);
  made.addEventListener("click", action);
  return made;
}

export function linesBlock(lines: readonly string[]): HTMLElement {
  const block = element("pre");
  block.textContent = lines.map(printable).join("\n");
  return block;
}

export function onSubmit(form: HTMLFormElement, action: () => void): void {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    action();
  });
}

export function say(place: HTMLElement, tone: Tone, words: string): void {
  place.dataset.tone = tone;
  place.textContent = printable(words);
}

export function download(name: string, content: Blob): void {
  const href = URL.createObjectURL(content);
  element("a", { href, download: name }).click();
  // The browser reads it later, and does not say when it has finished.
  setTimeout(() => URL.revokeObjectURL(href), 600_000);
}
