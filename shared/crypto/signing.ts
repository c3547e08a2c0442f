import { ed25519 } from "@noble/curves/ed25519.js";
import { randomBytes } from "@noble/hashes/utils.js";
import { bytesToHex, hexToBytes, utf8 } from "../bytes.ts";
import { isSoundEncoding } from "./ed25519.ts";

/** The writer's half of Ed25519, in hex. Checking a transcript needs nothing from this file. */

/** 32 bytes from the platform's secure generator. It throws where there is none. */
export function freshSecret(): string {
  return bytesToHex(randomBytes(32));
}

export function publicKeyOf(privateKey: string): string {
  return bytesToHex(ed25519.getPublicKey(hexToBytes(privateKey)));
}

export function sign(privateKey: string, message: string): string {
  return bytesToHex(ed25519.sign(utf8(message), hexToBytes(privateKey)));
}

/** Whether any signature could ever hold under this key. */
export function isUsableKey(key: string): boolean {
  return isSoundEncoding(key) && ed25519.utils.isValidPublicKey(hexToBytes(key), false);
}
