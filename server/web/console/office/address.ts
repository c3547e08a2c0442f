import { isIP } from "node:net";

/** The networks and names that lead nowhere from a parent's phone. */
const PRIVATE_IPV4 = /^(0|10|127|169\.254|192\.168|172\.(1[6-9]|2\d|3[01]))\./;
const PRIVATE_IPV6 = /^\[(::1?\]|f[cd][0-9a-f]{2}:|fe80:)/;
const PRIVATE_NAME = /^[^.]+$|\.(localhost|local|internal)$/;

/** Whether an address works only on this computer, or on the office's own network. */
export function isPrivateAddress(url: string): boolean {
  const { hostname } = new URL(url);
  if (hostname.startsWith("[")) return PRIVATE_IPV6.test(hostname);
  return (isIP(hostname) === 4 ? PRIVATE_IPV4 : PRIVATE_NAME).test(hostname);
}
