import { primitives } from "./primitives.ts";

const P = 2n ** 255n - 19n;
const L = 2n ** 252n + 27742317777372353535851937790883648493n;
const ORDER_8_Y = 0x7a03ac9277fdc74ec6cc392cfa53202a0f67100d760b3cba4fd84d3d706a17c7n;
/** The y of each of the eight points of small order. */
const SMALL_ORDER_Y = [0n, 1n, P - 1n, ORDER_8_Y, P - ORDER_8_Y];

function littleEndian(hex: string): bigint {
  let reversed = "0x";
  for (let at = hex.length - 2; at >= 0; at -= 2) reversed += hex.slice(at, at + 2);
  return BigInt(reversed);
}

/** Canonical, and not of small order. The top bit is the sign of x, and matters to neither. */
export function isSoundEncoding(point: string): boolean {
  const y = BigInt.asUintN(255, littleEndian(point));
  return y < P && !SMALL_ORDER_Y.includes(y);
}

/** All of the signature rule but its equation. */
function isWellFormed(key: string, signature: string): boolean {
  return (
    signature.length === 128 &&
    isSoundEncoding(key) &&
    isSoundEncoding(signature.slice(0, 64)) &&
    littleEndian(signature.slice(64)) < L
  );
}

/** The signature rule of protocol §1. The key is 32 bytes of hex. */
export function signatureHolds(key: string, message: string, signature: string): boolean {
  return isWellFormed(key, signature) && primitives.ed25519Equation(key, message, signature);
}

/** The same rule, with the equation solved on another thread where the platform has one. */
export async function signatureHoldsAsync(key: string, message: string, signature: string): Promise<boolean> {
  return isWellFormed(key, signature) && primitives.ed25519EquationAsync(key, message, signature);
}
