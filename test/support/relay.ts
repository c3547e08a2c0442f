import { once } from "node:events";
import { createServer, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";
import { afterAll } from "vitest";
import { hexToBytes } from "../../shared/bytes.ts";
import { sha256 } from "../../shared/crypto/hash.ts";

const stops: (() => Promise<unknown>)[] = [];
afterAll(() => Promise.all(stops.splice(0).map((stop) => stop())));

/** An HTTP server on loopback, which is stopped when the test file ends. */
export async function listen(listener: RequestListener) {
  const server = createServer(listener);
  await once(server.listen(0, "127.0.0.1"), "listening");
  const stop = () => new Promise((resolve) => server.close(resolve).closeAllConnections());
  stops.push(stop);
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, stop };
}

/**
 * A stand-in drand relay for a chain from `ownChain`. It gives the replies named in `script`, one for each
 * request, and after that is honest: it has a round once `now()` has reached it.
 */
export async function standInRelay(chain, script: (string | number)[] = [], now = () => Date.now() / 1000) {
  const { hash, genesis_time, period } = chain.info;
  const asked: string[] = [];
  const beacon = (round, signature = chain.sign(round)) =>
    JSON.stringify({ round, randomness: sha256(hexToBytes(signature)), signature });

  const server = await listen((request, response) => {
    const send = (status, body = "") => void response.writeHead(status).end(body);
    asked.push(request.url);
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
  });
  return { ...server, asked, script };
}
