import { once } from "node:events";
import { createServer, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";
import { whenFileEnds } from "./cleanup.ts";
import { relayListener } from "./relay-replies.ts";

/** An HTTP server on loopback, which is stopped when the test file ends. */
export async function listen(listener: RequestListener) {
  const server = createServer(listener);
  await once(server.listen(0, "127.0.0.1"), "listening");
  const stop = () => new Promise((resolve) => server.close(resolve).closeAllConnections());
  whenFileEnds(stop);
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, stop };
}

/** A stand-in drand relay in this process. See `relayListener`. */
export async function standInRelay(chain, script: (string | number)[] = [], now = () => Date.now() / 1000) {
  const asked: string[] = [];
  const answer = relayListener(chain, script, now);
  const server = await listen((request, response) => {
    asked.push(request.url);
    answer(request, response);
  });
  return { ...server, asked, script };
}
