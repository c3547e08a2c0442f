import { existsSync } from "node:fs";
import { isIP } from "node:net";
import { type Command, InvalidArgumentError } from "commander";
import { factLines, notice, shellWord } from "../../../verifier/terminal/terminal.ts";
import { systemClock } from "../../context.ts";
import { Refusal } from "../../faults.ts";
import { pathsIn } from "../../ledger/paths.ts";
import type { TrustedProxies } from "../../web/app.ts";
import { TIMEOUTS } from "../../web/limits.ts";
import { allot, defineCommand, type Globals, LAUNCHER, next, present, wholeNumber } from "../command.ts";
import { type RelayOptions, relayOption, relaysFrom } from "../relays.ts";

interface Options extends Globals, RelayOptions {
  readonly port: number;
  readonly host: string;
  readonly url?: string;
  readonly trustProxy?: TrustedProxies | true;
}

function portNumber(text: string): number {
  if (wholeNumber(text) <= 65_535) return Number(text);
  throw new InvalidArgumentError("It must be from 0 to 65535.");
}

export function siteUrl(text: string): string {
  const url = URL.canParse(text) ? new URL(text) : null;
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password || url.search || url.hash) {
    throw new InvalidArgumentError("It must be an address such as https://draws.example.org/.");
  }
  return url.origin + url.pathname.replace(/\/?$/, "/");
}

function isNetwork(text: string): boolean {
  const [, address = "", bits] = /^([^/]+)(?:\/([1-9]\d*))?$/.exec(text) ?? [];
  return text === "loopback" || (isIP(address) !== 0 && Number(bits ?? 0) <= (isIP(address) === 4 ? 32 : 128));
}

function trustedProxies(text: string): TrustedProxies {
  if (/^\d$/.test(text)) return Number(text);
  const networks = text.split(",").map((network) => network.trim());
  if (networks.every(isNetwork)) return networks;
  throw new InvalidArgumentError(
    "It must be a number of proxies, or addresses such as loopback or 10.0.0.0/8, with commas between.",
  );
}

function requireLedger(options: Options): void {
  const { database, key } = pathsIn(options.dir);
  if (existsSync(database) || existsSync(key)) return;
  const lines = [
    `There is no ledger in ${shellWord(options.dir)} to serve.`,
    "To make one, under the name of the site where it will be published:",
    `  ${allot(options, "init --origin draws.example.org")}`,
    "To look around first, run the demo. It ends with the command that serves its ledger:",
    `  ${LAUNCHER}allot demo`,
    `  ${LAUNCHER}allot serve --dir FOLDER`,
  ];
  throw new Refusal("no-ledger", lines.join("\n"));
}

function toldToStop(): Promise<unknown> {
  return new Promise((resolve) => {
    // A supervisor and a parent such as npm may each pass the same signal on, so a second one changes nothing.
    process.on("SIGTERM", resolve).on("SIGINT", resolve);
    // npm passes its signal to a shell, and some shells die of it and tell nobody.
    if (!["start", "npx"].includes(process.env.npm_lifecycle_event ?? "")) return;
    const parent = process.ppid;
    setInterval(() => process.ppid !== parent && resolve(null), 250).unref();
  });
}

async function run(options: Options): Promise<void> {
  requireLedger(options);
  const stopping = toldToStop();
  const { startServer } = await import("../../web/server.ts");
  const { url, stop } = await startServer({
    dir: options.dir,
    host: options.host,
    port: options.port,
    url: options.url,
    proxies: options.trustProxy === true ? ["loopback"] : options.trustProxy,
    relays: relaysFrom(options),
    workerFile: new URL("./worker.js", import.meta.url),
    timeouts: TIMEOUTS,
    now: systemClock,
    logTo: process.stderr,
  });
  present(
    options,
    () => ({ url, console: `${url}console/` }),
    () =>
      factLines([
        ["Public record", url],
        ["Console", `${url}console/`],
      ]),
  );
  next("open the console, and sign in with the ledger's token. Draws are completed while this runs; Ctrl-C stops it.");
  await stopping;
  await stop();
  notice("Stopped.");
}

export function addServe(program: Command): void {
  defineCommand(
    program,
    "serve",
    "serve the public record, the API and the console, and complete each draw when it can be",
    "allot serve",
    "allot serve --port 8080 --url https://draws.example.org/ --trust-proxy loopback",
  )
    .option("--port <n>", "the port; 0 takes any that is free", portNumber, 8080)
    .option("--host <address>", "the address to listen on", "127.0.0.1")
    .option("--url <url>", "the site's public address, for notices, certificates and the feed", siteUrl)
    .option(
      "--trust-proxy [proxies]",
      "believe X-Forwarded-For and -Proto from these addresses, or from this many proxies (alone: loopback)",
      trustedProxies,
    )
    .addOption(relayOption())
    .action((_options: unknown, command: Command) => run(command.optsWithGlobals()));
}
