import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Ledger } from "../../server/ledger/ledger.ts";
import { settingsOf } from "../../server/ledger/settings.ts";
import { isPrivateAddress } from "../../server/web/console/office/address.ts";
import { scratch } from "../support/run.ts";
import { clientOf, serveProcess } from "../support/server.ts";
import { clerkOf } from "./clerk.ts";

test("only the printed link sets a ledger up, and only once", async () => {
  const dir = join(scratch(), "new");
  const first = await serveProcess(dir, ["--setup", "--json"]);
  const { setup } = JSON.parse(first.output.stdout);
  const { get, post } = clientOf(first.url, "");
  const office = { name: "Made-up School", url: "www.example.org/lottery", timeZone: "America/Chicago" };
  const send = (changes = {}, headers = {}) =>
    post(
      "setup",
      new URLSearchParams({ code: new URL(setup).searchParams.get("code"), ...office, ...changes }),
      headers,
    );

  for (const path of ["", "console/", "setup", "setup?code=guess"]) expect((await get(path)).status).toBe(403);
  expect((await send({ code: "guess" })).status).toBe(403);
  expect((await send({}, { "Sec-Fetch-Site": "cross-site" })).status).toBe(403);
  expect(await (await send({ name: " ", url: "not an address", timeZone: "Mars" })).text()).toMatch(
    /Give the office's name.*Give a web address.*Choose the time zone/,
  );
  expect([(await get(setup)).status, existsSync(dir)]).toEqual([200, false]);

  // A double click shows the token both times, and makes one ledger.
  const pages = await Promise.all([send(), send()].map(async (reply) => (await reply).text()));
  const [token, again] = pages.map((html) => /<pre>(\w{64})</.exec(html)[1]);
  expect(again).toBe(token);
  expect((await clerkOf({ url: first.url, token }).get("")).text).toMatch(/Made-up School.*Start a draw/);
  await post("console/sign-in", new URLSearchParams({ token }));
  expect((await get(setup)).headers.get("location")).toBe("./console/");
  await send({ name: "Somebody else" });

  const ledger = Ledger.open(dir);
  expect([ledger.key.name, settingsOf(ledger)]).toEqual([
    "www.example.org/lottery",
    { ...office, url: "https://www.example.org/lottery/" },
  ]);
  ledger.close();
  expect([await first.stop(), first.output.stderr.includes(token)]).toEqual([0, false]);
  const second = await serveProcess(dir, ["--setup", "--json"]);
  expect(JSON.parse(second.output.stdout)).toEqual({ url: second.url, console: `${second.url}console/` });
});

test("an address is private if a parent's phone could not open it", () => {
  const isPrivate = (host: string) => isPrivateAddress(`http://${host}:8080/`);
  const own = [
    "127.0.0.1",
    "localhost",
    "[::1]",
    "[fd12::1]",
    "10.1.2.3",
    "172.31.0.1",
    "192.168.1.5",
    "office",
    "pc.local",
  ];
  expect(own.filter((host) => !isPrivate(host))).toEqual([]);
  expect(["example.org", "10.example.org", "172.32.0.1", "192.0.2.1", "[2001:db8::1]"].filter(isPrivate)).toEqual([]);
});
