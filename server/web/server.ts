import { once } from "node:events";
import { createServer, type RequestListener, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { type DestinationStream, pino } from "pino";
import { freshSecret } from "../../shared/crypto/signing.ts";
import { Refusal } from "../faults.ts";
import { Ledger } from "../ledger/ledger.ts";
import { publicAddress } from "./address.ts";
import { createApp, type TrustedProxies } from "./app.ts";
import { setupApp } from "./console/office/setup.ts";
import type { WebContext } from "./context.ts";
import { Sessions } from "./guards/sessions.ts";
import { BYTES, MAX_CONNECTIONS, type Timeouts } from "./limits.ts";
import { ResourceCache } from "./reads/cache.ts";
import { defaultBaseUrl } from "./site/resources.ts";
import { createQueues } from "./work/queue.ts";
import { SchedulerTimer } from "./work/scheduler-timer.ts";

interface ServerSettings {
  readonly dir: string;
  readonly host: string;
  readonly port: number;
  /** The public address, ending in a slash. */
  readonly url?: string;
  readonly proxies?: TrustedProxies;
  /** The drand relays to ask, in turn. */
  readonly relays: readonly string[];
  /** The built `work/worker.ts`. */
  readonly workerFile: URL;
  readonly timeouts: Timeouts;
  readonly now: () => number;
  readonly logTo: DestinationStream;
}

interface RunningServer {
  /** Where it listens, ending in a slash. */
  readonly url: string;
  /** Takes no more requests, finishes those in hand and closes the ledger. */
  stop(): Promise<void>;
}

const LISTEN_FAULTS: Record<string, string> = {
  EADDRINUSE: "another program is using that port. Stop it, or choose another with --port",
  EACCES: "this user may not use that port. Choose one above 1023 with --port",
  EADDRNOTAVAIL: "that is not an address of this machine. Choose another with --host",
};

async function listen({ host, port, timeouts }: ServerSettings): Promise<Server> {
  const server = createServer({
    maxHeaderSize: BYTES.headers,
    headersTimeout: timeouts.headers,
    requestTimeout: timeouts.upload,
    connectionsCheckingInterval: timeouts.headers / 10,
    // Longer than nginx keeps an idle connection, so that it never reuses one that is being closed.
    keepAliveTimeout: 65_000,
  });
  server.maxConnections = MAX_CONNECTIONS;
  try {
    await once(server.listen({ host, port, backlog: 4_096 }), "listening");
    return server;
  } catch (error) {
    const { code = "", message } = error as NodeJS.ErrnoException;
    throw new Refusal("cannot-listen", `Cannot listen on ${host}, port ${port}: ${LISTEN_FAULTS[code] ?? message}.`);
  }
}

async function drain(server: Server, patience: number): Promise<void> {
  // A connection that is busy now becomes idle later.
  const sweep = setInterval(() => server.closeIdleConnections(), 50);
  const timer = setTimeout(() => server.closeAllConnections(), patience);
  await once(server.close(), "close");
  clearInterval(sweep);
  clearTimeout(timer);
}

function isEverywhere(server: Server): boolean {
  return ["0.0.0.0", "::"].includes((server.address() as AddressInfo).address);
}

function urlOf(server: Server): string {
  const { address, port } = server.address() as AddressInfo;
  const host = isEverywhere(server) ? "localhost" : address.includes(":") ? `[${address}]` : address;
  return `http://${host}:${port}/`;
}

interface Serving {
  readonly app: RequestListener;
  stop(): Promise<void>;
}

function serveLedger(server: Server, ledger: Ledger, settings: ServerSettings): Serving {
  const { dir, now, timeouts, proxies, relays } = settings;
  const otherwise = isEverywhere(server) || proxies !== undefined ? defaultBaseUrl(ledger) : urlOf(server);
  const addresses = { given: settings.url, otherwise };

  const formatters = { level: (level: string) => ({ level }) };
  const log = pino({ base: null, timestamp: pino.stdTimeFunctions.isoTime, formatters }, settings.logTo);
  const queues = createQueues({ file: settings.workerFile, settings: { dir, addresses, relays }, log });
  queues.entries.start();
  const scheduler = new SchedulerTimer(queues.results, log);
  const context: WebContext = {
    ledger,
    now,
    get baseUrl() {
      return publicAddress(ledger, addresses);
    },
    queues,
    scheduler,
    sessions: new Sessions(ledger, now),
    timeouts,
    log,
  };
  const cache = new ResourceCache(context);

  async function stop(): Promise<void> {
    scheduler.stop();
    await drain(server, timeouts.stop);
    await Promise.all(Object.values(queues).map((queue) => queue.stop(timeouts.stop)));
    cache.close();
    ledger.close();
  }

  server.on("error", (error) => log.error(error.message));
  return { app: createApp(context, cache, proxies ?? 0), stop };
}

export async function startServer(settings: ServerSettings): Promise<RunningServer> {
  const ledger = Ledger.open(settings.dir);
  const server = await listen(settings).catch((error: unknown) => {
    ledger.close();
    throw error;
  });
  const { app, stop } = serveLedger(server, ledger, settings);
  server.on("request", app);
  return { url: urlOf(server), stop };
}

/** For a folder with no ledger. It serves the set-up page at `link`, and then the ledger that is made there. */
export async function startSetup(settings: ServerSettings): Promise<RunningServer & { readonly link: string }> {
  const { dir, now, timeouts } = settings;
  const server = await listen(settings);
  const [url, code] = [urlOf(server), freshSecret()];
  let serving: Serving | null = null;
  const onReady = (): void => {
    serving = serveLedger(server, Ledger.open(dir), settings);
  };
  const setup = setupApp({ dir, code, url: settings.url ?? url, now, onReady });
  server.on("request", (request, response) => {
    const isForSetup = /^\/setup(\?|$)/.test(request.url ?? "");
    (serving && !isForSetup ? serving.app : setup)(request, response);
  });
  return { url, link: `${url}setup?code=${code}`, stop: () => serving?.stop() ?? drain(server, timeouts.stop) };
}
