import { ed25519 } from "@noble/curves/ed25519.js";
import { bytesToHex, hexToBytes, utf8 } from "../../shared/bytes.ts";
import { sha256 } from "../../shared/crypto/hash.ts";
import { signerOf } from "../../shared/log/signer.ts";
import { LEDGER, ownChain, WITNESSES } from "../support/forge.ts";
import { sealOf } from "./problems.ts";

/** What these tests need beyond test/support/forge.ts. */

export const CHAIN = ownChain();
/** Due 600 seconds after START: after the forge's deadline, and before its result. */
export const ROUND = 1201;
export const WITH_DRAND = { drand: CHAIN.round(ROUND), drandSignature: CHAIN.sign(ROUND) };

export const THREE_WITNESSES = [...WITNESSES, signerOf("witness", "c.example.net", sha256("c"))];
export const WITNESS_LINES = THREE_WITNESSES.map((witness, n) => `witness w${n} ${witness.key.text}\n`).join("");

/** A notice or, with a person, a receipt, signed with the forge's ledger key. */
export function linkTo(draw: string, announcement: string, person = null) {
  const message = `allot/v1/notice\n${draw}\n${announcement}\n${person ? sealOf(person) : "-"}\n`;
  const signature = bytesToHex(ed25519.sign(utf8(message), hexToBytes(sha256("ledger"))));
  const fields = Object.entries({ draw, key: LEDGER.key.text, announcement, ...person, signature });
  const parts = fields.map(([field, value]) => `${field}=${encodeURIComponent(value)}`);
  return `https://draws.example.org/verify.html#${parts.join("&")}`;
}

export function registerOf(people) {
  const cell = (text) => `"${text.replace(/^=/, "'=").replaceAll('"', '""')}"`;
  const rows = people.map(({ name, details, salt }) => [name, details, salt].map(cell).join(","));
  return `\ufeffname,details,salt\r\n${rows.join("\r\n")}\r\n`;
}
