import { taggedHash } from "../../shared/crypto/hash.ts";

/** Hashes as commands that a reader can run. */

export function shellQuoted(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`;
}

/**
 * The command for H(tag, …fields), followed by `# its hash`. The fields are arguments, never part of the format, so
 * that no name can be taken for an escape.
 */
export function hashLines(tag: string, ...fields: (string | number)[]): string[] {
  const words = [`allot/v1/${tag}`, ...fields].map((field) =>
    /^[\w/-]+$/.test(`${field}`) ? field : shellQuoted(`${field}`),
  );
  return [`printf '%s\\n' ${words.join(" ")} | sha256sum`, `# ${taggedHash(tag, ...fields)}`];
}
