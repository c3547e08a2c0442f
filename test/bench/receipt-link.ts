import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import express from "express";
import { chromium } from "playwright-core";
import { findBrowser } from "../../scripts/find-browser.mjs";
import { announce, planAnnouncement } from "../../server/draws/announce.ts";
import { complete } from "../../server/draws/complete.ts";
import { readProblem } from "../../server/kinds/read-problem.ts";
import { createLedger } from "../../server/ledger/create.ts";
import { Ledger } from "../../server/ledger/ledger.ts";
import { receiptsOf } from "../../server/receipts/receipts.ts";
import { sealed } from "../../server/receipts/seal.ts";
import { publish } from "../../server/web/publish/publish.ts";
import { roundTime } from "../../shared/beacon/drand.ts";
import { BROWSER_ARGS } from "../support/browser-args.ts";
import { heading, here, INPUTS, median, row } from "./measure.ts";

/** From opening a receipt's link to its answer, in a browser with nothing cached, from a static site on loopback. */

const APPLICANTS = 10_000;
const GRADES = ["K", "1", "2", "3", "4", "5"];

/** Publishes a drawn school lottery on a round of the real quicknet chain, and returns one receipt's link. */
async function publishedLink(folder: string, url: string) {
  const lines = readFileSync(here("../vectors/drand-alone.jsonl"), "utf8").trim().split("\n");
  const entries = lines.flatMap((line) => JSON.parse(line).entry ?? []);
  const drandAt = roundTime(entries[0].drand);
  let now = drandAt - 86_400;
  createLedger(join(folder, "ledger"), "draws.example.org");
  const context = { ledger: Ledger.open(join(folder, "ledger")), relays: [], now: () => now, notify: () => {} };
  const rows = Array.from({ length: APPLICANTS }, (_, at) => `Child ${at},${GRADES[at % 6]},${at % 7 ? "no" : "yes"}`);
  const options = {
    places: GRADES.map((grade) => `${grade}=300`),
    poolColumn: "Grade",
    priority: ["Sibling"],
    personColumn: ["Name"],
  };
  const list = sealed(await readProblem(Buffer.from(["Name,Grade,Sibling", ...rows].join("\n")), options), options);
  await announce(
    context,
    planAnnouncement(context, { ...list, id: "d", title: "Admissions", contributors: [], drandAt }),
  );
  now = drandAt + 60;
  await complete(context, "d", entries.at(-1).drandSignature);
  publish({ ledger: context.ledger, now, baseUrl: url }, join(folder, "site"));
  const [{ link }] = receiptsOf(context.ledger, "d", url).each();
  return link;
}

/**
 * DevTools' own slowdown leaves out workers, where the check runs. So the whole browser is stopped for three quarters
 * of the time instead, which slows every thread alike.
 */
async function secondsToAnswer(link: string, isSlowed: boolean) {
  const server = await chromium.launchServer({ executablePath: findBrowser(), args: BROWSER_ARGS, host: "127.0.0.1" });
  const browser = await chromium.connect(server.wsEndpoint());
  const page = await browser.newPage({ viewport: { width: 390, height: 844 } });
  await page.addInitScript(() => {
    new MutationObserver(() => {
      if (document.querySelector("#verdict[data-tone=good]")) window.answeredAt ??= performance.now();
    }).observe(document, { subtree: true, attributes: true });
  });
  await new Promise((resolve) => setTimeout(resolve, 1500)); // A phone's browser has long finished starting.
  const { pid } = server.process();
  const brake = isSlowed ? spawn(process.execPath, [here("slow-down.mjs"), `${pid}`]) : null;
  try {
    if (brake) await new Promise((resolve) => setTimeout(resolve, 300));
    await page.goto(link, { waitUntil: "commit" });
    const time = await page.waitForFunction(() => window.answeredAt, null, { polling: 250, timeout: 120_000 });
    return (await time.jsonValue()) / 1000;
  } finally {
    if (brake?.kill()) await once(brake, "exit");
    process.kill(-pid, "SIGCONT");
    await server.close();
  }
}

export async function receiptLink(): Promise<void> {
  const folder = mkdtempSync(join(INPUTS, "link-"));
  const site = express()
    .use(express.static(join(folder, "site")))
    .listen(0, "127.0.0.1");
  await once(site, "listening");
  try {
    const link = await publishedLink(folder, `http://127.0.0.1:${site.address().port}/`);
    heading("A receipt's link to its answer", "browser", "median of 5");
    for (const isSlowed of [false, true]) {
      const samples = [];
      for (let round = 0; round < 5; round++) samples.push(await secondsToAnswer(link, isSlowed));
      row(isSlowed ? "slowed four times" : "full speed", `${median(samples).toFixed(2)} s`);
    }
  } finally {
    site.close().closeAllConnections();
    rmSync(folder, { recursive: true });
  }
}
