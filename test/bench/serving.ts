import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { counted, grouped } from "../../shared/text.ts";
import { ALLOT, heading, here, isInstalled, measure, median, row, times } from "./measure.ts";
import { ceremony, HOUSE, withNewLedger } from "./official.ts";

/** A finished draw's page under load: `allot serve`, a bare Express route and nginx, each on loopback. */

async function freePort(): Promise<number> {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address() as { port: number };
  await once(probe.close(), "close");
  return port;
}

async function start(command: (port: number) => string[]) {
  const port = await freePort();
  const [program, ...args] = command(port);
  const child = spawn(program, args, { stdio: "ignore" });
  const url = `http://127.0.0.1:${port}/draws/d/`;
  while (child.exitCode === null) {
    const response = await fetch(url).catch(() => sleep(100));
    if (response) return { child, url, page: await response.text() };
  }
  throw new Error(`${program} ${args.join(" ")} ended before it answered.`);
}

function nginx(dir: string, port: number): string[] {
  const temporary = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map((use) => `${use}_temp_path ${dir}/nginx;`);
  writeFileSync(
    join(dir, "nginx.conf"),
    `daemon off; master_process off; pid ${dir}/nginx.pid; events { worker_connections 8192; }
     http { access_log off; sendfile on; keepalive_requests 1000000; ${temporary.join(" ")}
            server { listen 127.0.0.1:${port} backlog=4096; root ${dir}/site; } }`,
  );
  return ["nginx", "-e", "stderr", "-c", join(dir, "nginx.conf")];
}

function load(url: string, connections: number) {
  const report = execFileSync("wrk", ["-t1", `-c${connections}`, "-d5s", "--timeout", "5s", url], { encoding: "utf8" });
  const faults = report.match(/(Socket errors|Non-2xx or 3xx responses):.*/g) ?? [];
  const errors = faults
    .flatMap((line) => line.split(":")[1].match(/\d+/g))
    .reduce((sum, count) => sum + Number(count), 0);
  return { rate: Number(/Requests\/sec:\s*([\d.]+)/.exec(report)[1]), errors };
}

function peakOf(pid: number): string {
  const kibibytes = /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))[1];
  return `${Math.round((Number(kibibytes) * 1024) / 1e6)} MB`;
}

export async function serving(): Promise<void> {
  if (!isInstalled("wrk", "wrk") || !isInstalled("nginx", "nginx-light")) return;
  await withNewLedger(async (dir) => {
    ceremony(dir, "d", HOUSE);
    measure(ALLOT, "publish", join(dir, "site"), "--dir", dir);
    const servers = [await start((port) => [process.execPath, ALLOT, "serve", "--port", `${port}`, "--dir", dir])];
    try {
      writeFileSync(join(dir, "page.html"), servers[0].page);
      servers.push(
        await start((port) => [process.execPath, here("bare-express.mjs"), join(dir, "page.html"), `${port}`]),
      );
      servers.push(await start((port) => nginx(dir, port)));
      console.error(`The page has ${grouped(Buffer.byteLength(servers[0].page))} bytes.`);
      heading("A draw's page", "connections", "`allot serve`", "bare Express", "nginx", "of bare Express", "target");
      for (const connections of [200, 2000]) {
        const rounds = [1, 2, 3].map(() => servers.map(({ url }) => load(url, connections)));
        const rates = servers.map((_, index) => median(rounds.map((round) => round[index].rate)));
        const errors = servers.map((_, index) => rounds.reduce((sum, round) => sum + round[index].errors, 0));
        const cells = servers.map(
          ({ child }, index) =>
            `${grouped(Math.round(rates[index]))}/s, ${counted(errors[index], "error")}, ${peakOf(child.pid)}`,
        );
        row(
          grouped(connections),
          ...cells,
          times(rates[0] / rates[1], 2 * rates[0] >= rates[1] && errors[0] === 0),
          "≥ 0.5×, no errors",
        );
      }
    } finally {
      await Promise.all(servers.map(({ child }) => child.kill() && once(child, "exit")));
    }
  });
}
