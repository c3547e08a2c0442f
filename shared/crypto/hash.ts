import { primitives } from "./primitives.ts";

export function sha256(data: string | Uint8Array): string {
  return primitives.sha256(data);
}

/** `allot/v1/<tag>\n<f1>\n…<fn>\n`. No field can hold a line feed, so the text splits one way only. */
export function taggedText(tag: string, ...fields: (string | number)[]): string {
  let text = `allot/v1/${tag}\n`;
  for (const field of fields) text += `${field}\n`;
  return text;
}

/** The protocol's H(tag, f1, …, fn), in hex. */
export function taggedHash(tag: string, ...fields: (string | number)[]): string {
  return sha256(taggedText(tag, ...fields));
}
