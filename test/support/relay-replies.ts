import { hexToBytes } from "../../shared/bytes.ts";
import { sha256 } from "../../shared/crypto/hash.ts";

/**
 * A stand-in drand relay for a chain from `ownChain`. It gives the replies named in `script`, one for each
 * request, and after that is honest: it has a round once `now()` has reached it.
 */
export function relayListener(chain, script: (string | number)[], now: () => number) {
  const { hash, genesis_time, period } = chain.info;
  const beacon = (round, signature = chain.sign(round)) =>
    JSON.stringify({ round, randomness: sha256(hexToBytes(signature)), signature });

  return (request, response) => {
    const send = (status, body = "") => void response.writeHead(status).end(body);
    if (request.url === `/${hash}/info`) return send(200, JSON.stringify(chain.info));
    const round = Number(new RegExp(`^/${hash}/public/([1-9]\\d*)$`).exec(request.url)?.[1]);
    if (!round) return send(400, "unknown chain");
    const replies = {
      honest: () => send(200, beacon(round)),
      425: () => send(425, "Requested future beacon"),
      404: () => send(404),
      500: () => send(500, "Failed to get beacon"),
      held: () => {},
      "held, then honest": () => setTimeout(replies.honest, 100),
      empty: () => send(200),
      "not JSON": () => send(200, "<html>Sign in to this network</html>"),
      "another round": () => send(200, beacon(round - 1)),
      "another round's signature": () => send(200, beacon(round, chain.sign(round - 1))),
      endless: () => send(200, " ".repeat(2 ** 21)),
    };
    replies[script.shift() ?? (now() >= genesis_time + (round - 1) * period ? "honest" : 425)]();
  };
}
