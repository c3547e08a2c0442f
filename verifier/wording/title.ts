import { printable } from "../../shared/text.ts";

/** A title in quotation marks. Any of its own become curly, so that it cannot seem to end before it does. */
export function quotedTitle(title: string): string {
  return `"${printable(title)
    .replace(/(?<=^|[\s([])"/g, "“")
    .replaceAll('"', "”")}"`;
}
