import { part, say } from "./dom.ts";
import type { Fields } from "./worker/options.ts";
import type { Source } from "./worker/source.ts";

/**
 * The transcript that `?transcript=` names, if it is on the page's own site. A key or a hash is never taken from
 * the query: only a signed link gives those, and the verifier then says what rests on the link.
 */
function linkedTranscript(): string | Error | null {
  const named = new URLSearchParams(location.search).get("transcript");
  if (!named) return null;
  const url = URL.canParse(named, location.href) ? new URL(named, location.href) : null;
  if (url && /^https?:$/.test(url.protocol) && url.origin === location.origin) return url.href;
  return new Error("The link names a transcript that is not on this page's own site. Download it, and choose it here.");
}

/** Sets up a form's transcript field, and returns what gives its transcript: the chosen file, or else the link's. */
export function transcriptField(form: HTMLFormElement): () => Source | null {
  const input = part<HTMLInputElement>(form, "[name=transcript]");
  const linked = linkedTranscript();
  const note = part(form, "#linked");
  if (linked instanceof Error) say(note, "plain", linked.message);
  else if (linked) say(note, "plain", `Unless you choose a file, this is used: ${linked}`);
  return () => input.files?.[0] ?? (typeof linked === "string" ? linked : null);
}

export function fieldsOf(form: HTMLFormElement): Fields {
  return [...new FormData(form)];
}

/** A file dropped anywhere but on another file field is the transcript. */
export function acceptDrops(): void {
  const isOurs = ({ dataTransfer, target }: DragEvent): boolean =>
    dataTransfer?.types.includes("Files") === true && !(target instanceof HTMLInputElement && target.type === "file");
  addEventListener("dragover", (event) => {
    if (isOurs(event)) event.preventDefault();
  });
  addEventListener("drop", (event) => {
    const file = event.dataTransfer?.files[0];
    if (!isOurs(event) || !file) return;
    event.preventDefault();
    const chosen = new DataTransfer();
    chosen.items.add(file);
    const input = part<HTMLInputElement>(document, "[name=transcript]");
    input.files = chosen.files;
    for (const type of ["input", "change"]) input.dispatchEvent(new Event(type, { bubbles: true }));
  });
}
