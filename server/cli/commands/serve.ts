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
  readonly setup?: boolean;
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

/** A folder with a key and no database has lost its ledger, which opening it reports. It is never set up anew. */
function hasLedger({ dir }: Options): boolean {
  const { database, key } = pathsIn(dir);
  return existsSync(database) || existsSync(key);
}

function noLedger(options: Options): Refusal {
  const lines = [
    `There is no ledger in ${shellWord(options.dir)} to serve.`,
    "To make one in a browser:",
    `  ${allot(options, "serve --setup")}`,
    "To make one here, under the name of the site where it will be published:",
    `  ${allot(options, "init --origin draws.example.org")}`,
    "To look around first, run the demo. It ends with the command that serves its ledger:",
    `  ${LAUNCHER}allot demo`,
    `  ${LAUNCHER}allot serve --dir FOLDER`,
  ];
  return new Refusal("no-ledger", lines.join("\n"));
}

function toldToStop(): Promise<unknown> {
  return new Promise((resolve) => {
    // A supervisor and a parent such as npm may each pass the same signal on, so a second one changes nothing.
    process.on("SIGTERM", resolve).on("SIGINT", resolve);
    // npm sends its signal to a shell, and some shells exit without passing it on. So the server also stops with its parent.
    if (!["start", "npx"].includes(process.env.npm_lifecycle_event ?? "")) return;
    const parent = process.ppid;
    setInterval(() => process.ppid !== parent && resolve(null), 250).unref();
  });
}

function showAddresses(options: Options, url: string): void {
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
}

function showSetupLink(options: Options, url: string, link: string): void {
  present(
    options,
    () => ({ url, console: `${url}console/`, setup: link }),
    () => [
      `There is no ledger in ${shellWord(options.dir)} yet. To set Allot up, open this link in a browser:`,
      "",
      link,
    ],
  );
  next(
    "keep the link to yourself: it works once, until this stops. Leave this running while you work; Ctrl-C stops it.",
  );
}

async function run(options: Options): Promise<void> {
  const isNew = !hasLedger(options);
  if (isNew && !options.setup) throw noLedger(options);
  const stopping = toldToStop();
  const { startServer, startSetup } = await import("../../web/server.ts");
  const settings = {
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
  };
  const setup = isNew ? await startSetup(settings) : null;
  const { url, stop } = setup ?? (await startServer(settings));
  if (setup) showSetupLink(options, url, setup.link);
  else showAddresses(options, url);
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
    .option("--setup", "if there is no ledger, print a one-time link to a page that makes one")
    .addOption(relayOption())
    .action((_options: unknown, command: Command) => run(command.optsWithGlobals()));
}
