import { bytesToHex, concatBytes, hexToBytes } from "@noble/hashes/utils.js";

export { bytesToHex, concatBytes, hexToBytes };

const encoder = new TextEncoder();

export function utf8(text: string): Uint8Array {
  return encoder.encode(text);
}

export function hexToBase64(hex: string): string {
  return btoa(Array.from(hexToBytes(hex), (byte) => String.fromCharCode(byte)).join(""));
}

/** Null unless `text` is the one standard, padded spelling of its bytes. */
export function base64ToHex(text: string): string | null {
  try {
    const binary = atob(text);
    if (btoa(binary) !== text) return null;
    return bytesToHex(Uint8Array.from(binary, (character) => character.charCodeAt(0)));
  } catch {
    return null;
  }
}
