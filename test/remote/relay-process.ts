// A stand-in relay as a program: relay-process.ts GENESIS [REPLY]…
import { createServer } from "node:http";
import { ownChain } from "../support/forge.ts";
import { relayListener } from "../support/relay-replies.ts";

const [genesis, ...script] = process.argv.slice(2);
const server = createServer(relayListener(ownChain(Number(genesis)), script, () => Date.now() / 1000));
server.listen(0, "127.0.0.1", () => console.log(`http://127.0.0.1:${server.address().port}`));
