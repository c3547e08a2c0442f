import { Violation } from "../../shared/faults.ts";
import { type KeyRole, type NoteKey, parseNoteKey } from "../../shared/log/keys.ts";
import { counted, quote } from "../../shared/text.ts";
import type { Quorum } from "./quorum.ts";

/** A policy file in the format of C2SP tlog-policy: the ledgers that a reader accepts, and a quorum of witnesses. */

export interface Policy {
  readonly ledgers: readonly NoteKey[];
  /** Null for `quorum none`. */
  readonly quorum: Quorum | null;
}

/** Of log lines, and of witnesses and groups together. */
const MAX_DEFINITIONS = 256;

const FORMS = {
  log: "log KEY [URL]",
  witness: "witness NAME KEY [URL]",
  group: "group NAME all|any|NUMBER MEMBER…",
  quorum: "quorum NAME|none",
};

function fault(message: string): Violation {
  return new Violation("bad-policy", message);
}

/** What the lines so far have defined. */
class Definitions {
  readonly ledgers: NoteKey[] = [];
  /** Undefined until the quorum's line. */
  quorum: Quorum | null | undefined;
  private readonly named = new Map<string, Quorum>();
  private readonly inAGroup = new Set<string>();
  private readonly keys = new Set<string>();

  add(keyword: string, [first = "", second = "", ...rest]: readonly string[]): void {
    if (keyword === "log" && first && rest.length === 0) {
      if (this.ledgers.length === MAX_DEFINITIONS) throw fault(`There are more than ${MAX_DEFINITIONS} logs.`);
      this.ledgers.push(this.newKey("ledger", first));
    } else if (keyword === "witness" && second && rest.length <= 1) {
      this.define(first, this.newKey("witness", second));
    } else if (keyword === "group" && rest.length > 0) {
      this.define(first, this.group(second, rest));
    } else if (keyword === "quorum" && first && !second) {
      if (this.quorum !== undefined) throw fault("There is already a quorum line, and a policy has only one.");
      this.quorum = first === "none" ? null : this.find(first);
    } else if (Object.hasOwn(FORMS, keyword)) {
      throw fault(`The line must have the form: ${FORMS[keyword as keyof typeof FORMS]}`);
    } else {
      throw fault(`A line must start with log, witness, group or quorum; found ${quote(keyword)}.`);
    }
  }

  /** One key under two names would count one witness twice. */
  private newKey(role: KeyRole, text: string): NoteKey {
    const key = parseNoteKey(role, text);
    if (this.keys.has(role + key.publicKey))
      throw fault(`The key of ${quote(key.name)} is already on an earlier line.`);
    this.keys.add(role + key.publicKey);
    return key;
  }

  private define(name: string, quorum: Quorum): void {
    if (name === "none") throw fault('The name "none" is kept for a policy without witnesses. Choose another.');
    if (this.named.has(name)) throw fault(`The name ${quote(name)} is already taken.`);
    if (this.named.size === MAX_DEFINITIONS)
      throw fault(`There are more than ${MAX_DEFINITIONS} witnesses and groups.`);
    this.named.set(name, quorum);
  }

  private find(name: string): Quorum {
    const found = this.named.get(name);
    if (!found) throw fault(`No witness or group named ${quote(name)} is defined on an earlier line.`);
    return found;
  }

  private group(threshold: string, names: readonly string[]): Quorum {
    const members = names.map((name) => {
      if (this.inAGroup.has(name))
        throw fault(`${quote(name)} is already a member of a group, and may count only once.`);
      this.inAGroup.add(name);
      return this.find(name);
    });
    if (threshold === "all") return { needed: members.length, members };
    if (threshold === "any") return { needed: 1, members };
    const needed = /^\d+$/.test(threshold) ? Number(threshold) : 0;
    if (needed >= 1 && needed <= members.length) return { needed, members };
    throw fault(
      `A group of ${counted(members.length, "member")} needs all, any or a number from 1 to ${members.length}; found ${quote(threshold)}.`,
    );
  }
}

/** Throws a Violation that names the line. A byte-order mark, CRLF and a missing final line feed are allowed. */
export function parsePolicy(text: string): Policy {
  const definitions = new Definitions();
  const lines = text.replace(/^\ufeff/, "").split(/\r?\n/);
  for (const [index, line] of lines.entries()) {
    try {
      // biome-ignore lint/suspicious/noControlCharactersInRegex: these are what the format forbids
      if (/[\u0000-\u0008\u000a-\u001f\u007f]/.test(line)) throw fault("The line holds a control character.");
      const [keyword, ...words] = line.split(/[ \t]+/).filter((word) => word !== "");
      if (keyword !== undefined && !keyword.startsWith("#")) definitions.add(keyword, words);
    } catch (error) {
      throw error instanceof Violation ? fault(`Line ${index + 1} of the policy: ${error.message}`) : error;
    }
  }
  const { ledgers, quorum } = definitions;
  if (quorum === undefined) throw fault(`The policy has no quorum line. End it with: ${FORMS.quorum}`);
  return { ledgers, quorum };
}
